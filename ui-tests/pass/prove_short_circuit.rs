use surefix::prelude::*;

type Stick = fix!(i16, -1, 1);

#[prove]
pub fn ratio(n: Stick, d: Stick) -> bool {
    (d > 0.01) && (n / d > 2.0)
}

fn main() {}
