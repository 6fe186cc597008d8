use surefix::prelude::*;

type Stick = fix!(i16, -1, 1);

#[prove]
pub fn mask(n: u8) -> u32 {
    (1u32 << n.clamp(0, 31)) & 0xff
}

fn main() {}
