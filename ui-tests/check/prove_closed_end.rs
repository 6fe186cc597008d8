use surefix::prelude::*;

type Stick = fix!(i16, -1, 1);

#[prove]
pub fn read(table: [u8; 4], i: usize) -> u8 {
    if i <= 4 { table[i] } else { 0 }
}

fn main() {}
