use surefix::prelude::*;

type W = Word<U3, U12>;
type X = Fix<W, range!(0, LIMIT)>;

proved! {
    fn same(x: X) -> Fix<W> {
        x
    }
}

fn main() {}
