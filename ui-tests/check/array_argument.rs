use surefix::prelude::*;

type W = Word<U3, U12>;
type X = Fix<W, range!(-2, 2)>;

proved! {
    pub fn first(x: [X; 3]) -> Fix<W> {
        x[0]
    }
}

fn main() {}
