use surefix::prelude::*;

type W = Word<U3, U12>;

proved! {
    fn square(x: Fix<W>) -> Fix<Word<U7, U12>> {
        x.wide() * x
    }
}

fn main() {}
