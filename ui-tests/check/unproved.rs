//! The angle has the sign of `y`, but the analysis does not look behind a function that jumps.

use surefix::prelude::*;

type W = Word<U3, U12>;

proved! {
    fn turn(x: Fix<W, range!(-2, 2)>, y: Fix<W, range!(-2, 2)>) -> Fix<W, range!(0, 7)> {
        y.atan2(x) * y
    }
}

fn main() {}
