use surefix::prelude::*;

type W = Word<U3, U12>;

proved! {
    fn same(x: Fix<Word<U64, U64>, range!(-1, 1)>) -> Fix<W> {
        x
    }
}

fn main() {}
