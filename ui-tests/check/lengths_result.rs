use surefix::prelude::*;

type W = Word<U3, U12>;

proved! {
    fn same(v: Vector<W, U3>) -> Vector<W, U2> {
        v
    }
}

fn main() {}
