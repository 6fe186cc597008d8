use surefix::prelude::*;

type Stick = fix!(i16, -1, 1);

#[prove]
pub fn step(crc: u16) -> u16 {
    (crc << 1) & 65535 ^ 0x1021
}

fn main() {}
