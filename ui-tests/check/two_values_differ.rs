use surefix::prelude::*;

type W = Word<U3, U12>;
type X = Fix<W, range!(-2, 2)>;

proved! {
    fn nothing(a: X, b: X) -> Fix<W, range!(0, 0)> {
        a - b
    }
}

fn main() {}
