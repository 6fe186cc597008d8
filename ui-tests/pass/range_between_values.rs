use surefix::prelude::*;

type W = Word<U3, U12>;

proved! {
    fn same(x: Fix<Word<U3, U12>, range!(0.01, 0.02)>) -> Fix<W> {
        x
    }
}

fn main() {}
