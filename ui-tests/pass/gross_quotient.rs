#![deny(warnings)]
use surefix::prelude::*;

type W = Word<U3, U12>;
type Counts = Fix<Word<U12, U0>, range!(0, 4095)>;

proved! {
    pub fn volts(counts: Counts) -> Fix<W> {
        counts.wide() * k!(3.3, Word<U2, U29>) / k!(4095)
    }
}

fn main() {}
