//! The places where a false proof could hide, as `docs/soundness.md` lists them. What must not
//! compile is in `ui-tests`.

use crate::oracle::{Declared, dyadic, value};
use num_rational::BigRational;
use surefix::prelude::*;
use surefix::study::Algorithm;
use surefix::{Bound, Layout};

type W = Word<U3, U4>;
type X = Fix<W, range!(-2, 2)>;

fn difference<A: Bound>(a: Fix<W, A>, b: Fix<W, A>) -> Fix<W, impl Bound> {
    a - b
}

proved! {
    fn identity(a: X, b: X) -> (Fix<W>, Fix<W>, Fix<W>, Fix<W>) {
        (a - a, a - b, a * a, a * b)
    }

    /// Two values with one type, since each has lost its history.
    fn one_type(a: X, b: X) -> (Fix<W>, Fix<W>) {
        let (u, v): (X, X) = (a.narrow(), b.narrow());
        ((u + a) - (v + a), u * v)
    }

    /// Two choices with one type, made by different conditions.
    fn two_choices(a: X, b: X) -> Fix<W> {
        select(a < b, a, b) - select(b < a, a, b)
    }

    fn negated(a: X) -> X {
        -a
    }

    /// The inner call marks its own first input, which is not ours.
    fn nested(a: X) -> Fix<W> {
        a - negated(a.narrow())
    }

    fn tenth(a: X) -> Fix<W, range!(-1, 1, error = 0.1)> {
        k!(0.1) * a
    }

    fn after_a_call(a: X) -> Fix<W> {
        tenth((k!(0.3) * a).narrow())
    }

    #[allow(deprecated, reason = "the error is gross on purpose")]
    fn given_a_budget(a: Fix<W, range!(-1, 1, error = 0.25)>) -> Fix<W> {
        k!(2) * a
    }

    fn choices(a: X) -> (X, X, X) {
        let one = X::new(k!(1));
        (select(a.above(k!(0)), k!(1), k!(-1)), select((k!(0.3) * a).above(k!(0)), k!(1), k!(-1)), a.min(one))
    }
}

#[test]
fn two_values_of_one_type_are_not_one_value() {
    let ranges = [0, 1, 2, 3].map(|i| identity::PROOF.result(i).range());
    assert_eq!(ranges, [(0.0, 0.0), (-4.0, 4.0), (0.0, 4.0), (-4.0, 4.0)]);
    assert_eq!(identity(X::MIN, X::MAX).3.to_f64(), -4.0);
    assert_eq!([0, 1].map(|i| one_type::PROOF.result(i).range()), [(-4.0, 4.0); 2]);
    assert_eq!(one_type(X::MIN, X::MAX).0.to_f64(), -4.0);
    assert_eq!((two_choices::PROOF.range(), two_choices(X::MIN, X::MAX).to_f64()), ((-4.0, 4.0), -4.0));
    assert_eq!((nested::PROOF.range(), nested(X::MAX).to_f64()), ((-4.0, 4.0), 4.0));
    assert_eq!(difference(X::MIN, X::MAX).to_f64(), -4.0);
}

#[test]
fn lost_history_and_flipped_choices_have_unknown_error() {
    assert_eq!([one_type::PROOF, two_choices::PROOF, nested::PROOF].map(|proof| proof.error()), [None; 3]);
    // The callee's budget says nothing of the error in its argument.
    assert_eq!((after_a_call::PROOF.error(), after_a_call(X::MAX).to_f64()), (None, 0.0625));
    assert_eq!((given_a_budget::PROOF.error(), given_a_budget(Fix::MAX).to_f64()), (Some(0.5), 2.0));
    assert_eq!([0, 1, 2].map(|i| choices::PROOF.result(i).error()), [Some(0.0), None, None]);
    let (exact, flipped, _) = choices(X::of(1));
    assert_eq!((exact.to_f64(), flipped.to_f64()), (1.0, -1.0));
}

/// The same analysis as the compiler's, in this test's own build profile.
#[test]
fn the_analysis_does_not_wrap() {
    let refusal = |q, p, shift: i8| {
        let algorithm = Algorithm::build("f", Layout::word(q, p), |b| [(b.any("a") * b.any("b")).scale(shift)]);
        algorithm.unwrap().check().unwrap_err().to_string()
    };
    // 2^64 2^64 is zero modulo 2^128.
    assert!(refusal(64, 0, 0).contains("needs an intermediate too wide"));
    assert!(refusal(0, 127, 0).contains("needs an intermediate too wide"));
    let shifted = Algorithm::build("f", Layout::word(127, 0), |b| [b.input("a", 0, 4).scale(126)]).unwrap();
    assert!(shifted.check().unwrap_err().to_string().contains("needs an intermediate too wide"));
    let sum = Algorithm::build("f", Layout::word(127, 0), |b| [b.any("a") + b.any("b")]).unwrap();
    assert!(!sum.is_safe());
}

#[test]
fn machine_intermediates_have_room() {
    type Q31 = Fix<Word<U0, U31>>;
    // The rounding offset, the full product, and the three ways to negate the least value.
    assert_eq!(Q31::MAX.narrow::<Fix<Word<U1, U6>>>().to_f64(), 1.0);
    assert_eq!(Fix::<Word<U0, U127>>::MAX.narrow::<Fix<Word<U1, U6>>>().to_f64(), 1.0);
    assert_eq!((Q31::MIN.wide() * Q31::MIN).to_f64(), 1.0);
    assert_eq!((Q31::MIN * k!(0.5)).to_f64(), -0.5);
    assert_eq!([(-Q31::MIN.wide()).to_f64(), Q31::MIN.wide().abs().to_f64()], [1.0; 2]);
    assert_eq!((Fix::<Word<U31, U0>>::MIN.wide() / k!(-1)).to_raw(), 1 << 31);
    assert_eq!((Fix::<Word<U63, U0>>::MIN.wide() / Fix::<Word<U1, U0>, range!(-2, -1)>::MAX).to_raw(), 1 << 63);
}

#[test]
fn constructors_and_proofs_snap_a_range_alike() {
    type Odd = Fix<W, range!(-0.3, 0.36)>;
    proved! {
        fn same(x: Odd) -> Odd {
            x
        }
    }
    let ends = (-0.25, 0.3125);
    assert_eq!((same::PROOF.range(), (same(Odd::MIN).to_f64(), same(Odd::MAX).to_f64())), (ends, ends));
    // Both ends would round outward.
    for (lo, hi) in [
        (Odd::new(k!(-0.3)), Odd::new(k!(0.36))),
        (Odd::try_from_f64(-0.3).unwrap(), Odd::try_from_f64(0.36).unwrap()),
        ("-0.3".parse().unwrap(), "0.36".parse().unwrap()),
        (Odd::saturating_from_raw(-5), Odd::saturating_from_raw(6)),
        (X::MIN.saturate(), X::MAX.saturate()),
    ] {
        assert_eq!((lo.to_f64(), hi.to_f64()), ends);
    }
    assert!(Odd::try_from_raw(-5).is_err() && Odd::try_from_raw(6).is_err());
}

/// A float has 53 bits, and these ends have more.
#[test]
fn floats_accept_nothing_by_rounding() {
    type Long = Word<U2, U61>;
    proved! {
        fn hump(x: Fix<Long, range!(0, 1)>) -> (Fix<Long>, Fix<Long>) {
            (x * (k!(1) - x), x / k!(3))
        }
    }
    let (peak, third) = (hump(Fix::new(k!(0.5))).0, hump(Fix::MAX).1);
    let top = |i| BigRational::from_float(hump::PROOF.result(i).range().1).unwrap();
    assert!(value(peak) <= top(0) && top(0) < value(peak) + dyadic(1, 40));
    assert!(value(third) < top(1) && third.to_f64() < hump::PROOF.result(1).range().1);
    hump::PROOF.verify();

    // One step short of the peak, which no float tells from the peak.
    let short = |top: &str| {
        let hump = Algorithm::build("hump", Layout::of::<Long>(), |b| {
            let x = b.input("x", 0, 1);
            [(x * (b.constant(1) - x)).within(0, top)]
        });
        hump.unwrap().is_safe()
    };
    assert_eq!([short("0.2499999999999999999"), short("0.2500000001")], [false, true]);
}
