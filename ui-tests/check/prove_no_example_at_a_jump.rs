use surefix::prelude::*;

// The remainder of a rounded divisor has a wide range even on one input, which must not pass for an example.
#[prove]
pub fn angle(x: fix!(i16, 0.0, 1.0)) -> fix!(i32, -0.01, 0.7835) {
    let w = x.sin();
    (x % w.max(0.1)).atan2(w.sin().max(0.1))
}

fn main() {}
