//! Reads what the kernels' runner prints.

use crate::count::{Cost, count};
use crate::platform::{Program, output};
use anyhow::{Result, ensure};
use std::collections::HashMap;
use std::process::Command;

/// One entry in one mode.
pub struct Run {
    pub name: String,
    pub sliced: bool,
    pub inputs: Vec<f64>,
    pub outputs: Vec<f64>,
    /// The last place of an output.
    pub unit: f64,
    /// For each sample.
    pub cost: Cost,
}

/// The samples in each of the runner's blocks.
const BLOCK: usize = 256;

fn bytes(hex: &str) -> Result<Vec<u8>> {
    (0..hex.len()).step_by(2).map(|at| Ok(u8::from_str_radix(&hex[at..at + 2], 16)?)).collect()
}

fn parse(line: &str, cost: Cost) -> Result<Run> {
    let fields: Vec<_> = line.split(' ').collect();
    let [name, header, blocks @ ..] = &fields[..] else { anyhow::bail!("the runner printed {line:?}") };
    let [sliced, size, input_bits, output_bits] = bytes(header)?[..] else { anyhow::bail!("bad header {header}") };
    let numbers = |first: usize, bits: u8| -> Result<Vec<f64>> {
        let all = bytes(&blocks.iter().skip(first).step_by(2).copied().collect::<String>())?;
        let raw = |n: &[u8]| n.iter().rev().skip(1).fold(n[n.len() - 1] as i8 as i64, |raw, &b| raw << 8 | b as i64);
        Ok(all.chunks(size.into()).map(|n| raw(n) as f64 / 2f64.powi(bits.into())).collect())
    };
    ensure!(cost.instructions > 0.0, "no instruction of {name} was counted");
    Ok(Run {
        name: name.to_string(),
        sliced: sliced == 1,
        inputs: numbers(0, input_bits)?,
        outputs: numbers(1, output_bits)?,
        unit: 0.5f64.powi(output_bits.into()),
        cost: cost.over(blocks.len() / 2 * BLOCK),
    })
}

pub fn runs(program: &Program) -> Result<Vec<Run>> {
    let (printed, counts) = count(program)?;
    let lines = printed.lines().count();
    ensure!(lines > 0 && lines == counts.len(), "{lines} runs were printed, and {} counted", counts.len());
    printed.lines().zip(counts).map(|(line, count)| parse(line, count)).collect()
}

/// The nanoseconds for a sample, by entry and mode.
pub fn times(program: &Program) -> Result<HashMap<(String, bool), f64>> {
    let printed = output(Command::new(&program.path).arg("time"))?;
    let fields: Vec<_> = printed.split_whitespace().collect();
    fields.chunks_exact(3).map(|row| Ok(((row[0].to_owned(), row[1].parse()?), row[2].parse()?))).collect()
}
