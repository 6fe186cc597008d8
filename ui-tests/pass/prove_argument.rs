use surefix::prelude::*;

type Stick = fix!(i16, -1, 1);

#[prove]
fn same(x: Stick) -> Stick {
    x
}

#[prove]
pub fn twice(x: Stick) -> Stick {
    same((x * 2.0).clamp(-1.0, 1.0))
}

fn main() {}
