use surefix::prelude::*;

#[prove]
pub fn dead_zone(x: fix!(i16, 0, 1)) -> fix!(i16, 0, 1, error = 0.0001) {
    let v = x * 0.9;
    if v > 0.1 { v - 0.099 } else { 0.0 }
}

fn main() {}
