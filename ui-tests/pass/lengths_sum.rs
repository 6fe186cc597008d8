use surefix::prelude::*;

type W = Word<U3, U12>;
type X<N> = Vector<W, N, range!(-1, 1)>;

proved! {
    fn sum(a: X<U3>, b: X<U3>) -> Vector<W, U3> {
        a + b
    }
}

fn main() {}
