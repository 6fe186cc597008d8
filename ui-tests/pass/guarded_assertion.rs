use surefix::prelude::*;

type W = Word<U3, U12>;

guarded! {
    pub fn square(x: Fix<W>) -> Fix<W> {
        x * x
    }
}

fn main() {}
