//! The enclosures of values and slopes, against the floats of the standard library.

use super::build::*;
use super::std::vec::Vec;
use crate::analysis::polynomial::Polynomials;
use crate::analysis::{bernstein, refine};
use crate::arith::int_interval::IntInterval;
use crate::arith::interval::Interval;
use crate::arith::layout::Layout;
use crate::ops::elementary::Elementary::*;
use crate::ops::op::Op;
use crate::ops::{convert, elementary};
use crate::tree::flatten::WHOLE;
use core::f64::consts::{PI, TAU};

const ANY: Layout = Layout::word(0, 0);

fn intervals(points: &[f64]) -> Vec<Interval> {
    points.iter().enumerate().flat_map(|(i, &lo)| points[i..].iter().map(move |&hi| Interval { lo, hi })).collect()
}

fn samples(x: Interval, count: u32) -> impl Iterator<Item = f64> + Clone {
    (0..=count).map(move |i| x.lo + (x.hi - x.lo) * f64::from(i) / f64::from(count))
}

fn has(x: Interval, value: f64, slack: f64) -> bool {
    x.lo - slack <= value && value <= x.hi + slack
}

#[test]
fn derivatives_span_every_pair_of_points() {
    type Function = fn(f64, f64) -> f64;
    let functions: [(Op, Function); 16] = [
        (Op::Mul, |a, b| a * b),
        (Op::Div, |a, b| a / b),
        (Op::Min, f64::min),
        (Op::Max, f64::max),
        (Op::LESS, |a, b| f64::from(a < b)),
        (Op::LESS_OR_EQUAL, |a, b| f64::from(a <= b)),
        (Op::Elementary(Atan2), f64::atan2),
        (Op::Square, |a, _| a * a),
        (Op::Neg, |a, _| -a),
        (Op::Abs, |a, _| a.abs()),
        (Op::Sqrt, |a, _| a.max(0.0).sqrt()),
        (Op::Elementary(Exp), |a, _| a.exp()),
        (Op::Elementary(SinPi), |a, _| (PI * a).sin()),
        (Op::Elementary(Cos), |a, _| a.cos()),
        (Op::Unwrap, |a, _| (a + 1.0).rem_euclid(2.0) - 1.0),
        (Op::Scale(-2), |a, _| a / 4.0),
    ];
    let (sides, mut total, mut unbounded) = (intervals(&[-1.5, -1.0, 0.0, 0.5, 1.0]), 0.0, 0);
    for (op, f) in functions {
        for (&a, &b) in
            sides.iter().flat_map(|a| sides[..if op.arity() == 2 { 15 } else { 1 }].iter().map(move |b| (a, b)))
        {
            let [s, t, _] = op.derivative(a, b);
            let points = samples(a, 2).flat_map(|x| samples(b, 1).map(move |y| (x, y)));
            let points: Vec<_> = points.filter(|(x, y)| f(*x, *y).is_finite()).collect();
            for &(x, y) in &points {
                let exact = matches!(op, Op::Unwrap);
                assert!(exact || has(op.image(ANY, a, b), f(x, y), 1e-12), "{op:?} {a:?} {b:?}");
                for &(u, v) in &points {
                    let change = s.mul(Interval::point(u - x)).add(t.mul(Interval::point(v - y)));
                    assert!(has(change, f(u, v) - f(x, y), 1e-12), "{op:?} {a:?} {b:?}");
                }
            }
            match s.hi - s.lo + (t.hi - t.lo) {
                width if width.is_finite() => total += width,
                _ => unbounded += 1,
            }
        }
    }
    assert_eq!(super::std::format!("{total:.6} {unbounded}"), "1433.649001 574");
}

#[test]
fn the_sine_is_enclosed_closely() {
    for turns in intervals(&[-1.3, -0.76, -0.26, -0.24, 0.0, 0.1, 0.24, 0.26, 0.6, 0.74, 0.76, 1.2]) {
        let (values, crests) = (elementary::sine(turns), (-6..6).map(|quarter| f64::from(quarter) / 4.0));
        let points = crests.filter(|x| has(turns, *x, 0.0)).chain([turns.lo, turns.hi]);
        let seen = points.map(|x| Interval::point((TAU * x).sin())).reduce(Interval::hull).unwrap();
        assert!((values.lo - seen.lo).abs() < 1e-14 && (values.hi - seen.hi).abs() < 1e-14, "{turns:?}");
    }
    // The margin for the kernel's error shows where the floats are finest.
    let zero = elementary::sine(Interval::ZERO).grid(62);
    assert!(zero.lo <= -16 && zero.hi >= 16 && zero.within(IntInterval { lo: -32, hi: 32 }), "{zero:?}");
    assert_eq!(
        [1e16, f64::INFINITY].map(|x| elementary::sine(Interval { lo: 1e16, hi: x })),
        [Interval::around(1.0); 2]
    );
}

#[test]
fn the_exponential_is_enclosed_closely() {
    for x in intervals(&[-700.0, -60.0, -3.3, 0.0, 0.4, 17.0, 60.0, 700.0]) {
        let (values, lo, hi) = (Exp.image(ANY, x, x), x.lo.exp(), x.hi.exp());
        assert!(values.lo <= lo && hi <= values.hi, "{x:?}");
        assert!(x.lo.abs() > 60.0 || values.lo > lo * (1.0 - 1e-14), "{x:?}");
        assert!(x.hi.abs() > 60.0 || values.hi < hi * (1.0 + 1e-14), "{x:?}");
    }
}

#[test]
fn the_logarithm_is_enclosed_closely() {
    for x in intervals(&[1e-300, 0.3, 1.0, 1.0 + 1e-9, 1.99, 2.0, 7e11, 1e300]) {
        let (values, lo, hi) = (Ln.image(ANY, x, x), x.lo.ln(), x.hi.ln());
        assert!(values.lo <= lo && hi <= values.hi, "{x:?}");
        assert!(lo - values.lo < 1e-15 * lo.abs() + 1e-17 && values.hi - hi < 1e-15 * hi.abs() + 1e-17, "{x:?}");
    }
    assert_eq!(Ln.image(ANY, Interval { lo: -1.0, hi: f64::INFINITY }, Interval::ZERO), Interval::ALL);
}

#[test]
fn atan2_is_enclosed_closely() {
    let sides = intervals(&[-3.0, -1.0, 0.0, 1.0, 2.0]);
    for (y, x) in sides.iter().flat_map(|y| sides.iter().map(move |x| (y.grid(0), x.grid(0)))) {
        let angles =
            (y.lo..=y.hi).flat_map(|y| (x.lo..=x.hi).map(move |x| Interval::point((y as f64).atan2(x as f64))));
        let (values, seen) = (elementary::atan2(y, x), angles.reduce(Interval::hull).unwrap());
        assert!(values.lo <= seen.lo && seen.hi <= values.hi, "{y:?} {x:?}");
        let lowest = if y.lo < 0 && y.hi >= 0 && x.lo < 0 { -PI } else { seen.lo };
        assert!(values.lo > lowest - 1e-14 && values.hi < seen.hi + 1e-14, "{y:?} {x:?}");
    }
}

#[test]
fn wrapping_keeps_a_range_that_does_not_cross_the_seam() {
    for span in intervals(&[-13.0, -5.0, -4.0, 0.0, 3.0, 4.0, 8.0, 11.0, 12.0]).iter().map(|x| x.grid(0)) {
        let seen =
            (span.lo..=span.hi).map(|raw| IntInterval::point((raw + 4).rem_euclid(8) - 4)).reduce(IntInterval::hull);
        assert_eq!(Some(convert::wrapped(span, Layout::word(0, 2))), seen);
    }
}

#[test]
fn the_slope_of_a_table_is_that_of_its_entries_as_written() {
    let slope = table(Layout::word(3, 2), &[0.1 + 0.25, 1.9, 1.1]).derivative(Interval::ALL, Interval::ALL)[0];
    assert!(slope.lo <= -0.8 && slope.lo > -1.3 && slope.hi >= 1.55 && slope.hi < 2.0, "{slope:?}");
}

/// The six-hump camel function, whose extremes here are -1.0316 and 5.8610.
#[test]
fn halving_brings_the_bernstein_bound_near_the_extremes() {
    let [x, y] = inputs(Layout::word(7, 40), [(-1.9, 1.9), (-1.1, 1.1)]);
    let (xx, yy) = (x * x, y * y);
    let camel = (4.0 - 2.1 * xx + xx * xx / 3.0) * xx + x * y + (4.0 * yy - 4.0) * yy;
    let (mut steps, mut polynomials) = (flatten(camel, WHOLE), Polynomials::new());
    let root = steps.len() - 1;
    refine::expand(&mut steps, root, &mut polynomials);
    let Interval { lo, hi } = bernstein::bound(&polynomials, root);
    assert!((-1.05..-1.03162).contains(&lo) && (5.86095..5.87).contains(&hi), "{lo} {hi}");
}
