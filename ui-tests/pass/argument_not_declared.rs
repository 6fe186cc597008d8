use surefix::prelude::*;

type W = Word<U3, U12>;

proved! {
    fn gain(x: Fix<W>, on: bool) -> Fix<W> {
        select(on , x, k!(0))
    }
}

fn main() {}
