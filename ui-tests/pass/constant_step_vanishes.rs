use surefix::prelude::*;

type W = Word<U3, U12>;
type Counts = Fix<Word<U12, U0>, range!(0, 4095)>;

constants! {
    const VREF = 3.3, Word<U15, U48>;
    const FULL = 4095;
}

proved! {
    pub fn volts(counts: Counts) -> Fix<W> {
        counts.wide() * (VREF / FULL)
    }
}

fn main() {}
