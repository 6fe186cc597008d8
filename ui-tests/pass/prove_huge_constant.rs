use surefix::prelude::*;

type Stick = fix!(i16, -1, 1);

#[prove]
pub fn least(x: Stick) -> Stick {
    x.min(Stick::MAX)
}

fn main() {}
