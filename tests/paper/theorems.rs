//! The paper's theorems on `sfp`, as `docs/paper.md` corrects them.
//!
//! Each is checked on every case of the small formats, and on random cases of large ones.

#![allow(non_snake_case)]

use crate::model::*;
use crate::random::MODES;
use num_traits::{Signed, Zero};
use proptest::collection::vec;
use proptest::prelude::*;
use surefix::Layout;
use surefix::exact::{Fp, Sfp};

#[test]
fn SfpToRatToSfpId() {
    fn holds(w: &Sfp, format: Layout) {
        let a = w.to_rational().unwrap();
        let positive_zero = Sfp::new(w.is_negative() && !a.is_zero(), w.fraction().clone(), w.integer().clone());
        assert_eq!(sfp(&a, format), positive_zero);
    }
    for format in small_formats(8) {
        patterns(format).for_each(|w| holds(&w, format));
    }
    proptest!(seeded(500), |(negative: bool, fraction in vec(any::<bool>(), 0..200), integer in vec(any::<bool>(), 0..200))| {
        let format = Layout::word(integer.len() as u32, fraction.len() as u32);
        holds(&Sfp::new(negative, Fp::new(fraction), Fp::new(integer)), format);
    });
}

#[test]
fn RatToSfpToRatError() {
    /// The error, in units of δ. The premise is exact: without it, the result is dirty.
    fn error(a: &Q, format: Layout) -> Q {
        let back = sfp(a, format).to_rational();
        assert_eq!(back.is_some(), fits(a, format), "{a} in {format}");
        back.map_or(Q::zero(), |back| (back - a).abs() / delta(format))
    }
    for format in small_formats(6).filter(|format| format.integer_bits() + format.fraction_bits() > 0) {
        assert_eq!(rationals(format, 12).iter().map(|a| error(a, format)).max(), Some(ratio(1, 2)), "{format}");
    }
    proptest!(seeded(500), |(format in large_format(), a in unit(), near_the_end: bool)| {
        let a = if near_the_end { top(format) - a.abs() * delta(format) } else { a * top(format) };
        prop_assert!(error(&a, format) <= ratio(1, 2));
    });
}

#[test]
fn SfpPlusError() {
    /// The error in units of δ, or zero if the result is dirty.
    fn error(a1: &Q, a2: &Q, format: Layout) -> Q {
        let (sum, exact) = (sfp(a1, format).plus(&sfp(a2, format)).to_rational(), a1 + a2);
        let premise = fits(a1, format) && fits(a2, format) && exact.abs() < top(format) - delta(format);
        assert!(sum.is_some() || !premise, "{a1} + {a2} is dirty in {format}");
        sum.map_or(Q::zero(), |sum| (sum - exact).abs() / delta(format))
    }
    for format in small_formats(3).filter(|format| format.integer_bits() + format.fraction_bits() > 1) {
        let all = rationals(format, 4);
        let worst = all.iter().flat_map(|a1| all.iter().map(move |a2| error(a1, a2, format))).max();
        assert_eq!(worst, Some(ratio(1, 1)), "{format}");
    }
    proptest!(seeded(500), |(format in large_format(), a1 in unit(), a2 in unit())| {
        prop_assert!(error(&(a1 * top(format)), &(a2 * top(format)), format) <= ratio(1, 1));
    });
}

#[test]
fn SfpTimesError() {
    /// The error as a part of the bound, or zero if the result is dirty.
    fn part(a1: &Q, a2: &Q, format: Layout) -> Q {
        let (half, exact) = (delta(format) / ratio(2, 1), a1 * a2);
        let bound = (a1.abs() + a2.abs() + &half) * &half + rounding_error(format);
        let product = sfp(a1, format).times(&sfp(a2, format), format.rounding()).to_rational();
        let premise = fits(a1, format) && fits(a2, format) && exact.abs() + &bound < top(format);
        assert!(product.is_some() || !premise, "{a1} * {a2} is dirty in {format}");
        product.map_or(Q::zero(), |product| (product - exact).abs() / bound)
    }
    for mode in MODES {
        let mut worst = Q::zero();
        for format in small_formats(3).map(|format| format.with_rounding(mode)) {
            let all = rationals(format, 2);
            worst = all.iter().flat_map(|a1| all.iter().map(move |a2| part(a1, a2, format))).fold(worst, Q::max);
        }
        assert!(ratio(3, 5) < worst && worst <= ratio(1, 1), "{mode:?}: {worst}");
    }
    proptest!(seeded(300), |(format in large_format(), a1 in unit(), a2 in unit(), share in 0..100u32)| {
        let scale = two_to(share % format.integer_bits());
        prop_assert!(part(&(a1 * &scale), &(a2 * top(format) / scale), format) <= ratio(1, 1));
    });
}

#[test]
fn only_limiting_makes_dirt_and_dirt_spreads() {
    let stream = |n: u32| Fp::new((0..4).map(|i| n >> i & 1 == 1));
    let value = |v: &Fp| v.bits().iter().rev().fold(0, |n, bit| 2 * n + u32::from(*bit));
    let dirty = stream(15).limit(3);
    for (a, b) in (0..16).flat_map(|a| (0..16).map(move |b| (a, b))) {
        for (result, exact) in [(stream(a).plus(&stream(b)), a + b), (stream(a).times(&stream(b)), a * b)] {
            assert_eq!((value(&result), result.is_clean()), (exact, true));
            assert_eq!((value(&result.limit(4)), result.limit(4).is_clean()), (exact % 16, exact < 16));
        }
        let v = stream(a);
        assert!([v.plus(&dirty), dirty.plus(&v), v.times(&dirty), dirty.times(&v)].iter().all(|v| !v.is_clean()));
    }
}
