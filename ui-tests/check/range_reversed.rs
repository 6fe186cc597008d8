use surefix::prelude::*;

type W = Word<U3, U12>;

proved! {
    fn same(x: Fix<W, range!(2, -2)>) -> Fix<W> {
        x
    }
}

fn main() {}
