use surefix::prelude::*;

type Stick = fix!(i16, -1, 1);
type Ratio = fix!(i16, -100, 100);

#[prove]
pub fn ratio(n: Stick, d: Stick) -> Ratio {
    for _ in 0..2 {
        if d < 0.01 {
            break;
        }
    }
    n / d
}

fn main() {}
