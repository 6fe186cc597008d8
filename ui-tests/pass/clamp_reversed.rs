use surefix::prelude::*;

type W = Word<U3, U12>;

proved! {
    fn limit(x: Fix<W>) -> Fix<W> {
        x.clamp(k!(-1), k!(1))
    }
}

fn main() {}
