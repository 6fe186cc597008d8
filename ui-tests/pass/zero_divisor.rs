use surefix::prelude::*;

type W = Word<U3, U12>;

proved! {
    fn ratio(a: Fix<W, range!(-1, 1)>, b: Fix<W, range!(0, 2)>) -> Fix<W> {
        a / b.max(k!(0.25))
    }
}

fn main() {}
