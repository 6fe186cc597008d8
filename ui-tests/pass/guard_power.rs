use surefix::prelude::*;

fn main() {
    let x = Fix::<Word<U3, U12>, range!(0, 2)>::MAX;
    assert!(x.pow::<U2>() > k!(0));
}
