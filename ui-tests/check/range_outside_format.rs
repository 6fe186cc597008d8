use surefix::prelude::*;

proved! {
    fn same(x: Fix<Word<U3, U12>, range!(-8, 8)>) -> Fix<Word<U7, U12>> {
        x
    }
}

fn main() {}
