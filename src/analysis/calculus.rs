//! The operations as real functions: their values and slopes over intervals.

use super::enclose;
use super::op::Op;
use super::step::Step;
use crate::arith::real::{Real, pow2};
use crate::arith::span::Span;

const MINUS_ONE: Real = Real::point(-1.0);
const PART: Real = Real { lo: 0.0, hi: 1.0 };

/// Whether [`value`] knows the operation. Searches treat any other step as a free variable.
pub const fn is_continuous(op: &Op) -> bool {
    !matches!(op, Op::Less | Op::LessEq | Op::Select | Op::Atan2 | Op::Lookup(_) | Op::Wrap) && op.arity() > 0
}

/// Encloses the operation's real result.
pub const fn value(step: &Step, a: Real, b: Real) -> Real {
    match &step.op {
        Op::Add => a.add(b),
        Op::Sub => a.sub(b),
        Op::Mul => a.mul(b),
        Op::Square => a.square(),
        Op::Div => a.div(b),
        Op::Neg => a.neg(),
        Op::Abs => a.abs(),
        Op::Min => a.min(b),
        Op::Max => a.max(b),
        Op::Scale(by) => a.scale(*by),
        Op::Narrow(_) | Op::Unwrap => a,
        Op::Saturate(limits) => {
            let (ends, p) = (limits.span, step.layout.p);
            let (lo, hi) = (Span::point(ends.lo), Span::point(ends.hi));
            a.max(Real::of(lo, p)).min(Real::of(hi, p))
        }
        Op::Sqrt => a.sqrt(),
        Op::Sin { .. } | Op::Cos { .. } | Op::Exp => enclose::function(&step.op, a),
        _ => Real::ALL,
    }
}

/// Intervals `[s, t]` such that between any two points of the box `a × b`, the operation changes
/// by `s Δa + t Δb`. They are unbounded where the operation can jump.
pub const fn slopes(op: &Op, a: Real, b: Real) -> [Real; 2] {
    let only = match op {
        Op::Add => return [Real::ONE, Real::ONE],
        Op::Sub => return [Real::ONE, MINUS_ONE],
        Op::Mul => return [b, a],
        // Across a pole the quotient jumps, against the sign of its slope.
        Op::Div if b.lo > 0.0 || b.hi < 0.0 => {
            let reciprocal = b.recip();
            return [reciprocal, a.mul(reciprocal.square()).neg()];
        }
        Op::Min | Op::Max if a.hi > b.lo && b.hi > a.lo => return [PART, PART],
        Op::Min | Op::Max if (a.hi <= b.lo) == matches!(op, Op::Min) => Real::ONE,
        Op::Min | Op::Max => return [Real::ZERO, Real::ONE],
        Op::Less | Op::LessEq if a.hi < b.lo || b.hi < a.lo => Real::ZERO,
        Op::Atan2 if a.lo > 0.0 || a.hi < 0.0 || b.lo > 0.0 => {
            let reciprocal = a.square().add(b.square()).recip();
            return [b.mul(reciprocal), a.mul(reciprocal).neg()];
        }
        Op::Square => a.scale(1),
        Op::Neg => MINUS_ONE,
        Op::Abs => {
            Real { lo: if a.lo >= 0.0 { 1.0 } else { -1.0 }, hi: if a.hi <= 0.0 && a.lo < 0.0 { -1.0 } else { 1.0 } }
        }
        Op::Scale(by) => Real::point(pow2(*by)),
        // The exact value of an angle is the one of its readings that is nearest to ours.
        Op::Narrow(_) | Op::Wrap => Real::ONE,
        Op::Unwrap if a.lo >= -1.0 && a.hi < 1.0 => Real::ONE,
        Op::Saturate(_) => PART,
        Op::Sqrt if a.lo > 0.0 => a.sqrt().scale(1).recip(),
        Op::Sqrt => Real { lo: 0.0, hi: f64::INFINITY },
        Op::Sin { angle } | Op::Cos { angle } => {
            let slope = match op {
                Op::Sin { .. } => enclose::function(&Op::Cos { angle: *angle }, a),
                _ => enclose::function(&Op::Sin { angle: *angle }, a).neg(),
            };
            if *angle { slope.mul(Real::TAU).scale(-1) } else { slope }
        }
        Op::Exp => enclose::function(op, a),
        Op::Lookup(table) => enclose::table_slope(table),
        _ => return [Real::ALL, Real::ALL],
    };
    [only, Real::ZERO]
}
