//! Compile time, as the processor seconds of Cargo and its children.

use crate::platform::{output, root, scratch};
use crate::tables::table;
use anyhow::{Result, ensure};
use std::f64::consts::PI;
use std::fs;
use std::path::Path;
use std::process::Command;

const TYPES: &str = "#![no_std]
pub use surefix::prelude::*;
pub type W = Word<U11, U20>;
pub type X = Fix<W, range!(-1, 1)>;
";

/// A different constant for each `i`, so that the compiler cannot reuse one step's work for another.
fn constant(i: usize) -> String {
    format!("0.{:04}", 1000 + i * 7 % 9000)
}

/// A sum of products with `operations` operations.
fn function(name: usize, operations: usize) -> String {
    let products = (0..operations / 2).map(|i| format!(" + k!({}) * {}", constant(name * 50 + i), ["x", "y"][i % 2]));
    format!("proved! {{ pub fn f{name}(x: X, y: X) -> Fix<W> {{ x{} }} }}\n", products.collect::<String>())
}

/// The same under `#[prove]`, but with each value used twice.
fn attributed(operations: usize) -> String {
    let rounds = operations / 3;
    let round = |i: usize| format!("let (x, y) = (y, 0.5 * y + {} * x); ", constant(i));
    format!("#[prove] pub fn f(x: X, y: X) -> Fix<W> {{ {} x + y }}", (0..rounds).map(round).collect::<String>())
}

fn looped(rounds: usize) -> String {
    format!("#[prove] pub fn f(x: X) -> Fix<W> {{ let mut y = x; for _ in 0..{rounds} {{ y = 0.3 * y + x; }} y }}")
}

fn functions(operations: usize, each: usize) -> String {
    (0..operations / each).map(|name| function(name, each)).collect()
}

fn dot(terms: usize) -> String {
    let list = (0..terms).map(constant).collect::<Vec<_>>().join(", ");
    let vector = format!("Vector<W, surefix::typenum::U{terms}, range!(-1, 1)>");
    format!("proved! {{ pub fn dot(x: {vector}) -> Fix<W> {{ x.dot(k!([{list}])) }} }}\n")
}

/// A windowed sinc.
fn fir(taps: usize) -> String {
    let tap = |i: usize| {
        let t = PI * (i as f64 - (taps - 1) as f64 / 2.0);
        format!("{:e}", (0.2 * t).sin() / t * (0.54 + 0.46 * (2.0 * t / (taps - 1) as f64).cos()))
    };
    format!("filter! {{ pub struct F(X) -> Fix<W> {{ b: [{}] }} }}", (0..taps).map(tap).collect::<Vec<_>>().join(", "))
}

/// A Butterworth low-pass filter whose corner is a tenth of the sampling rate.
fn cascade(order: usize) -> String {
    let section = |i: usize| {
        let (sin, cos) = (0.2 * PI).sin_cos();
        let (damping, b) = (sin * (PI * (2 * i + 1) as f64 / (2 * order) as f64).cos(), (1.0 - cos) / 2.0);
        format!("{:?},", [b, 2.0 * b, b, 1.0 + damping, -2.0 * cos, 1.0 - damping])
    };
    format!("filter! {{ pub struct F(X) -> Fix<W> {{ sos: [{}] }} }}", (0..order / 2).map(section).collect::<String>())
}

/// The least of two runs of `cargo <verb>`, each after `prepare`.
fn seconds(folder: &Path, verb: &str, prepare: impl Fn() -> Result<()>) -> Result<f64> {
    let mut least = f64::MAX;
    for _ in 0..2 {
        prepare()?;
        let script = format!("TIMEFORMAT='%U %S'; time cargo {verb} --quiet --offline --target-dir target");
        let mut bash = Command::new("bash");
        let result =
            bash.args(["-c", &script]).env("CARGO_INCREMENTAL", "0").env("LC_ALL", "C").current_dir(folder).output()?;
        let printed = String::from_utf8(result.stderr)?;
        ensure!(result.status.success(), "cargo {verb} failed:\n{printed}");
        let times = printed.lines().last().unwrap_or("").split(' ').map(str::parse::<f64>);
        least = least.min(times.sum::<Result<_, _>>()?);
    }
    Ok(least)
}

pub fn tables() -> Result<Vec<(&'static str, String)>> {
    eprintln!("measuring compile time");
    let folder = scratch().join("compile");
    fs::create_dir_all(folder.join("src"))?;
    let manifest = format!(
        "[package]\nname = \"user\"\nedition = \"2024\"\n[workspace]\n[dependencies]\nsurefix.path = {:?}\n",
        root()
    );
    fs::write(folder.join("Cargo.toml"), manifest)?;
    fs::copy(root().join("Cargo.lock"), folder.join("Cargo.lock"))?;
    let write = |code: &str| Ok(fs::write(folder.join("src/lib.rs"), format!("{TYPES}{code}"))?);
    write("")?;
    output(Command::new("cargo").arg("fetch").current_dir(&folder))?;

    let clean =
        || output(Command::new("cargo").args(["clean", "--target-dir", "target"]).current_dir(&folder)).map(drop);
    let library = seconds(&folder, "build", clean)?;

    type Code = fn(usize) -> Option<String>;
    let shapes: [(&str, Code); 5] = [
        ("a `#[prove]` function", |n| Some(attributed(n))),
        ("a `#[prove]` loop of two operations", |n| Some(looped(n / 2))),
        ("one `proved!` function", |n| (n <= 100).then(|| functions(n, n))),
        ("`proved!` functions of 10 operations", |n| Some(functions(n, 10))),
        ("one dot product of as many terms", |n| Some(dot(n))),
    ];
    let mut rows = Vec::new();
    for verb in ["check", "build"] {
        let empty = seconds(&folder, verb, || write(""))?;
        for (shape, code) in shapes {
            let mut row = vec![format!("`cargo {verb}`"), shape.to_owned()];
            for operations in [10, 100, 1000] {
                row.push(match code(operations) {
                    Some(code) => format!("{:.2}", seconds(&folder, verb, || write(&code))? - empty),
                    None => "too deep".to_owned(),
                });
            }
            rows.push(row);
        }
    }
    let growth = table(&["Command", "Code", "10 operations", "100", "1,000"], rows);

    let closed = format!("#[path = {:?}] pub mod law;", root().join("examples/controller/law.rs"));
    let blocks = [
        ("a 256-tap FIR filter", fir(256)),
        ("a 16th-order cascade", cascade(16)),
        ("the paper's closed loop", closed),
    ];
    let (empty, mut rows) = (seconds(&folder, "check", || write(""))?, Vec::new());
    for (name, code) in blocks {
        rows.push(vec![
            format!("`cargo check` of {name}"),
            format!("{:.1}", seconds(&folder, "check", || write(&code))? - empty),
        ]);
    }
    rows.push(vec!["A clean `cargo build` of the library and its dependencies".into(), format!("{library:.1}")]);
    Ok(vec![("growth", growth), ("blocks", table(&["Work", "Seconds"], rows))])
}
