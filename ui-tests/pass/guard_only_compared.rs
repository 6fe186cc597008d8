//! The square never reaches the result, so only its own guard sees it.

use surefix::prelude::*;

type W = Word<U3, U12>;

proved! {
    fn large(x: Fix<W, range!(-4, 4)>) -> bool {
        x.wide() * x > k!(2)
    }
}

fn main() {
    assert!(large(Fix::MAX));
}
