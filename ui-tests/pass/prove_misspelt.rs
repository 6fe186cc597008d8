use surefix::prelude::*;

type Stick = fix!(i16, -1, 1);

#[prove]
pub fn half(speed: Stick) -> Stick {
    speed / 2.0
}

fn main() {}
