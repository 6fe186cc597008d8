//! The twin takes the advice on the input's range.

use surefix::prelude::*;

type W = Word<U3, U12>;

proved! {
    fn cubic(x: Fix<W, range!(-3, 3)>) -> Fix<W> {
        x * x * x - x
    }
}

fn main() {}
