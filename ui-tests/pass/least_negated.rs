use surefix::prelude::*;

type W = Word<U3, U12>;

proved! {
    fn flip(x: Fix<W, range!(-7.9998, 7.9998)>) -> Fix<W> {
        -x
    }
}

fn main() {}
