//! Outside `proved!`, two values of one type are not known to be one value.

use surefix::prelude::*;

type W = Word<U3, U12>;

fn main() {
    let (a, b) = (Fix::<W, range!(-2, 2)>::MAX, Fix::<W, range!(-2, 2)>::MIN);
    assert!((a * b).abs().sqrt() > k!(0));
}
