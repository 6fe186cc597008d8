use surefix::prelude::*;

type W = Word<U13, U12>;

proved! {
    /// The third row of the paper's Table 1. The loop must reach y = 0.
    fn control(y: Fix<W, range!(0, 8)>) -> Fix<W> {
        k!(2290.42176) * y.wide() + k!(-10558.4, Word<U14, U12>)
    }
}

fn main() {}
