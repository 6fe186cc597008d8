use surefix::prelude::*;

type W = Word<U3, U12>;

guarded! {
    fn square(x: Fix<W, range!(2, 4)>) -> Fix<W> {
        x * x
    }
}

fn main() {}
