use surefix::prelude::*;

type W = Word<U3, U12>;
type X = Fix<W, range!(-2, 2)>;

proved! {
    fn size(a: X, b: X) -> Fix<W> {
        (a * b).sqrt()
    }
}

fn main() {}
