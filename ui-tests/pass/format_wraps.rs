use surefix::prelude::*;

proved! {
    pub fn same(x: Fix<Word<U0, U7>>) -> Fix<Word<U0, U7>> {
        x
    }
}

fn main() {}
