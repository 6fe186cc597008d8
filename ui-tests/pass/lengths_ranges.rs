use surefix::prelude::*;

type W = Word<U3, U12>;

proved! {
    fn first(v: Vector<W, U3, range!([-1, 1], [-2, 2], [0, 1])>) -> Fix<W> {
        v.at::<U0>()
    }
}

fn main() {}
