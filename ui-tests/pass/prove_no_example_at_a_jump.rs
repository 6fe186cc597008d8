use surefix::prelude::*;

#[prove]
pub fn angle(x: fix!(i16, 0.0, 1.0)) -> fix!(i32, -0.01, 0.7835) {
    let w = x.sin();
    (x % w.max(0.1)).atan2(w.sin().max(0.1)).min(0.7835)
}

fn main() {}
