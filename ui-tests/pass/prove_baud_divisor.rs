use surefix::prelude::*;

// A UART's divisor in whole steps and 64ths: 115,200 baud gives (67, 52). After rp-hal #820.
const CLOCK: u32 = 125_000_000;

#[prove]
pub fn run(baud: u32) -> Option<(u16, u8)> {
    if baud < 300 || baud > 4_000_000 {
        return None;
    }
    let steps = (8 * CLOCK / baud + 1) / 2;
    Some(((steps >> 6) as u16, (steps & 63) as u8))
}

fn main() {
    assert_eq!(run(115_200), Some((67, 52)));
    run::PROOF.verify();
}
