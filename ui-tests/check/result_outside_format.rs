use surefix::prelude::*;

type W = Word<U3, U12>;

proved! {
    fn square(x: Fix<W>) -> Fix<W> {
        x.wide() * x
    }
}

fn main() {}
