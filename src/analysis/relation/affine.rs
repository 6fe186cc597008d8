//! The rules of affine arithmetic (Comba and Stolfi, 1993), beside intervals.
//!
//! Each rule writes its result as `α a + β b` plus an interval. Any floats will do for α and β, so only that
//! interval is rounded with care. A form holds on the runs on which its term is present.

use super::function;
use super::model::{EMPTY, Kind};
use crate::arith::interval::Interval;
use crate::ops::elementary::Elementary;

/// The most variables of a box. Any others stay whole intervals.
pub const SIDES: usize = 10;

pub type Sides = [Interval; SIDES];

/// `centre + Σ slopes[i] u[i] ± rest`, where each `u[i]` is in [-1, 1].
#[derive(Clone, Copy)]
pub struct Form {
    pub slopes: [f64; SIDES],
    pub centre: f64,
    pub rest: f64,
    /// The sum of the slopes' sizes.
    pub mass: f64,
    /// It is empty if the term is absent.
    pub range: Interval,
}

/// Covers the few roundings of a sum of positive floats, and that of a coefficient.
const UP: f64 = 1.0 + 1e-14;
const ROUNDING: f64 = 2e-15;

/// A float in an interval, and a bound on its distance from the ends.
pub const fn ball(range: Interval) -> (f64, f64) {
    let centre = 0.5 * (range.lo + range.hi);
    if centre.abs() < 1e200 { (centre, (range.hi - centre).max(centre - range.lo) * UP) } else { (0.0, f64::INFINITY) }
}

impl Form {
    pub const ABSENT: Self = Self { slopes: [0.0; SIDES], centre: 0.0, rest: 0.0, mass: 0.0, range: EMPTY };

    pub const fn of(range: Interval) -> Self {
        let (centre, rest) = ball(range);
        Self { centre, rest, range, ..Self::ABSENT }
    }

    /// `α a + β b + more`, in `count` variables. It is known to be in `range`.
    pub const fn sum(count: usize, (alpha, a): (f64, &Self), (beta, b): (f64, &Self), more: Interval, range: Interval) -> Self {
        let (mut slopes, mut mass, mut i) = ([0.0; SIDES], 0.0, 0);
        while i < count {
            let slope = alpha * a.slopes[i] + beta * b.slopes[i];
            slopes[i] = slope;
            mass += if slope < 0.0 { -slope } else { slope };
            i += 1;
        }
        let (middle, x, y) = (0.5 * (more.lo + more.hi), alpha * a.centre, beta * b.centre);
        let (alpha, beta, centre) = (alpha.abs(), beta.abs(), x + y + middle);
        let size = alpha * a.mass + beta * b.mass + x.abs() + y.abs() + middle.abs();
        let rest = (alpha * a.rest + beta * b.rest + 0.5 * (more.hi - more.lo) + size * ROUNDING) * UP + 1e-300;
        // This also turns away what is not a number.
        if (rest < 0.5 * (range.hi - range.lo) || rest < 0.25 * mass) && rest < 1e200 {
            let reach = (mass + rest + centre.abs() * ROUNDING) * UP;
            let (lo, hi) = (centre - reach, centre + reach);
            let range = Interval { lo: if lo > range.lo { lo } else { range.lo }, hi: if hi < range.hi { hi } else { range.hi } };
            Self { slopes, centre, rest, mass: mass * UP, range }
        } else {
            Self::of(range)
        }
    }

    /// Whether the linear part alone can pass each end of a range.
    pub const fn can_leave(&self, range: Interval) -> [bool; 2] {
        [self.centre - self.mass - self.rest < range.lo, self.centre + self.mass + self.rest > range.hi]
    }

    pub const fn is_absent(&self) -> bool {
        self.range.lo > self.range.hi
    }
}

/// The values of a term of one or two operands, by intervals.
pub const fn image(kind: Kind, a: Interval, b: Interval) -> Interval {
    match kind {
        Kind::Add => a.add(b),
        Kind::Sub => a.sub(b),
        Kind::Mul => a.mul(b),
        Kind::Square => a.square(),
        Kind::Div => a.div(b),
        Kind::Sqrt => a.sqrt(),
        Kind::Abs => a.abs(),
        Kind::Min => a.min(b),
        Kind::Max => a.max(b),
        Kind::Function(function) => function::image(function, a, b),
        Kind::Free | Kind::Fixed | Kind::Same | Kind::Test | Kind::Given | Kind::Either => a,
    }
}

/// A slope and an interval for `max(x, 0)`. A convex function is below its chord, and this one is not below `α x`.
const fn ramp(x: Interval) -> (f64, Interval) {
    if x.lo >= 0.0 || x.hi <= 0.0 {
        return (if x.lo >= 0.0 { 1.0 } else { 0.0 }, Interval::ZERO);
    }
    // A multiple of 1/1024, so that 1 - α and 2 α - 1 are exact.
    let alpha = (1024.0 * x.hi / (x.hi - x.lo)) as u32 as f64 / 1024.0;
    (alpha, Interval { lo: 0.0, hi: (-alpha * x.lo).max((1.0 - alpha) * x.hi) * UP })
}

/// Taylor's formula about the middle of `x`, where the function has the `values` and its second derivative is `curvature`.
const fn taylor(function: Elementary, x: Interval, values: Interval) -> (f64, Interval) {
    let (middle, radius) = ball(x);
    let (at, curvature) = (Interval::point(middle), function::curvature(function, x, values));
    let bend = curvature.mul(Interval { lo: 0.0, hi: 0.5 * radius * radius * UP });
    if radius < 1e100 && bend.hi - bend.lo < values.hi - values.lo {
        let value = function::image(function, at, at);
        let slope = function::slopes(function, at, at, value)[0];
        let (alpha, doubt) = ball(slope);
        (alpha, value.sub(at.mul(Interval::point(alpha))).add(bend).add(Interval::around(doubt * radius * UP)))
    } else {
        (0.0, values)
    }
}

/// `values` is the term's image, and `range` what is known of its value.
pub const fn linearise(count: usize, kind: Kind, a: &Form, b: &Form, noise: Interval, [values, range]: [Interval; 2]) -> Form {
    let (alpha, beta, more) = match kind {
        Kind::Add => (1.0, 1.0, Interval::ZERO),
        Kind::Sub => (1.0, -1.0, Interval::ZERO),
        // a b = y a + x b - x y + (a - x) (b - y)
        Kind::Mul | Kind::Square => {
            let ((x, r), (y, s)) = (ball(a.range), ball(b.range));
            let (product, cross, square) = (x * y, r * s * UP, matches!(kind, Kind::Square));
            let slack = (product.abs() + cross) * ROUNDING + 1e-300;
            (y, x, Interval { lo: -product - slack - if square { 0.0 } else { cross }, hi: cross - product + slack })
        }
        // a / b = q + (a - q b) / b, in whose numerator the parts that move together cancel.
        Kind::Div => {
            let q = a.centre / b.centre;
            if !(q.is_finite() && (b.range.lo > 0.0 || b.range.hi < 0.0)) {
                return Form::of(range);
            }
            let numerator = Form::sum(count, (1.0, a), (-q, b), Interval::ZERO, a.range.sub(b.range.mul(Interval::point(q))));
            let (reciprocal, q) = (b.range.recip(), Interval::point(q).add(noise));
            let ((alpha, doubt), range) = (ball(reciprocal), range.meet(numerator.range.mul(reciprocal).add(q)));
            let more = q.add(Interval::around(doubt * numerator.range.magnitude() * UP + 1e-300));
            return Form::sum(count, (alpha, &numerator), (0.0, &numerator), more, range);
        }
        // With s = √a and any c > 0, s = (a + c²) / 2c - (s - c)² / 2c.
        Kind::Sqrt if a.range.lo >= 0.0 && values.hi > 1e-100 && values.hi < 1e100 => {
            let alpha = 1.0 / (values.lo + values.hi);
            let c = Interval::point(2.0 * alpha).recip();
            (alpha, 0.0, c.scale(-1).sub(values.sub(c).square().mul(Interval::point(alpha))))
        }
        Kind::Abs => {
            let (alpha, more) = ramp(a.range);
            (2.0 * alpha - 1.0, 0.0, more.scale(1))
        }
        // max(a, b) = b + max(a - b, 0), and min(a, b) = a - max(a - b, 0).
        Kind::Min | Kind::Max => {
            let (alpha, more) = ramp(Form::sum(count, (1.0, a), (-1.0, b), Interval::ZERO, a.range.sub(b.range)).range);
            if matches!(kind, Kind::Max) { (alpha, 1.0 - alpha, more) } else { (1.0 - alpha, alpha, more.neg()) }
        }
        // The mean value theorem.
        Kind::Function(Elementary::Atan2) => {
            let ([s, t, _], (y, r), (x, q)) = (Elementary::Atan2.derivative(a.range, b.range), ball(a.range), ball(b.range));
            if !(s.is_bounded() && t.is_bounded() && r + q < 1e100) {
                return Form::of(range);
            }
            let ((alpha, one), (beta, other), y, x) = (ball(s), ball(t), Interval::point(y), Interval::point(x));
            let at = function::image(Elementary::Atan2, y, x).sub(y.mul(Interval::point(alpha))).sub(x.mul(Interval::point(beta)));
            (alpha, beta, at.add(Interval::around((one * r + other * q) * UP)))
        }
        Kind::Function(function) => {
            let (alpha, more) = taylor(function, a.range, values);
            (alpha, 0.0, more)
        }
        Kind::Sqrt => return Form::of(range),
        Kind::Free | Kind::Fixed | Kind::Same | Kind::Test | Kind::Given | Kind::Either => (1.0, 0.0, Interval::ZERO),
    };
    Form::sum(count, (alpha, a), (beta, b), if noise.is_zero() { more } else { more.add(noise) }, range)
}
