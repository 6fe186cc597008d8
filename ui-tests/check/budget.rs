use surefix::prelude::*;

type W = Word<U3, U12>;

proved! {
    fn gain(x: Fix<W, range!(-2, 2)>) -> Fix<W, range!(-2, 2, error = 0.0001)> {
        k!(0.3) * x
    }
}

fn main() {}
