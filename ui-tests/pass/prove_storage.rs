use surefix::prelude::*;

type Stick = fix!(i16, -1, 1);

#[prove]
pub fn same(x: fix!(i16, 0, 1)) -> Stick {
    x
}

fn main() {}
