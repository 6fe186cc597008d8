//! Two results of one function are two values.

use surefix::prelude::*;

type W = Word<U3, U12>;
type X = Fix<W, range!(-2, 2)>;

proved! {
    fn same(x: X) -> X {
        x
    }

    fn spread(a: X, b: X) -> Fix<W> {
        let gap: Fix<W, range!(-4, 4)> = (same(a.narrow()) - same(b.narrow())).narrow();
        gap
    }
}

fn main() {
    assert_eq!(spread(X::MAX, X::MIN), k!(4));
}
