use surefix::prelude::*;

type Stick = fix!(i16, -1, 1);

#[prove]
pub fn shift(x: Stick) -> fix!(i16, 0, 2) {
    x + 1
}

fn main() {}
