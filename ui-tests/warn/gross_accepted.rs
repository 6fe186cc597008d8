#![deny(warnings)]
use surefix::prelude::*;

type W = Word<U3, U12>;

proved! {
    pub fn double(x: Fix<W, range!(-1, 1, error = 0.25)>) -> Fix<W> {
        x + x
    }
}

fn main() {}
