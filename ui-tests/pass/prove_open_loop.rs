use surefix::prelude::*;

type Stick = fix!(i16, -1, 1);

#[prove]
pub fn root(x: fix!(i16, 1, 4)) -> fix!(i16, 0, 4) {
    let mut y = x;
    for _ in 0..4 {
        y = ((y + x / y) / 2.0).clamp(1.0, 4.0);
    }
    y
}

fn main() {}
