use surefix::prelude::*;

fn main() {
    let x = Fix::<Word<U3, U12>, range!(0, 2)>::MAX;
    assert!(x.pow::<U5>() > k!(0));
}
