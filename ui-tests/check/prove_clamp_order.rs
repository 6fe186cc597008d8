use surefix::prelude::*;

type Stick = fix!(i16, -1, 1);

#[prove]
pub fn limit(x: Stick, top: Stick) -> Stick {
    x.clamp(0.5, top)
}

fn main() {}
