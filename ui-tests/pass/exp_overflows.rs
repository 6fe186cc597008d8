use surefix::prelude::*;

type W = Word<U3, U12>;

proved! {
    fn grow(x: Fix<W, range!(-3, 2)>) -> Fix<W> {
        x.exp()
    }
}

fn main() {}
