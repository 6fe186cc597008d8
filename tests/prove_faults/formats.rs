//! Safe bodies for which formats must be found.

use surefix::prelude::*;

#[test]
fn the_operand_that_never_wins_a_min_or_a_max_keeps_enough_bits() {
    type Unit = fix!(i16, 0, 1);

    #[prove]
    fn limited(x: Unit) -> (Unit, Unit) {
        ((x * -3.0).max(0.0), x.min(1.4))
    }
    assert_eq!(limited(Unit::MAX), (Unit::MIN, Unit::MAX));
}
