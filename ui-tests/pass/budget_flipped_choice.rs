use surefix::prelude::*;

type W = Word<U3, U12>;

proved! {
    fn step(x: Fix<W, range!(-2, 2)>) -> Fix<W, range!(0, 1, error = 0.01)> {
        select(x.above(k!(0.25)), k!(1), k!(0))
    }
}

fn main() {}
