use surefix::prelude::*;

type Stick = fix!(i16, -1, 1);

#[prove]
pub fn gate(x: Stick) -> fix!(i16, 0, 1, error = 0.01) {
    if x > 0.1 / 0.3 { 1.0 } else { 0.0 }
}

fn main() {}
