use surefix::prelude::*;

// Wrapping that is meant, and is written so. After icub-firmware #212.
const COUNTS: i32 = 4000;

#[prove]
pub fn run(now: u16, before: u16, word: u32) -> (i16, i16, i32) {
    let timer = now.wrapping_sub(before).cast_signed();
    let shaft = (now as i32 - before as i32 + COUNTS / 2).rem_euclid(COUNTS) - COUNTS / 2;
    let reading = ((word & 0xFF_FFFF) << 8).cast_signed() >> 8;
    (timer, shaft as i16, reading)
}

fn main() {
    assert_eq!(run(5, 65_530, 0xFF_FFFE), (11, -1525, -2));
    run::PROOF.verify();
}
