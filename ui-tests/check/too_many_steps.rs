use surefix::prelude::*;
use surefix::typenum::U512;

type W = Word<U10, U5>;
type Samples = Vector<W, U512, range!(-1, 1)>;

proved! {
    pub fn nothing(x: Samples) -> Fix<W, range!(0, 0)> {
        let energy = x.dot(x);
        energy - energy
    }
}

fn main() {}
