use surefix::prelude::*;

type Unit = Fix<Word<U1, U14>, range!(-1, 1)>;

proved! {
    fn half(x: Unit) -> Unit {
        k!(0,5) * x
    }
}

fn main() {}
