use surefix::prelude::*;

type W = Word<U3, U12>;

proved! {
    fn gain(x: Fix<W, range!(-1, 1)>) -> Fix<W> {
        k!(1.5f32) * x
    }
}

fn main() {}
