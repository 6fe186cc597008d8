//! Measures everything, prints the tables, and fails if a proved kernel is wrong or slower than its twin.

mod compile;
mod count;
mod cycles;
#[path = "../../kernels/src/data.rs"]
mod data;
mod firmware;
mod platform;
mod reference;
mod results;
mod runs;
mod tables;

use anyhow::{Context, Result, bail, ensure};
use results::Results;
use std::fs;

const USAGE: &str = "usage: .ci/bench [--write] [kernels | compile | sample], or .ci/bench only PLATFORM START_OF_NAME";

/// Puts a table between its two marks in the page.
fn place(page: &str, name: &str, table: &str) -> Result<String> {
    let (start, end) = (format!("<!-- {name} -->\n"), "<!-- end -->");
    let (before, rest) = page.split_once(&start).with_context(|| format!("the page lacks {start}"))?;
    let (_, after) = rest.split_once(end).with_context(|| format!("the page lacks {end}"))?;
    Ok(format!("{before}{start}\n{table}\n{end}{after}"))
}

/// Prints the instructions of some entries on one platform. `.ci/bench` has left the others out.
fn only(platform: &str, start: &str) -> Result<()> {
    let platform = platform::PLATFORMS.into_iter().find(|known| known.name == platform).context("no such platform")?;
    if ["polynomial", "pid", "biquad", "fir", "controller", "sincos"].iter().any(|kernel| start.starts_with(kernel)) {
        for pair in runs::runs(&platform.build("kernels", "release")?)?.chunks(2) {
            let [step, slice] = [0, 1].map(|mode| pair[mode].cost.instructions);
            println!("{:32} {step:7.1} {slice:7.1} {:8.1e}", pair[0].name, reference::error(&pair[0], usize::MAX));
        }
    } else {
        for one in firmware::on_board(platform)? {
            println!("{:32} {:7.1} {:6}", one.name, one.cost.instructions, one.bytes);
        }
    }
    Ok(())
}

fn main() -> Result<()> {
    if let [_, command, platform, start] = &std::env::args().collect::<Vec<_>>()[..]
        && command == "only"
    {
        return only(platform, start);
    }
    let (mut write, mut kernels, mut compile, mut sample) = (false, false, false, false);
    for argument in std::env::args().skip(1) {
        match argument.as_str() {
            "--write" => write = true,
            "kernels" => kernels = true,
            "compile" => compile = true,
            "sample" => sample = true,
            _ => bail!(USAGE),
        }
    }
    let (mut tables, mut faults) = (Vec::new(), Vec::new());
    if sample {
        faults = Results::sample()?.faults();
    } else if kernels || !compile {
        let results = Results::measure()?;
        (tables, faults) = (results.tables(), results.faults());
    }
    if compile || !(kernels || sample) {
        tables.extend(compile::tables()?);
    }
    let path = platform::root().join("docs/performance.md");
    for (name, table) in tables {
        println!("## {name}\n\n{table}");
        if write {
            fs::write(&path, place(&fs::read_to_string(&path)?, name, &table)?)?;
        }
    }
    ensure!(faults.is_empty(), "{} faults:\n{}", faults.len(), faults.join("\n"));
    Ok(())
}
