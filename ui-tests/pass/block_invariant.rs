use surefix::prelude::*;

type Unit = Fix<Word<U1, U14>, range!(-1, 1)>;

block! {
    struct Leak(sum: Unit, x: Unit) -> Unit {
        (k!(0.75) * sum + k!(0.25) * x, sum)
    }
}

fn main() {
    assert_eq!(Leak::new().step(Unit::MAX).to_raw(), 0);
}
