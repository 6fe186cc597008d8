//! What the operations share in choosing a kernel. Ranges choose only the width of the integers,
//! never the result's bits.

use super::facts::{Facts, Operands};
use crate::arith::layout::{Layout, Rounding};
use crate::arith::span::Span;
use crate::kernel::{Kind, Lane, Plan};

/// Stands in for a step that has a fault, and so never runs.
pub const NEVER: Plan = Plan::rounding(Span::ZERO, 0, Rounding::Floor);

/// A kernel that chooses its own widths, and is told those of its operands.
pub const fn call(kind: Kind, [a, b, c]: Operands) -> Plan {
    let operands = [Lane::holding(a.span.bits()), Lane::holding(b.span.bits()), Lane::holding(c.span.bits())];
    Plan { kind, operands, ..NEVER }
}

/// Rounds a number with `p` fraction bits into a format, where it is proved to lie in `result`.
pub const fn rescale(p: i32, layout: Layout, result: Span) -> Plan {
    let by = layout.p as i32 - p;
    let plan = Plan::rounding(result, if by < 0 { by.unsigned_abs() } else { 0 }, layout.rounding);
    Plan { up: if by > 0 { by as u32 } else { 0 }, ..plan }
}

/// A kernel whose exact result has `p` fraction bits, and is then rounded to `result`.
///
/// Only the result decides the width. Operands may wrap on the way, since arithmetic modulo 2^n
/// gives the true number whenever that number fits.
pub const fn modular(kind: Kind, p: i32, result: &Facts, operands: Operands) -> Plan {
    Plan { kind, operands: call(kind, operands).operands, ..rescale(p, result.layout, result.span) }
}

/// As [`modular`], after two operands, from `first` on, are shifted to the finer of their grids.
pub const fn aligning(kind: Kind, first: usize, result: &Facts, operands: Operands) -> Plan {
    let (a, b) = (operands[first].layout.p, operands[first + 1].layout.p);
    let p = if a > b { a } else { b };
    let mut plan = modular(kind, p as i32, result, operands);
    (plan.align[first], plan.align[first + 1]) = (p - a, p - b);
    plan
}

/// Widens a plan for numbers that are compared, and so must not wrap.
pub const fn holding(mut plan: Plan, compared: Span) -> Plan {
    let lane = Lane::holding(compared.bits());
    if lane as u8 > plan.lane as u8 {
        plan.lane = lane;
    }
    plan
}
