use surefix::prelude::*;

type W = Word<U3, U12>;
type X = Fix<W, range!(-2, 2)>;

proved! {
    fn butterfly(a: X, b: X) -> (Fix<W>, X) {
        (a + b, a - b)
    }
}

fn main() {}
