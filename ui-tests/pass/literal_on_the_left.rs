use surefix::prelude::*;

type X = Fix<Word<U3, U12>, range!(-2, 2)>;

proved! {
    pub fn half(x: X) -> X {
        k!(0.5) * x
    }
}

fn main() {}
