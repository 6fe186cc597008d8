use surefix::prelude::*;

type Stick = fix!(i16, -1, 1);

#[prove]
pub fn blend(a: Stick, b: Stick, t: fix!(i16, 0, 1.01)) -> Stick {
    a + t * (b - a)
}

fn main() {}
