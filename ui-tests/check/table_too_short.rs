use surefix::prelude::*;

type W = Word<U3, U12>;

proved! {
    fn degrees(volts: Fix<W, range!(1, 3)>) -> Fix<W> {
        volts.lookup(k!([5]), k!(1), k!(3))
    }
}

fn main() {}
