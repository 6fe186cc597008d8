use surefix::prelude::*;

type W = Word<U3, U12>;

proved! {
    pub fn level(x: Fix<W, range!(0, 4)>) -> Fix<W> {
        x.max(k!(0.01)).ln()
    }
}

fn main() {}
