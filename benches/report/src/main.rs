//! Measures everything, prints the tables, and fails if a proved kernel is wrong or slower than its twin.

mod chart;
mod compare;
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

/// The pages that have places for tables.
const PAGES: [&str; 2] = ["docs/performance.md", "README.md"];

/// Puts a table between its two marks, if the page has them.
fn place(page: &str, name: &str, table: &str) -> Option<String> {
    let (start, end) = (format!("<!-- {name} -->\n"), "<!-- end -->");
    let (before, rest) = page.split_once(&start)?;
    Some(format!("{before}{start}\n{table}\n{end}{}", rest.split_once(end)?.1))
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
        if write {
            chart::draw(&results, &platform::root().join("docs/performance.svg"))?;
        }
    }
    if compile || !(kernels || sample) {
        tables.extend(compile::tables()?.into_iter().map(|(name, table)| (name.to_owned(), table)));
    }
    for (name, table) in tables {
        println!("## {name}\n\n{table}");
        for path in PAGES.map(|page| platform::root().join(page)).iter().filter(|_| write) {
            if let Some(page) = place(&fs::read_to_string(path)?, &name, &table) {
                fs::write(path, page)?;
            }
        }
    }
    ensure!(faults.is_empty(), "{} faults:\n{}", faults.len(), faults.join("\n"));
    Ok(())
}
