use surefix::prelude::*;

type Stick = fix!(i16, -1, 1);

#[prove]
pub fn settle(x: Stick) -> Stick {
    let mut y = 0.0;
    for _ in 0..10 {
        y = (y + x) / 2.0;
    }
    y
}

fn main() {}
