use surefix::prelude::*;

proved! {
    fn ratio(a: Fix<Word<U7, U0>>, b: Fix<Word<U7, U0>, range!(-4, -2)>) -> Fix<Word<U7, U0>> {
        a / b
    }
}

fn main() {}
