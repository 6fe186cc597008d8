use surefix::prelude::*;

type W = Word<U3, U12>;

fn main() {
    assert!(Fix::<W, range!(1, 2)>::default() < k!(2));
}
