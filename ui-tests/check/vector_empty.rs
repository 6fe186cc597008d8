use surefix::prelude::*;

type W = Word<U3, U12>;

proved! {
    fn same(v: Vector<W, U0>) -> Vector<W, U0> {
        v
    }
}

fn main() {}
