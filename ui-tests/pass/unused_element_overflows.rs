use surefix::prelude::*;

type W = Word<U3, U12>;

proved! {
    pub fn first(x: Vector<W, U2, range!(-1, 1)>) -> Fix<W> {
        (k!([[1, 0], [7, 0.5]]) * x).at::<U0>()
    }
}

fn main() {}
