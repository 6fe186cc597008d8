use surefix::prelude::*;

fn main() {
    let x = Fix::<Word<U3, U12>, range!(0, 2)>::MAX;
    assert!(x.polyval(k!([1, 3, 0])) > k!(0));
}
