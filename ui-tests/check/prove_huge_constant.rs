use surefix::prelude::*;

type Stick = fix!(i16, -1, 1);

#[prove]
pub fn least(x: Stick) -> Stick {
    x.min(f32::MAX)
}

fn main() {}
