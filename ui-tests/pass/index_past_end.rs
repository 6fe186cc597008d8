use surefix::prelude::*;

type W = Word<U3, U12>;

proved! {
    fn last(v: Vector<W, U3>) -> Fix<W> {
        v.at::<U2>()
    }
}

fn main() {}
