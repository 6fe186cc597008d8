use surefix::prelude::*;

type W = Word<U3, U12>;

proved! {
    fn same(v: Vector<W, U1>) -> Vector<W, U1> {
        v
    }
}

fn main() {}
