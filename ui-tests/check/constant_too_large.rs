use surefix::prelude::*;

type W = Word<U3, U12>;

proved! {
    fn gain(x: Fix<W, range!(-0.5, 0.5)>) -> Fix<W> {
        k!(10) * x
    }
}

fn main() {}
