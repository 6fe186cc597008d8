//! The twin takes the advice on the inputs' ranges.

use surefix::prelude::*;

type W = Word<U3, U12>;
type Speed = Fix<W, range!(-2, 2)>;

proved! {
    fn law(target: Speed, speed: Speed) -> Fix<W, range!(-7, 7)> {
        k!(2.5) * (target - speed) + k!(0.25) * target
    }
}

fn main() {}
