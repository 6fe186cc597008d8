//! Prints a certificate at run time. That links panic code, floating point, proof data and division, so
//! `.ci/firmware` uses this program to see that its search for them works.
#![cfg_attr(target_os = "none", no_std, no_main)]

use core::fmt::{self, Write};
use core::hint::black_box;
use firmware::steps::control;

struct Console;

impl Write for Console {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        firmware::board::print(text.as_bytes());
        Ok(())
    }
}

fn run() {
    let proof = black_box(control::PROOF);
    let (low, high) = proof.range();
    writeln!(Console, "{} integer bits, and a range {} wide", proof.integer_bits().unwrap(), high - low).unwrap();
}

firmware::start!(run);
