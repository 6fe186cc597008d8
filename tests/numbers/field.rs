//! Faults from public bug reports. Each ends here in the right value; the versions that must be
//! refused are `field_*` in `ui-tests`.

use surefix::prelude::*;

/// idsp 0.23 turned the coefficient 5 into 4 in Q2.29.
#[test]
fn a_coefficient_keeps_its_value() {
    let x = Fix::<Word<U2, U29>, range!(-0.5, 0.5)>::MAX;
    assert_eq!((k!(5.0, Word<U3, U28>) * x).to_f64(), 2.5);
    assert!(Fix::<Word<U2, U29>>::try_from_f64(5.0).is_err());
}

/// speeduino #1539 got -155 for 1000 * 100 / 200 in 16 bits.
#[test]
fn a_percentage_does_not_wrap() {
    type N = Word<U15, U0>;
    proved! {
        fn share(part: Fix<N, range!(0, 1000)>, percent: Fix<N, range!(0, 100)>) -> Fix<N> {
            part.wide() * percent / k!(200)
        }
    }
    assert_eq!(share(Fix::MAX, Fix::MAX).to_raw(), 500);
}

/// In libfixmath #54, the rounding offset overflowed on the greatest Q15.16 value.
#[test]
fn the_greatest_value_rounds_up() {
    let greatest = Fix::<Word<U15, U16>>::MAX;
    assert_eq!((greatest.to_int::<i32>(), greatest.narrow::<Fix<Word<U16, U0>>>().to_raw()), (32768, 32768));
}

/// cnl #550 refused Q11.19 plus Q18.12, as needing 76 bits.
#[test]
fn a_sum_of_two_formats_needs_few_bits() {
    let (a, b) = (Fix::<Word<U11, U19>>::new(k!(30.0)), Fix::<Word<U18, U12>>::new(k!(30.0)));
    let sum: Fix<Wide<U19, U19>, _> = a.wide() + b;
    assert_eq!((sum.to_f64(), size_of_val(&sum)), (60.0, 8));
}
