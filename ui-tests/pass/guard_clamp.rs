use surefix::prelude::*;

fn main() {
    let x = Fix::<Word<U3, U12>, range!(0, 2)>::MAX;
    assert!(x.clamp(k!(1), x) > k!(0));
}
