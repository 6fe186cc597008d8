use surefix::prelude::*;

type W = Word<U3, U12>;

proved! {
    fn weigh(v: Vector<W, U3, range!(-1, 1)>) -> Fix<W> {
        v.dot(k!([1, 2]))
    }
}

fn main() {}
