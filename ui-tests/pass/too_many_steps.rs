use surefix::prelude::*;
use surefix::typenum::U512;

type W = Word<U10, U5>;
type Samples = Vector<W, U512, range!(-1, 1)>;
type Energy = Fix<W, range!(0, 512)>;

proved! {
    pub fn energy(x: Samples) -> Energy {
        x.dot(x)
    }

    pub fn nothing(energy: Energy) -> Fix<W, range!(0, 0)> {
        energy - energy
    }
}

fn main() {}
