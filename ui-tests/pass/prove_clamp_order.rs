use surefix::prelude::*;

type Stick = fix!(i16, -1, 1);

#[prove]
pub fn limit(x: Stick, top: Stick) -> Stick {
    x.max(0.5).min(top)
}

fn main() {}
