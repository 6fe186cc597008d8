use surefix::prelude::*;

type W = Word<U3, U12>;

proved! {
    fn gain(x: Fix<W, range!(-1, 1)>) -> Fix<W> {
        x * k!(1.5)
    }
}

fn main() {}
