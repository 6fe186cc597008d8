use surefix::prelude::*;

type Stick = fix!(i16, -1, 1);

#[prove]
pub fn root(x: Stick) -> Stick {
    (x - 0.1).max(0.0).sqrt()
}

fn main() {}
