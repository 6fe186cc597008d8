use surefix::prelude::*;

type Stick = fix!(i16, -1, 1);

#[prove]
pub fn cube(x: i64) -> bool {
    let x = x;
    x * x * x > 5
}

fn main() {}
