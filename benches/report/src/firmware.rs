//! Measures the firmware cases, and says what must hold of them.

use crate::count::{Cost, count};
use crate::platform::{HOST, M4F, Platform, output};
use anyhow::{Context, Result, ensure};
use std::collections::HashMap;
use std::process::Command;

/// One version of one case on one board.
pub struct Measured {
    pub platform: Platform,
    /// As in `fft.surefix`.
    pub name: String,
    /// For each call.
    pub cost: Cost,
    pub bytes: f64,
    hash: String,
}

pub fn on_board(platform: Platform) -> Result<Vec<Measured>> {
    eprintln!("measuring the firmware on {}", platform.name);
    let program = platform.build("firmware", "release")?;
    let (printed, costs) = count(&program)?;
    let lines = printed.lines().count();
    ensure!(costs.len().is_multiple_of(lines), "{lines} versions were printed, and {} calls counted", costs.len());
    let calls = costs.len().checked_div(lines).unwrap_or(1);
    let measured = printed.lines().zip(costs.chunks(calls)).map(|(line, costs)| {
        let (name, hash) = line.split_once(' ').context("a line has no hash")?;
        let cost = costs.iter().copied().fold(Cost::default(), Cost::plus).over(calls);
        Ok(Measured { platform, name: name.into(), cost, bytes: program.size(&[name.into()])?, hash: hash.into() })
    });
    measured.collect()
}

pub struct Firmware {
    pub measured: Vec<Measured>,
    /// The hash and the error of each version on the host.
    host: HashMap<String, (String, f64)>,
}

impl Firmware {
    pub fn new(measured: Vec<Measured>) -> Result<Self> {
        let printed = output(&mut Command::new(HOST.build("firmware", "release")?.path))?;
        let fields: Vec<_> = printed.split_whitespace().collect();
        let host = fields.chunks_exact(3).map(|row| Ok((row[0].into(), (row[1].into(), row[2].parse()?))));
        Ok(Self { measured, host: host.collect::<Result<_>>()? })
    }

    pub fn cases(&self) -> Vec<&str> {
        let ours = self.measured.iter().filter(|one| one.platform == self.measured[0].platform);
        ours.filter_map(|one| one.name.strip_suffix(".surefix")).collect()
    }

    pub fn get(&self, platform: Platform, case: &str, version: &str) -> Option<&Measured> {
        self.measured.iter().find(|one| one.platform == platform && one.name == format!("{case}.{version}"))
    }

    /// In last places of the proved function's results.
    pub fn error(&self, case: &str, version: &str) -> f64 {
        self.host[&format!("{case}.{version}")].1
    }

    pub fn faults(&self) -> Vec<String> {
        let mut faults = Vec::new();
        for one in self.measured.iter().filter(|one| !one.name.ends_with(".f32")) {
            let (hash, error) = &self.host[&one.name];
            if *hash != one.hash {
                faults.push(format!("{} on {}: its bits differ from the host's", one.name, one.platform.name));
            }
            let float = one.name.strip_suffix(".surefix").and_then(|case| self.get(one.platform, case, "f32"));
            if one.platform != M4F && float.is_some_and(|float| one.cost.instructions > 0.5 * float.cost.instructions) {
                faults.push(format!(
                    "{} on {}: it takes over half the instructions of `f32`",
                    one.name, one.platform.name
                ));
            }
            // So a version by hand is as accurate as ours must be.
            if *error >= 1.0 {
                faults.push(format!("{}: it errs by {error} units", one.name));
            }
        }
        faults
    }
}
