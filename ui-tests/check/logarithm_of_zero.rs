use surefix::prelude::*;

type W = Word<U3, U12>;

proved! {
    pub fn level(x: Fix<W, range!(0, 4)>) -> Fix<W> {
        x.ln()
    }
}

fn main() {}
