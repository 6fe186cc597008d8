use surefix::prelude::*;

type Stick = fix!(i16, -1, 1);

#[prove]
pub fn scale(x: Stick) -> fix!(i16, -1, 1, error = 0.000031) {
    x * 0.3
}

fn main() {}
