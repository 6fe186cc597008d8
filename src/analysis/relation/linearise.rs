//! The interval and the affine form of each kind of term.
//!
//! Each rule writes its result as `α a + β b` plus an interval. Any floats will do for α and β, so only that
//! interval is rounded with care.

use super::affine::{Form, ROUNDING, UP, ball, size};
use super::function;
use super::model::Kind;
use crate::arith::interval::Interval;
use crate::ops::elementary::Elementary;

/// The values of a sum or a product, more quickly than [`Interval`] has them. It takes the others as they come.
pub const fn quick_image(kind: Kind, a: Interval, b: Interval) -> Interval {
    let (lo, hi) = match kind {
        Kind::Add => (a.lo + b.lo, a.hi + b.hi),
        Kind::Sub => (a.lo - b.hi, a.hi - b.lo),
        Kind::Mul | Kind::Square if a.lo >= 0.0 && b.lo >= 0.0 => (a.lo * b.lo, a.hi * b.hi),
        Kind::Square if a.hi <= 0.0 => (a.hi * a.hi, a.lo * a.lo),
        Kind::Square => (0.0, if a.hi > -a.lo { a.hi * a.hi } else { a.lo * a.lo }),
        Kind::Mul if b.lo >= 0.0 => (a.lo * b.hi, a.hi * if a.hi > 0.0 { b.hi } else { b.lo }),
        Kind::Mul if a.lo >= 0.0 => (b.lo * a.hi, b.hi * if b.hi > 0.0 { a.hi } else { a.lo }),
        Kind::Mul if a.hi <= 0.0 && b.hi <= 0.0 => (a.hi * b.hi, a.lo * b.lo),
        Kind::Mul => {
            let (one, other, low, high) = (a.lo * b.hi, a.hi * b.lo, a.lo * b.lo, a.hi * b.hi);
            if one + other + low + high < 1e300 {
                (if one < other { one } else { other }, if low > high { low } else { high })
            } else {
                (f64::NAN, 0.0)
            }
        }
        Kind::Div | Kind::Sqrt | Kind::Abs | Kind::Min | Kind::Max | Kind::Function(_) => return image(kind, a, b),
        Kind::Free | Kind::Fixed | Kind::Same | Kind::Test | Kind::Given | Kind::Either => return a,
    };
    if hi - lo < 1e300 && lo * lo > 1e-300 && hi * hi > 1e-300 {
        // Each end was rounded once, and is far from underflow.
        let (down, up) = (1.0 - 2.0 * f64::EPSILON, 1.0 + 2.0 * f64::EPSILON);
        Interval { lo: lo * if lo > 0.0 { down } else { up }, hi: hi * if hi > 0.0 { up } else { down } }
    } else if hi - lo < 1e300
        && lo == 0.0
        && hi > 1e-150
        && (matches!(kind, Kind::Square) || (a.lo == 0.0 || b.lo == 0.0) && a.lo >= 0.0 && b.lo >= 0.0)
    {
        Interval { lo, hi: hi * (1.0 + 2.0 * f64::EPSILON) }
    } else {
        image(kind, a, b)
    }
}

/// The values of a term of one or two operands, by intervals.
const fn image(kind: Kind, a: Interval, b: Interval) -> Interval {
    match kind {
        Kind::Add => a.add(b),
        Kind::Sub => a.sub(b),
        Kind::Mul => a.mul(b),
        Kind::Square => a.square(),
        Kind::Div => quick_image(Kind::Mul, a, b.recip()),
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
    let bend = curvature.mul(Interval { lo: 0.0, hi: 0.5 * radius * radius * UP + 1e-300 });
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
pub const fn linearise(
    count: usize,
    kind: Kind,
    a: &Form,
    b: &Form,
    noise: Interval,
    [values, range]: [Interval; 2],
) -> Form {
    let (alpha, beta, more) = match kind {
        Kind::Add => (1.0, 1.0, Interval::ZERO),
        Kind::Sub => (1.0, -1.0, Interval::ZERO),
        // a b = y a + x b - x y + (a - x) (b - y)
        Kind::Mul | Kind::Square => {
            let ((x, r), (y, s)) = (ball(a.range), ball(b.range));
            let (product, cross, square) = (x * y, r * s * UP, matches!(kind, Kind::Square));
            let slack = (size!(product) + cross) * ROUNDING + 1e-300;
            (y, x, Interval { lo: -product - slack - if square { 0.0 } else { cross }, hi: cross - product + slack })
        }
        // a / b = q + (a - q b) / b, in whose numerator the parts that move together cancel.
        Kind::Div => {
            let q = a.centre / b.centre;
            if !(q.is_finite() && (b.range.lo > 0.0 || b.range.hi < 0.0)) {
                return Form::of(range);
            }
            let numerator = Form::sum(
                count,
                (1.0, a),
                (-q, b),
                Interval::ZERO,
                quick_image(Kind::Sub, a.range, quick_image(Kind::Mul, b.range, Interval { lo: q, hi: q })),
            );
            let (reciprocal, q) = (b.range.recip(), quick_image(Kind::Add, Interval { lo: q, hi: q }, noise));
            let range = range.meet(quick_image(Kind::Add, quick_image(Kind::Mul, numerator.range, reciprocal), q));
            let (alpha, doubt) = ball(reciprocal);
            let more = quick_image(Kind::Add, q, Interval::around(doubt * numerator.range.magnitude() * UP + 1e-300));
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
            let ([s, t, _], (y, r), (x, q)) =
                (Elementary::Atan2.derivative(a.range, b.range), ball(a.range), ball(b.range));
            if !(s.is_bounded() && t.is_bounded() && r + q < 1e100) {
                return Form::of(range);
            }
            let ((alpha, one), (beta, other), y, x) = (ball(s), ball(t), Interval::point(y), Interval::point(x));
            let at = function::image(Elementary::Atan2, y, x)
                .sub(y.mul(Interval::point(alpha)))
                .sub(x.mul(Interval::point(beta)));
            (alpha, beta, at.add(Interval::around((one * r + other * q) * UP)))
        }
        Kind::Function(function) => {
            let (alpha, more) = taylor(function, a.range, values);
            (alpha, 0.0, more)
        }
        Kind::Sqrt | Kind::Either => return Form::of(range),
        Kind::Test | Kind::Given => return a.within(range),
        Kind::Free | Kind::Fixed | Kind::Same => (1.0, 0.0, Interval::ZERO),
    };
    Form::sum(
        count,
        (alpha, a),
        (beta, b),
        if noise.lo == 0.0 && noise.hi == 0.0 { more } else { quick_image(Kind::Add, more, noise) },
        range,
    )
}
