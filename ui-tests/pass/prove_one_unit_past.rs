use surefix::prelude::*;

type Stick = fix!(i16, -1, 1);

#[prove]
pub fn lift(x: Stick) -> Stick {
    x + 0.9 / 16384.0
}

fn main() {}
