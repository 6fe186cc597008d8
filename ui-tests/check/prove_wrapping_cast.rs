use surefix::prelude::*;

type Stick = fix!(i16, -1, 1);

#[prove]
pub fn step(now: u16, before: u16) -> i16 {
    now.wrapping_sub(before) as i16
}

fn main() {}
