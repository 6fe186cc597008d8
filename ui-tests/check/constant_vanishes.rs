use surefix::prelude::*;

type W = Word<U3, U12>;

proved! {
    fn gain(x: Fix<W>) -> Fix<W> {
        k!(1e-4) * x
    }
}

fn main() {}
