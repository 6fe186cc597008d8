//! Tells the library the name of its target, since stable Rust has no `cfg` for an Arm core's instructions.
//!
//! `SUREFIX_TARGET=thumbv6m cargo test` takes that core's ways on the host. They give the same bits.

use std::env::var;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rerun-if-env-changed=SUREFIX_TARGET");
    println!("cargo::rustc-env=SUREFIX_TARGET={}", var("SUREFIX_TARGET").or(var("TARGET")).unwrap_or_default());
    // A filter lays out its sums for vectors, and writes its loops out, only where the optimiser will gain by it.
    println!("cargo::rustc-env=SUREFIX_OPT_LEVEL={}", var("OPT_LEVEL").unwrap_or_default());
}
