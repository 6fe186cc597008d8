use surefix::prelude::*;

type W = Word<U3, U12>;

fn main() {
    assert_eq!(Fix::<W, range!(-1, 1)>::MAX.to_raw_int::<u16>(), 4096);
}
