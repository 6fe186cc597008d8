//! A constant keeps its own format, and is compared as it was written.

use surefix::prelude::*;

type W = Word<U3, U12>;
type Counts = Fix<Word<U12, U0>, range!(0, 4095)>;
type Rate = Fix<Word<U7, U8>, range!(0, 100)>;

constants! {
    const PERIOD = 1e-4, Word<U0, U31>;
    const VREF = 3.3, Word<U15, U48>;
    const FULL = 4095;
}

#[test]
fn arithmetic_on_a_constant_keeps_its_format() {
    let rate = Rate::MAX;
    assert_eq!((-PERIOD * rate).to_raw(), -3); // -0.01 is -2.56 units
    assert_eq!((k!(10) * PERIOD * rate).to_raw(), 26);
    assert_eq!((PERIOD * k!(10) * rate).to_raw(), 26);
    assert_eq!(((PERIOD + PERIOD) / k!(0.2) * rate).to_raw(), 26);
    assert_eq!((-(-PERIOD) * k!(1000, Word<U10, U0>) * rate).to_raw(), 2560);
    assert_eq!((-PERIOD * Fix::<Word<U7, U8, Floor>, range!(0, 100)>::MAX).to_raw(), -3);
    assert!(((-PERIOD * rate.wide()).to_f64() + 0.01).abs() < 1e-7);
    let rates = Vector::<Word<U7, U8>, U2, range!(0, 100)>::try_from_f64([100.0, 50.0]).unwrap();
    assert_eq!((k!(10) * PERIOD * rates).as_raw(), [26, 13]);
}

#[test]
fn plain_constants_still_meet_in_the_format_of_the_variable() {
    assert_eq!((k!(1) / k!(3) * Rate::MAX).to_f64(), 33.203125);
}

#[test]
fn the_leading_coefficient_keeps_its_format() {
    assert_eq!(Rate::MAX.polyval(k!([1e-3, 0, 0], Word<U0, U31>)).to_f64(), 26.0 / 256.0 * 100.0);
    assert_eq!(Rate::MAX.polyval(k!([0.5], Word<U0, U31>)).to_f64(), 0.5);
}

proved! {
    fn choose(on: bool) -> Fix<W> {
        select(on, k!(-0.6), k!(0))
    }

    fn choose_whole(on: bool) -> Fix<W> {
        select(on, k!(5), k!(0.25))
    }

    // Each follows the help of a warning or an error in `ui-tests`.
    fn volts(counts: Counts) -> Fix<W> {
        counts.wide() * k!(3.3, Word<U2, U29>) / k!(4095)
    }

    fn volts_by_name(counts: Counts) -> Fix<W> {
        counts.wide() * (VREF / FULL)
    }

}

#[test]
fn a_choice_between_plain_constants_keeps_their_values() {
    assert_eq!([true, false].map(|on| choose(on).to_raw()), [-2458, 0]);
    assert_eq!([true, false].map(|on| choose_whole(on).to_f64()), [5.0, 0.25]);
}

#[test]
fn an_adc_reading_in_volts() {
    let half = Counts::try_from_int(2048).unwrap();
    assert_eq!([volts(half).to_raw(), volts_by_name(half).to_raw()], [6760; 2]); // 1.6504
}

#[test]
fn a_divisor_of_either_sign_keeps_it() {
    type Stick = Fix<Word<U7, U8>, range!(-1, 1)>;
    let (a, b) = (Stick::MAX, Stick::new(k!(-0.5)));
    assert_eq!(select(b.below(k!(0)), a / b.min(k!(-0.01)), a / b.max(k!(0.01))).to_f64(), -2.0);
}

#[test]
fn a_comparison_is_with_the_constant_as_written() {
    macro_rules! check {
        ($($constant:expr => $value:expr),*) => {$(
            for raw in -130..130 {
                let (x, c) = (Fix::<Word<U7, U8>>::try_from_raw(raw).unwrap(), $constant);
                let real = x.to_f64();
                let wanted = [real < $value, real <= $value, real == $value, real >= $value, real > $value];
                assert_eq!([x < c, x <= c, x == c, x >= c, x > c], wanted, "{x}");
                assert_eq!([c > x, c >= x, c == x, c <= x, c < x], wanted, "{x}");
                assert_eq!(x.partial_cmp(&c), real.partial_cmp(&$value));
                let chosen = [select(x.below(c), k!(1), k!(0)).to_f64(), select(x.above(c), k!(1), k!(0)).to_f64()];
                assert_eq!(chosen, [wanted[0], wanted[4]].map(f64::from), "{x}");
            }
        )*};
    }
    check!(k!(0.01) => 0.01, k!(-0.01) => -0.01, k!(0.009) => 0.009, k!(0.25) => 0.25, k!(1 / 3) => 1.0 / 3.0);
    check!(k!(1) / k!(3) => 1.0 / 3.0, k!(1.5) / k!(3) => 0.5, -k!(0.3) => -0.3, k!(0.3, Word<U0, U15>) => 0.3);
}
