//! The elementary functions in floats, which the const evaluator runs much faster than the kernels.
//!
//! Each is a Taylor series that is cut off below 10^-16, after a reduction of its argument. It has under forty
//! roundings, of numbers no larger than four times its scale. So [`SLACK`] covers its error five times over.

use crate::arith::interval::{Interval, floor, pow2, root};
use crate::ops::elementary::Elementary;
use crate::ops::facts::{Facts, Gains};
use core::f64::consts::{FRAC_PI_2, LN_2, PI, TAU};

const SLACK: f64 = 1e-13;

/// The sine of some turns.
const fn sine(turns: f64) -> f64 {
    // These differences are exact.
    let t = turns - floor(turns + 0.5);
    let x = TAU * if t.abs() > 0.25 { 0.5f64.copysign(t) - t } else { t };
    let s = x * x;
    let high = 1.0 - s / 156.0 * (1.0 - s / 210.0 * (1.0 - s / 272.0 * (1.0 - s / 342.0 * (1.0 - s / 420.0))));
    x * (1.0 - s / 6.0 * (1.0 - s / 20.0 * (1.0 - s / 42.0 * (1.0 - s / 72.0 * (1.0 - s / 110.0 * high)))))
}

/// The values at the ends, and any crest between them.
const fn wave(turns: Interval) -> Interval {
    if !(turns.hi - turns.lo < 1.0 && turns.magnitude() < 1e9) {
        return Interval::around(1.0);
    }
    let a = sine(turns.lo);
    // The slope is at most 2π.
    let (b, slack) = if turns.hi - turns.lo < 1e-14 { (a, 2.0 * SLACK) } else { (sine(turns.hi), SLACK) };
    let (lo, hi) = (turns.lo - 1e-6, turns.hi + 1e-6);
    Interval {
        lo: if floor(lo + 0.25) != floor(hi + 0.25) { -1.0 } else { a.min(b) - slack },
        hi: if floor(lo - 0.25) != floor(hi - 0.25) { 1.0 } else { a.max(b) + slack },
    }
}

/// For an argument within ±80, where the reduction errs by under 2 * 10^-14.
const fn exp(x: f64) -> f64 {
    let n = floor(x / LN_2 + 0.5);
    let r = x - n * LN_2;
    let high = 1.0 + r / 9.0 * (1.0 + r / 10.0 * (1.0 + r / 11.0 * (1.0 + r / 12.0 * (1.0 + r / 13.0))));
    let middle = 1.0 + r / 5.0 * (1.0 + r / 6.0 * (1.0 + r / 7.0 * (1.0 + r / 8.0 * high)));
    (1.0 + r * (1.0 + r / 2.0 * (1.0 + r / 3.0 * (1.0 + r / 4.0 * middle)))) * pow2(n as i32)
}

const fn exponential(x: Interval) -> Interval {
    let low = exp(x.lo.max(-80.0).min(80.0));
    let high = if x.lo == x.hi { low } else { exp(x.hi.max(-80.0).min(80.0)) };
    Interval {
        lo: if x.lo < -80.0 { 0.0 } else { low * (1.0 - SLACK) },
        hi: if x.hi > 80.0 { f64::INFINITY } else { high * (1.0 + SLACK) },
    }
}

/// Three halvings of the angle leave a tangent below 0.1.
const fn arctangent(x: f64) -> f64 {
    let (mut t, mut i) = (if x.abs() > 1.0 { 1.0 / x } else { x }, 0);
    while i < 3 {
        (t, i) = (t / (1.0 + root(1.0 + t * t)), i + 1);
    }
    let s = t * t;
    let high = 1.0 / 9.0 - s * (1.0 / 11.0 - s * (1.0 / 13.0 - s / 15.0));
    let angle = 8.0 * t * (1.0 - s * (1.0 / 3.0 - s * (0.2 - s * (1.0 / 7.0 - s * high))));
    if x.abs() > 1.0 { FRAC_PI_2.copysign(x) - angle } else { angle }
}

const fn angle(y: Interval, x: Interval) -> Interval {
    let (ratio, from) = match (x.lo > 0.0, y.lo > 0.0, y.hi < 0.0) {
        (true, _, _) => (y.div(x), 0.0),
        (_, true, _) => (x.div(y).neg(), FRAC_PI_2),
        (_, _, true) => (x.div(y).neg(), -FRAC_PI_2),
        (_, _, _) => return Interval::around(PI + SLACK),
    };
    Interval { lo: from + arctangent(ratio.lo) - SLACK, hi: from + arctangent(ratio.hi) + SLACK }
}

/// A wave's turns for each unit of its argument, and those at zero.
const fn phase(function: Elementary) -> Option<(Interval, f64)> {
    const PER_RADIAN: Interval = Interval::TAU.recip();
    match function {
        Elementary::Sin => Some((PER_RADIAN, 0.0)),
        Elementary::Cos => Some((PER_RADIAN, 0.25)),
        Elementary::SinPi => Some((Interval::point(0.5), 0.0)),
        Elementary::CosPi => Some((Interval::point(0.5), 0.25)),
        Elementary::Exp | Elementary::Ln | Elementary::Atan2 => None,
    }
}

pub const fn image(function: Elementary, a: Interval, b: Interval) -> Interval {
    match (phase(function), function) {
        (Some((rate, start)), _) => wave(a.mul(rate).add(Interval::point(start))),
        (None, Elementary::Exp) => exponential(a),
        (None, Elementary::Atan2) => angle(a, b),
        (None, _) => function.image(Facts::NIL.layout, a, b),
    }
}

/// The first derivatives on a box, on which the function has these `values`.
pub const fn slopes(function: Elementary, a: Interval, b: Interval, values: Interval) -> Gains {
    let slope = match (phase(function), function) {
        (Some((rate, start)), _) => wave(a.mul(rate).add(Interval::point(start + 0.25))).mul(rate.mul(Interval::TAU)),
        (None, Elementary::Exp) => values,
        (None, _) => return function.derivative(a, b),
    };
    [slope, Interval::ZERO, Interval::ZERO]
}

/// The second derivative of a function of one operand, likewise.
pub const fn curvature(function: Elementary, a: Interval, values: Interval) -> Interval {
    match (phase(function), function) {
        (Some((rate, _)), _) => values.mul(rate.mul(Interval::TAU).square()).neg(),
        (None, Elementary::Exp) => values,
        (None, _) => a.recip().square().neg(),
    }
}
