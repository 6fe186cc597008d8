//! The fraction bits of an exact result, and those of the first pass, which gives each value about 62 bits.

use super::analysis::Analysis;
use crate::arith::dyadic::exponent;
use crate::arith::int_interval::IntInterval;
use crate::arith::interval::{Interval, pow2};
use crate::ops::elementary::Elementary;
use crate::ops::op::Op;
use crate::trace::paths::WHOLE;

/// More bits than any format has.
pub const ENDLESS: i32 = 1000;

pub const fn most(a: i32, b: i32) -> i32 {
    if a > b { a } else { b }
}

pub const fn least(a: i32, b: i32) -> i32 {
    if a < b { a } else { b }
}

/// The fraction bits of an exact result, from those of the operands; and whether they are no more than those.
const fn exact_bits(op: &Op, a: i32, b: i32) -> (i32, bool) {
    match op {
        Op::Near(near) if let Some(bits) = near.exact_bits() => (bits as i32, false),
        Op::Mul | Op::Square => (a + b, false),
        Op::Add | Op::Sub | Op::Neg | Op::Abs | Op::Min | Op::Max | Op::Scale(_) | Op::Unwrap | Op::Discrete(_) => {
            (most(a, b), true)
        }
        Op::Near(_) | Op::Div | Op::Sqrt | Op::Elementary(_) | Op::Lookup(_) | Op::Pi { .. } | Op::Const(_) => {
            (ENDLESS, false)
        }
        Op::Input(..) | Op::Opaque(_) | Op::Narrow(_) | Op::Saturate(_) | Op::Store(_) => (ENDLESS, false),
        Op::Wrap | Op::Compare(_) | Op::Select => (ENDLESS, false),
    }
}

/// The same for a step. A quotient by a power of two is exact too.
pub const fn exact_bits_of(analysis: &Analysis, at: usize, a: i32, b: i32) -> (i32, bool) {
    let step = &analysis.trace.steps[at];
    if let (Op::Div, Op::Near(divisor)) = (&step.op, &analysis.trace.steps[step.args[1]].op)
        && let Some((n, d)) = divisor.fraction()
        && n % d == 0
        && (n / d).unsigned_abs().is_power_of_two()
    {
        return (a + (n / d).trailing_zeros() as i32, false);
    }
    exact_bits(&step.op, a, b)
}

/// The least e with x < 2^e. Zero needs no more bits than one does.
pub const fn magnitude_of(x: f64) -> i32 {
    if x < 1e-200 { 0 } else { exponent(x) }
}

/// The most fraction bits for a value below 2^size: two such values have a product that fits 128 bits.
pub const fn ceiling(op: &Op, size: i32) -> i32 {
    let bits = least(62 - size, least(most(72, 42 - size), 120));
    most(
        0,
        if let Op::Elementary(function) = op {
            least(bits, if matches!(function, Elementary::Exp) { least(48, 47 - size) } else { 48 })
        } else {
            bits
        },
    )
}

/// The real values of a step that are nearest to zero, as a positive number.
pub const fn nearest(analysis: &Analysis, at: usize) -> f64 {
    let least = analysis.known[at].now.least();
    Interval::of(IntInterval::point(if least == 0 { 1 } else { least }), analysis.trace.steps[at].facts.layout.p).lo
}

/// The fraction bits of a step in the first pass.
pub const fn generous(analysis: &Analysis, at: usize) -> u32 {
    let (op, [a, b, _]) = (&analysis.trace.steps[at].op, analysis.trace.steps[at].args);
    let (x, y) = (analysis.facts(a), analysis.facts(b));
    // Only the exponent matters, so a bit too many is no harm.
    let (left, right) = (x.span.bits() as i32 - x.layout.p as i32, y.span.bits() as i32 - y.layout.p as i32);
    let size = if let Op::Near(near) = op {
        near.estimate()
    } else if let Op::Add | Op::Sub = op {
        pow2(most(left, right))
    } else if let Op::Mul | Op::Square = op {
        pow2(left + right - 1)
    } else if let Op::Div = op {
        x.values().magnitude() / nearest(analysis, b)
    } else if let Op::Sqrt = op {
        x.values().abs().sqrt().hi
    } else if let Op::Elementary(Elementary::Ln) = op {
        100.0
    } else {
        op.image(WHOLE, x.values(), y.values()).magnitude()
    };
    let bits =
        least(exact_bits_of(analysis, at, x.layout.p as i32, y.layout.p as i32).0, ceiling(op, magnitude_of(size)));
    most(bits, if matches!(op, Op::Sqrt) { x.layout.p.div_ceil(2) as i32 } else { 0 }) as u32
}
