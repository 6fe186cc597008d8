#![deny(warnings)]
use surefix::prelude::*;

proved! {
    pub fn power(x: Fix<Word<U7, U4>, range!(0, 1)>) -> Fix<Word<U7, U4>> {
        x * x * k!(100)
    }
}

fn main() {}
