use surefix::prelude::*;

type Stick = fix!(i16, -1, 1);
type Ratio = fix!(i16, -100, 100);

#[prove]
pub fn ratio(n: Stick, mut d: Stick) -> Ratio {
    if d > 0.01 {
        d -= 0.5;
        return n / d;
    }
    0.0
}

fn main() {}
