use surefix::prelude::*;

type W = Word<U3, U12>;

proved! {
    fn size(x: Fix<W>) -> Fix<Word<U4, U12>> {
        x.wide().abs()
    }
}

fn main() {}
