use surefix::prelude::*;

type W = Word<U3, U12>;

guarded! {
    pub fn square(x: Fix<W>) -> Fix<W> {
        assert!(x > k!(0));
        x * x
    }
}

fn main() {}
