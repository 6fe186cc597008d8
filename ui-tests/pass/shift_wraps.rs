use surefix::prelude::*;

type W = Word<U3, U12>;
type X = Fix<W, range!(-2, 2)>;

proved! {
    pub fn shifted(x: X) -> Fix<W> {
        x.shl::<U1>()
    }
}

fn main() {}
