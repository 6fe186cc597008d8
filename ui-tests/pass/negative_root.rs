use surefix::prelude::*;

type W = Word<U3, U12>;

proved! {
    fn leg(x: Fix<W, range!(-1, 1)>) -> Fix<W> {
        (k!(1) - x.wide() * x).sqrt()
    }
}

fn main() {}
