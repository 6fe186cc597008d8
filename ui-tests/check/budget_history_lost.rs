use surefix::prelude::*;

type W = Word<U3, U12>;
type X = Fix<W, range!(-2, 2)>;

proved! {
    fn gain(x: X) -> Fix<W, range!(-2, 2, error = 0.01)> {
        let half: X = (k!(0.5) * x).narrow();
        k!(0.3) * half
    }
}

fn main() {}
