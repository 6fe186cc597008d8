use surefix::prelude::*;

type W = Word<U3, U12>;

proved! {
    fn turn(v: Vector<W, U2, range!(-1, 1)>) -> Vector<W, U2> {
        k!([[0, -1], [1, 0]]) * v
    }
}

fn main() {}
