use surefix::prelude::*;

type Unit = Fix<Word<U1, U14>, range!(-1, 1)>;

constants! {
    const TAPS = [0.25, 0.25, 0.25, 0.25];
}

proved! {
    fn spread(x: Unit) -> Vector<Word<U1, U14>, U4> {
        TAPS * x
    }
}

fn main() {}
