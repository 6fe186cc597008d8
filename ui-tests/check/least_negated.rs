use surefix::prelude::*;

type W = Word<U3, U12>;

proved! {
    fn flip(x: Fix<W>) -> Fix<W> {
        -x
    }
}

fn main() {}
