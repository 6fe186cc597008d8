use surefix::prelude::*;

type W = Word<U3, U12>;

guarded! {
    fn square(x: Fix<W>) -> Fix<W, range!(0, 7)> {
        x * x
    }
}

fn main() {}
