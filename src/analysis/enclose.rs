//! Enclosures of the elementary functions and of interpolated tables.

use super::node::Node;
use super::op::Op;
use crate::arith::layout::Rounding;
use crate::arith::real::{Real, pow2};
use crate::arith::span::{Span, max, min, shift, some};
use crate::kernel::{Lane, arctan, exp, trig};

const UNIT: Real = Real::around(1.0);

/// The sine over an interval of turns: its values at the ends, and any crest between them.
pub const fn sine(turns: Real) -> Real {
    if turns.magnitude() > 1e15 {
        return UNIT;
    }
    let phases = turns.grid(64);
    let (lo, hi) = (phases.lo - 1, phases.hi + 1);
    let (a, b) = (trig::sine62(lo as u64) as i128, trig::sine62(hi as u64) as i128);
    // 16 units are the error of `sine62`.
    let mut values = Real::of(Span { lo: min(a, b) - 16, hi: max(a, b) + 16 }, 62).meet(UNIT);
    if (lo - (1 << 62)) >> 64 != (hi - (1 << 62)) >> 64 {
        values.hi = 1.0;
    }
    if (lo + (1 << 62)) >> 64 != (hi + (1 << 62)) >> 64 {
        values.lo = -1.0;
    }
    values
}

/// Encloses exp(raw / 2^54), for an argument within ±61.
const fn exp_at(raw: i128) -> Real {
    let (m, n) = exp::parts(raw as i64, 54);
    // m < 2^62.5, so a relative 2^-55 is under 256 units.
    Real::of(Span { lo: m as i128 - 256, hi: m as i128 + 256 }, 62).scale(n)
}

const fn exponential(x: Real) -> Real {
    let ends = x.max(Real::point(-60.0)).min(Real::point(60.0)).grid(54);
    Real {
        lo: if x.lo < -60.0 { 0.0 } else { exp_at(ends.lo - 1).lo },
        hi: if x.hi > 60.0 { f64::INFINITY } else { exp_at(ends.hi + 1).hi },
    }
}

/// The values of `Sin`, `Cos` or `Exp`.
pub const fn function(op: &Op, x: Real) -> Real {
    match op {
        Op::Sin { angle } => sine(if *angle { x.scale(-1) } else { x.div(Real::TAU) }),
        Op::Cos { angle } => sine(if *angle { x.scale(-1) } else { x.div(Real::TAU) }.add(Real::point(0.25))),
        _ => exponential(x),
    }
}

/// atan2 over a box of raw values on one grid. A box that does not straddle the negative x axis
/// is seen from the origin between two of its corners, or has the origin, whose angle is 0.
pub const fn atan2(y: Span, x: Span) -> Real {
    if y.lo < 0 && y.hi >= 0 && x.lo < 0 {
        return Real::around(0.5 * Real::TAU.hi);
    }
    let mut angles = if y.contains(0) && x.contains(0) { Span::ZERO } else { Span { lo: i128::MAX, hi: i128::MIN } };
    let mut corner = 0;
    while corner < 4 {
        let (up, across) = (if corner < 2 { y.lo } else { y.hi }, if corner % 2 == 0 { x.lo } else { x.hi });
        angles = angles.hull(Span::point(arctan::atan2(Lane::I128, up, across, 48)));
        corner += 1;
    }
    Real::of(angles, 48).add(Real::around(0.75 * pow2(-48)))
}

/// The interpolated raw entries at `position / 2^p`, times 2^p.
const fn interpolate(table: &[Node], position: i128, p: u32) -> Option<i128> {
    let index = (position >> p) as usize;
    let here = table[index].step.facts.span.lo;
    let base = some!(shift(here, p as i32, Rounding::Floor));
    let part = position - ((index as i128) << p);
    if part == 0 {
        return Some(base);
    }
    let rise = some!(table[index + 1].step.facts.span.lo.checked_sub(here));
    base.checked_add(some!(rise.checked_mul(part)))
}

/// The exact values of a table over positions with `p` fraction bits: those at the ends, and at
/// each entry between them.
pub const fn table(table: &[Node], positions: Span, p: u32) -> Option<Span> {
    let last = some!(shift(table.len() as i128 - 1, p as i32, Rounding::Floor));
    let Span { lo, hi } = positions.clamp(Span { lo: 0, hi: last });
    let mut values = Span::point(some!(interpolate(table, lo, p))).hull(Span::point(some!(interpolate(table, hi, p))));
    let mut index = (lo >> p) as usize + 1;
    while index as i128 <= hi >> p {
        values = values.hull(some!(table[index].step.facts.span.shift(p as i32, Rounding::Floor)));
        index += 1;
    }
    Some(values)
}

/// An interpolated value errs by a weighted mean of the errors of two entries.
pub const fn table_error(table: &[Node]) -> Real {
    let (mut error, mut i) = (Real::ZERO, 0);
    while i < table.len() {
        error = error.hull(table[i].step.facts.error);
        i += 1;
    }
    error
}

/// The slopes of the exact table, which is flat beyond its ends.
pub const fn table_slope(table: &[Node]) -> Real {
    let (mut slope, mut i) = (Real::ZERO, 1);
    while i < table.len() {
        slope = slope.hull(table[i].step.values().sub(table[i - 1].step.values()));
        i += 1;
    }
    let error = table_error(table);
    slope.add(error.sub(error))
}
