//! Compile time, as the processor seconds of Cargo and its children.

use crate::platform::{output, root, scratch};
use crate::tables::table;
use anyhow::{Result, ensure};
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

fn functions(operations: usize, each: usize) -> String {
    (0..operations / each).map(|name| function(name, each)).collect()
}

fn dot(terms: usize) -> String {
    let list = (0..terms).map(constant).collect::<Vec<_>>().join(", ");
    let vector = format!("Vector<W, surefix::typenum::U{terms}, range!(-1, 1)>");
    format!("proved! {{ pub fn dot(x: {vector}) -> Fix<W> {{ x.dot(k!([{list}])) }} }}\n")
}

/// The least of three runs of `cargo <verb>`, each after `prepare`.
fn seconds(folder: &Path, verb: &str, prepare: impl Fn() -> Result<()>) -> Result<f64> {
    let mut least = f64::MAX;
    for _ in 0..3 {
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

    let shapes: [(&str, fn(usize) -> Option<String>); 3] = [
        ("one function", |n| (n <= 100).then(|| functions(n, n))),
        ("functions of 10 operations", |n| Some(functions(n, 10))),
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
    let table = table(&["Command", "Code", "10 operations", "100", "1,000"], rows);
    Ok(vec![("compile", format!("{table}\nA clean build of the library and its dependencies takes {library:.1} s.\n"))])
}
