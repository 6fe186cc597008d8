use surefix::prelude::*;

type Stick = fix!(i16, -1, 1);

#[prove]
pub fn same(n: Stick, d: Stick) -> Stick {
    let _unused = n / d;
    n
}

fn main() {}
