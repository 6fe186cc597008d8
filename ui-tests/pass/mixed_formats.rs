use surefix::prelude::*;

type W = Word<U3, U12>;

proved! {
    fn sum(a: Fix<W, range!(-1, 1)>, b: Fix<Word<U7, U8>, range!(-1, 1)>) -> Fix<W> {
        a.wide() + b
    }
}

fn main() {}
