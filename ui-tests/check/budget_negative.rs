use surefix::prelude::*;

type W = Word<U3, U12>;

proved! {
    fn same(x: Fix<W>) -> Fix<W, range!(-8, 7.9998, error = -0.01)> {
        x
    }
}

fn main() {}
