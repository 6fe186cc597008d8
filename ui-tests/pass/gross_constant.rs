#![deny(warnings)]
use surefix::prelude::*;

type Counts = Fix<Word<U12, U0>, range!(0, 4095)>;

proved! {
    pub fn volts(counts: Counts) -> Fix<Word<U14, U1>> {
        counts.wide() * k!(3.3, Word<U2, U29>)
    }
}

fn main() {}
