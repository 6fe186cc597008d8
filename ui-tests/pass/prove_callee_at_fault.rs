use surefix::prelude::*;

type Stick = fix!(i16, -1, 1);

#[prove]
fn inner(x: Stick) -> Stick {
    x * 0.5
}

#[prove]
pub fn outer(x: Stick) -> Stick {
    inner(x) + 0.5
}

fn main() {}
