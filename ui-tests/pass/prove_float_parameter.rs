use surefix::prelude::*;

type Stick = fix!(i16, -1, 1);

#[prove]
pub fn half(x: Stick) -> Stick {
    x / 2.0
}

fn main() {}
