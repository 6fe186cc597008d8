use surefix::prelude::*;

type W = Word<U3, U12>;

proved! {
    fn gain(x: Fix<W>, on: u8) -> Fix<W> {
        select(on == 1, x, k!(0))
    }
}

fn main() {}
