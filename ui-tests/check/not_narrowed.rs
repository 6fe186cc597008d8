use surefix::prelude::*;

type W = Word<U3, U12>;
type X = Fix<W, range!(-2, 2)>;

fn main() {
    let _half: X = X::MAX * k!(0.5);
}
