use surefix::prelude::*;

type Stick = fix!(i16, -1, 1);

#[prove]
pub fn level(x: Stick) -> u8 {
    (x * 300.0).abs().min(255.0) as u8
}

fn main() {}
