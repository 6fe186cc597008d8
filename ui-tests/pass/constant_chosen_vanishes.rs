use surefix::prelude::*;

proved! {
    pub fn step(slow: bool) -> Fix<Word<U0, U31>> {
        select(slow, k!(0.5, Word<U0, U31>), k!(1e-4, Word<U0, U31>))
    }
}

fn main() {}
