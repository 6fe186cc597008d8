use surefix::prelude::*;

#[prove]
pub fn offset(a: u8, b: u8) -> u8 {
    if b > 0 && a * b == 0 { a + 100 } else { 0 }
}

fn main() {}
