use surefix::prelude::*;

proved! {
    pub fn same(x: Fix<Word<surefix::typenum::U4294967296, U7>>) -> Fix<Word<U0, U7>> {
        x
    }
}

fn main() {}
