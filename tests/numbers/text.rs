//! Decimal text: `k!`, `range!`, `Display` and `FromStr`.

use crate::oracle::{Declared, Q, ratio, round, value};
use num_bigint::BigInt;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use surefix::prelude::*;
use surefix::{Format, Layout};

type Fine = Word<U15, U112>;

/// Reads plain digits with a point.
fn decimal(text: &str) -> Q {
    let places = text.split_once('.').map_or(0, |(_, fraction)| fraction.len());
    Q::new(text.replace('.', "").parse().unwrap(), BigInt::from(10).pow(places as u32))
}

#[test]
fn constants_never_pass_through_a_float() {
    let constants: [(Fix<Fine>, Q); 9] = [
        (Fix::new(k!(2)), ratio(2, 1)),
        (Fix::new(k!(-0.5)), ratio(-1, 2)),
        (Fix::new(k!(0.1)), ratio(1, 10)),
        (Fix::new(k!(1e-4)), ratio(1, 10_000)),
        (Fix::new(k!(1_000.0)), ratio(1000, 1)),
        (Fix::new(k!(-1 / 6)), ratio(-1, 6)),
        (Fix::new(k!(2.5E+3 / 0.7)), ratio(25_000, 7)),
        (Fix::new(k!(0.99992292212695999)), decimal("0.99992292212695999")),
        (Fix::new(k!(3.1415926535897932384626433832795028842)), decimal("3.1415926535897932384626433832795028842")),
    ];
    for (constant, exact) in constants {
        assert_eq!(constant.to_raw(), round(&exact, Layout::of::<Fine>()), "{exact}");
    }
    type Third = Fix<Fine, range!(-1 / 3, 1e-1)>;
    let floor = Layout::of::<Word<U15, U112, Floor>>();
    assert_eq!(Third::ends(), (-round(&ratio(1, 3), floor), round(&ratio(1, 10), floor)));
}

#[test]
fn constants_round_to_nearest_in_every_mode_and_fold_step_by_step() {
    type X = Fix<Word<U3, U2, Floor>>;
    assert_eq!([X::new(k!(0.375)), X::new(k!(-0.375)), X::new(k!(0.7))].map(X::to_f64), [0.5, -0.5, 0.75]);
    assert_eq!([X::new(k!(2) / k!(3)), X::new(k!(2 / 3)), X::new(-(k!(1) + k!(2)))].map(X::to_f64), [0.5, 0.75, -3.0]);
}

#[test]
fn constants_print_as_they_were_written() {
    assert_eq!(format!("{:?} {:?}", k!(-1e-4), k!([[0.1, 1 / 3], [2, 1_000]])), "-0.0001 [0.1, 1/3, 2, 1000]");
}

fn round_trip<F: Format>(raw: i128) {
    let x = Fix::<F>::of(raw >> (127 - Layout::of::<F>().integer_bits() - Layout::of::<F>().fraction_bits()));
    assert_eq!(decimal(&x.to_string()), value(x));
    assert_eq!(x.to_string().parse::<Fix<F>>().unwrap(), x);
}

/// Holds a parsed number to the rationals.
fn parses<F: Format>(text: &str, exact: &Q) {
    let (lo, hi) = Fix::<F>::ends();
    let raw = (num_traits::Signed::abs(exact) < ratio(1 << 14, 1)).then(|| round(exact, Layout::of::<F>()));
    let wanted = raw.filter(|raw| (lo..=hi).contains(raw) && (*raw != 0 || *exact == ratio(0, 1)));
    assert_eq!(text.parse::<Fix<F>>().ok().map(|x| x.to_raw().into()), wanted, "{text}");
}

#[test]
fn every_digit_is_printed_and_read_back() {
    for raw in [i128::MIN, -1, 0, i128::MAX].into_iter().chain((-128..128).map(|raw| raw << 120)) {
        round_trip::<Word<U3, U4, Floor>>(raw);
        round_trip::<Word<U0, U127>>(raw);
        round_trip::<Word<U127, U0>>(raw);
    }
}

proptest! {
    #![proptest_config(Config { cases: 1000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn wide_values_are_printed_and_read_back(raw: i128) {
        round_trip::<Word<U20, U43, TowardZero>>(raw);
        round_trip::<Fine>(raw);
    }

    #[test]
    fn a_precision_rounds_as_it_does_for_floats(raw: i32, places in 0..24usize) {
        let x = Fix::<Word<U11, U20>>::of((raw >> (places % 4 * 8) << (places % 4 * 8)).into());
        prop_assert_eq!(format!("{x:+012.places$}"), format!("{:+012.places$}", x.to_f64()));
    }

    #[test]
    fn numbers_of_any_length_are_rounded_once(digits in "-?[0-9]{1,2}\\.[0-9]{0,3}(0{0,250}|9{0,250})[0-9]", exp in -6..2i32, over in 1..9i128) {
        let (text, exact) = (format!("{digits}e{exp}/{over}"), decimal(&digits) * ratio(10, 1).pow(exp) / ratio(over, 1));
        parses::<Word<U3, U4>>(&text, &exact);
        parses::<Word<U3, U4, NearestEven>>(&text, &exact);
        parses::<Word<U3, U100, Floor>>(&text, &exact);
        parses::<Word<U3, U28, TowardZero>>(&text, &exact);
    }

    /// Whatever is accepted here and as a float means the same, and nothing panics.
    #[test]
    fn any_text_gives_a_value_or_an_error(text in "[-+0-9._eE/ x∞]{0,10}|[0-9]{1,3}e-?[0-9]{1,12}") {
        match (text.parse::<Fix<Word<U40, U80>>>(), text.parse::<f64>()) {
            (Ok(ours), Ok(float)) => prop_assert!((ours.to_f64() - float).abs() <= 1e-15 * float.abs() + 1e-24),
            (Err(error), Ok(float)) => prop_assert!(!(1e-24..1e12).contains(&float.abs()), "{}", error.to_string()),
            (Ok(_), Err(_)) => prop_assert!(text.contains(['_', '/', ' '])),
            (Err(error), Err(_)) => prop_assert!(!error.to_string().is_empty()),
        }
    }
}

#[test]
fn a_far_digit_breaks_a_tie() {
    let parse = |text: String| text.parse::<Fix<Word<U3, U0, NearestEven>>>().unwrap().to_raw();
    let zeros = "0".repeat(1000);
    assert_eq!([parse(format!("2.5{zeros}")), parse(format!("2.5{zeros}1")), parse(format!("{zeros}3.5"))], [2, 3, 4]);
}

#[test]
fn bad_text_says_what_is_wrong() {
    for (text, error) in [
        ("", "not a number: expected a decimal number"),
        ("NaN", "not a number: expected a decimal number"),
        ("0x10", "not a number: it has a suffix, or is not in base ten"),
        ("1e", "not a number: its exponent has no digits"),
        ("1/0", "not a number: it divides by zero"),
        ("1 2", "not a number: something follows the number"),
        ("3.30001", "3.30001 is outside the range [0, 3.2998]"),
        ("1e999999999999", "inf is outside the range [0, 3.2998]"),
        ("1e-9", "the number is not zero but rounds to zero: the smallest step is 0.00024"),
    ] {
        assert_eq!(text.parse::<Fix<Word<U3, U12>, range!(0, 3.3)>>().unwrap_err().to_string(), error);
    }
}
