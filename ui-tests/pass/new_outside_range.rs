use surefix::prelude::*;

type W = Word<U3, U12>;

const TARGET: Fix<W, range!(0, 3.3)> = Fix::new(k!(3.3));

fn main() {
    assert_eq!(TARGET.to_raw(), 13516);
}
