//! Firmware under `#[prove]`, beside the same text in `f32` and hand-written integer code.
//!
//! An entry is named `<case>.<surefix, f32 or hand>`. Each prints a hash of its results, the number of
//! its calls, and on the host its largest distance from the text in `f64`, in last places of our results.
#![cfg_attr(target_os = "none", no_std)]

#[macro_use]
mod case;
mod cases;
mod number;
mod runner;

#[cfg_attr(target_os = "none", unsafe(export_name = "bench_main"))]
#[cfg_attr(not(target_os = "none"), unsafe(export_name = "main"))]
extern "C" fn main() -> i32 {
    cases::ALL.iter().for_each(|measure| measure());
    0
}
