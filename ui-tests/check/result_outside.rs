use surefix::prelude::*;

type W = Word<U3, U12>;

proved! {
    fn double(x: Fix<W, range!(-2, 2)>) -> Fix<W, range!(-3, 3)> {
        x + x
    }
}

fn main() {}
