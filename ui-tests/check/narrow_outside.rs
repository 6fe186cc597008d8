use surefix::prelude::*;

type W = Word<U3, U12>;
type Unit = Fix<W, range!(-1, 1)>;

proved! {
    fn shape(x: Fix<W, range!(-2, 2)>) -> Fix<W> {
        let unit = (x * k!(0.75)).narrow::<Unit>();
        unit * unit
    }
}

fn main() {}
