use surefix::prelude::*;

type Stick = fix!(i16, -1, 1);

#[prove]
pub fn grow(x: fix!(i16, 0, 50)) -> bool {
    x.clamp(0.0, 10.0).exp() > 2.0
}

fn main() {}
