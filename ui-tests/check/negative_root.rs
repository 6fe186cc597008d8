use surefix::prelude::*;

type W = Word<U3, U12>;

proved! {
    fn leg(x: Fix<W, range!(-2, 2)>) -> Fix<W> {
        (k!(1) - x * x).sqrt()
    }
}

fn main() {}
