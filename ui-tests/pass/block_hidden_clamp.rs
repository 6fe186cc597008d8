use surefix::prelude::*;

type Unit = Fix<Word<U3, U12>, range!(-1, 1)>;

block! {
    struct Sum(sum: Unit, x: Unit) -> Unit {
        let next = (sum + x).saturate::<Unit>();
        (next, next)
    }
}

fn main() {
    assert!(Sum::from_state(Unit::MAX).try_step(Unit::MAX).is_err());
}
