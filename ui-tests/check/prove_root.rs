use surefix::prelude::*;

type Stick = fix!(i16, -1, 1);

#[prove]
pub fn root(x: Stick) -> Stick {
    (x - 0.1).sqrt()
}

fn main() {}
