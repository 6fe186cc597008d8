use surefix::prelude::*;

type Stick = fix!(i16, -1, 1);

#[prove]
pub fn half(x: Stick) -> Stick {
    let y = x /;
    y
}

fn main() {}
