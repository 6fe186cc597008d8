use surefix::prelude::*;

type Stick = fix!(i16, -1, 1);

#[prove]
pub fn heading(x: Stick, y: Stick) -> fix!(i16, -4, 4) {
    (y * 0.3).atan2((x * 0.7).max(0.01))
}

fn main() {}
