use surefix::prelude::*;

type W = Word<U7, U8>;

proved! {
    pub fn radians(degrees: Fix<W, range!(-120, 120)>) -> Fix<W, range!(-3, 3, error = 0.005)> {
        k!(0.01745329) * degrees
    }
}

fn main() {}
