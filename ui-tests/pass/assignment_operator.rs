use surefix::prelude::*;

type W = Word<U3, U12>;
type X = Fix<W, range!(-2, 2)>;

proved! {
    pub fn total(x: X, y: X) -> Fix<W> {
        let x = x + y;
        x
    }
}

fn main() {}
