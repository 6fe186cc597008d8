//! The greatest values round up to 8.

use surefix::prelude::*;

type W = Word<U3, U12>;

proved! {
    fn coarse(x: Fix<W>) -> Fix<Word<U3, U4>> {
        x
    }
}

fn main() {}
