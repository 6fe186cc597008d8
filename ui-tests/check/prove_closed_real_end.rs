use surefix::prelude::*;

type Stick = fix!(i16, -1, 1);

#[prove]
pub fn ratio(d: Stick) -> fix!(i32, 0, 20_000) {
    if d >= 0.0 { 1.0 / d } else { 0.0 }
}

fn main() {}
