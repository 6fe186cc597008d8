use surefix::prelude::*;

type Stick = fix!(i16, -1, 1);

#[prove]
pub fn read(table: [u8; 4], i: u8) -> u8 {
    table[(i as usize & 7).min(3)]
}

fn main() {}
