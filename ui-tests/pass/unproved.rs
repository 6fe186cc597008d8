//! Every product is zero, but the analysis does not relate the two limits.

use surefix::prelude::*;

type W = Word<U3, U12>;

proved! {
    fn parts(x: Fix<W, range!(-4, 4)>) -> Fix<Word<U7, U12>> {
        select(x.above(k!(0)), x, k!(0)).wide() * select(x.above(k!(0)), k!(0), x)
    }
}

fn main() {}
