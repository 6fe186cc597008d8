use surefix::prelude::*;

type W = Word<U3, U12>;
type X = Fix<W, range!(-2, 2)>;

proved! {
    pub fn first(x: Vector<W, U3, range!(-2, 2)>) -> Fix<W> {
        x.at::<U0>()
    }
}

fn main() {}
