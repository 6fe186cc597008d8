use surefix::prelude::*;

type X = Fix<Word<U3, U12>, range!(-2, 2)>;

proved! {
    pub fn same(x: X) -> X {
        x
    }
}

fn main() {}
