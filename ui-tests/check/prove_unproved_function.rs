use surefix::prelude::*;

type Stick = fix!(i16, -1, 1);

fn inner(x: Stick) -> Stick {
    x
}

#[prove]
pub fn outer(x: Stick) -> Stick {
    inner(x)
}

fn main() {}
