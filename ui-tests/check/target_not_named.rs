use surefix::prelude::*;

type X = Fix<Word<U3, U12>, range!(-2, 2)>;

proved! {
    pub fn both(a: X, b: X) -> (X, X) {
        ((a + b).saturate(), a)
    }
}

fn main() {}
