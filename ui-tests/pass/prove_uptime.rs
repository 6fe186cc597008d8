use surefix::prelude::*;

// The product needs 77 bits, and the result 62. After Zephyr #41111.
#[prove]
pub fn run(ticks: u64) -> u64 {
    let ticks = ticks % (1 << 47);
    ticks * 1_000_000_000 / 32_768
}

fn main() {
    assert_eq!(run((1 << 47) - 1), 4_294_967_295_999_969_482);
    run::PROOF.verify();
}
