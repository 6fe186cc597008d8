use surefix::prelude::*;

// The product needs 77 bits, and the result 62. After Zephyr #41111.
#[prove]
pub fn run(ticks: u64) -> u64 {
    let ticks = ticks % (1 << 50);
    ticks * 1_000_000_000 / 32_768
}

fn main() {}
