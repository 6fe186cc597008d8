use surefix::prelude::*;

type W = Word<U3, U12>;
type X = Fix<W, range!(-2, 2)>;

fn main() {
    let x = X::MAX;
    let y = x * x + k!(1) - x;
    assert!(y > k!(0));
}
