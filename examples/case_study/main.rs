//! The paper's case study: its Table 1, and its loop in wrapping arithmetic.
//!
//! `cargo run --release --example case_study [FILE.svg]`. `docs/paper.md` discusses the results.

mod controller;
mod plot;
mod simulation;
mod table;

use std::error::Error;
use std::path::PathBuf;

fn interval((low, high): (f64, f64)) -> String {
    format!("[{low:.4}, {high:.4}]")
}

fn main() -> Result<(), Box<dyn Error>> {
    let beside_the_program = std::env::current_exe()?.with_extension("svg");
    let path = std::env::args_os().nth(1).map_or(beside_the_program, PathBuf::from);

    println!("Table 1: the reliable domain of o + {:.2} y\n", table::gain());
    println!("  p   q         o  {:20}{:20}each step limited", "the paper", "sum limited");
    for row in table::ROWS {
        let (p, q) = (row.format.fraction_bits(), row.format.integer_bits());
        let (printed, computed) = (interval(row.printed), interval(row.final_sum()?));
        let strict = row.each_step().map_or("empty: o does not fit".into(), interval);
        println!("{p:3} {q:3} {:9}  {printed:20}{computed:20}{strict}", row.offset);
    }

    println!("\nThe loop for {} s, wrapping where a step overflows\n", simulation::SECONDS);
    let mut traces = Vec::new();
    for (format, state) in simulation::RUNS {
        let trace = simulation::simulate(format, state, simulation::SECONDS)?;
        println!("{}: {}; last y = {:.4}", trace.formats(), trace.outcome(), trace.y[trace.y.len() - 1]);
        traces.push(trace);
    }
    plot::draw(&path, &traces).map_err(|error| format!("cannot write {}: {error}", path.display()))?;
    println!("\nThe traces are in {}", path.display());
    Ok(())
}
