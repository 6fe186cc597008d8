use surefix::prelude::*;

type W = Word<U3, U12>;

proved! {
    fn degrees(volts: Fix<W, range!(0, 3.3)>) -> Fix<Word<U7, U8>> {
        volts.clamp(k!(1), k!(3)).lookup(k!([90, 40, 10], Word<U7, U8>), k!(1), k!(3))
    }
}

fn main() {}
