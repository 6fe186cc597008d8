//! Measures everything, prints the tables, and fails if a proved kernel is wrong or slower than its twin.

mod compile;
mod count;
#[path = "../../kernels/src/data.rs"]
mod data;
mod platform;
mod reference;
mod results;
mod tables;

use anyhow::{Context, Result, bail, ensure};
use results::Results;
use std::fs;

const USAGE: &str = "usage: .ci/bench [--write] [kernels | compile | sample]";

/// Puts a table between its two marks in the page.
fn place(page: &str, name: &str, table: &str) -> Result<String> {
    let (start, end) = (format!("<!-- {name} -->\n"), "<!-- end -->");
    let (before, rest) = page.split_once(&start).with_context(|| format!("the page lacks {start}"))?;
    let (_, after) = rest.split_once(end).with_context(|| format!("the page lacks {end}"))?;
    Ok(format!("{before}{start}\n{table}\n{end}{after}"))
}

fn main() -> Result<()> {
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
