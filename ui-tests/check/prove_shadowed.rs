use surefix::prelude::*;

type Stick = fix!(i16, -1, 1);
type Ratio = fix!(i16, -100, 100);

#[prove]
pub fn ratio(n: Stick, d: Stick) -> Ratio {
    if d > 0.01 {
        let d = d - 0.5;
        n / d
    } else {
        0.0
    }
}

fn main() {}
