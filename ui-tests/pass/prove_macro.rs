use surefix::prelude::*;

type Stick = fix!(i16, -1, 1);

#[prove]
pub fn same(x: Stick) -> Stick {
    x
}

fn main() {}
