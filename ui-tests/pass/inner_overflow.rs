//! The result would fit, but the square on the way to it does not.

use surefix::prelude::*;

type W = Word<U3, U12>;

proved! {
    fn scaled_square(x: Fix<W, range!(-4, 4)>) -> Fix<W> {
        x.wide() * x * k!(0.25)
    }
}

fn main() {}
