//! One input cannot pose as another.

use surefix::prelude::*;

type W = Word<U3, U12>;
type X = Fix<W, range!(-2, 2)>;

proved! {
    fn nothing(a: X, b: X) -> Fix<W, range!(0, 0)> {
        let copies = [a, b];
        copies[0] - copies[1]
    }
}

fn main() {}
