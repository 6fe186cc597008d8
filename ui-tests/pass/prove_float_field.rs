use surefix::prelude::*;

type Stick = fix!(i16, -1, 1);

pub struct Gains {
    kp: Stick,
}

#[prove]
pub fn scale(gains: &Gains, x: Stick) -> Stick {
    gains.kp * x
}

fn main() {}
