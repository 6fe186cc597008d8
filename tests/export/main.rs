//! Exported claims. The tests that need `gappa` or `z3` are ignored, and `.ci/provers` runs them.

mod cases;
mod gappa;
#[allow(dead_code, reason = "only the proofs are used")]
#[path = "../../examples/comparison/kernels.rs"]
mod kernels;
mod partial;
mod text;
mod traced;
mod z3;

use std::io::Write;
use std::process::{Command, Output, Stdio};

/// Runs a prover on a text, for at most a minute of processor time.
fn run(program: &str, arguments: &[&str], text: &str) -> Output {
    let mut command = Command::new("prlimit");
    command
        .args(["--cpu=60", program])
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    let mut child = command.spawn().unwrap_or_else(|error| panic!("cannot run prlimit: {error}"));
    let mut input = child.stdin.take().unwrap();
    std::thread::scope(|scope| {
        scope.spawn(move || input.write_all(text.as_bytes()));
        child.wait_with_output().unwrap()
    })
}

/// Rewrites the first line that has `mark`.
#[track_caller]
fn edit(text: &str, mark: &str, change: impl Fn(&str) -> String) -> String {
    let line = text.lines().find(|line| line.contains(mark)).unwrap_or_else(|| panic!("no `{mark}` in\n{text}"));
    text.replacen(line, &change(line), 1)
}
