use surefix::prelude::*;

type Stick = fix!(i16, -1, 1);

#[prove]
pub fn half(speed: Stick) -> Stick {
    sped / 2.0
}

fn main() {}
