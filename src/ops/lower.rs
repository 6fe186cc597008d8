//! What the operations share in choosing a kernel. Ranges choose only the width of the integers,
//! never the result's bits.

use super::facts::{Facts, Operands};
use crate::arith::int_interval::IntInterval;
use crate::arith::layout::{Layout, Rounding};
use crate::kernel::{Kind, Lowering, Width};

/// Stands in for a step that has a fault, and so never runs.
pub const NEVER: Lowering = Lowering::rounding(IntInterval::ZERO, 0, Rounding::Floor);

/// A kernel that chooses its own widths, and is told those of its operands.
pub const fn call(kind: Kind, [a, b, c]: Operands) -> Lowering {
    let operands = [Width::holding(a.span.bits()), Width::holding(b.span.bits()), Width::holding(c.span.bits())];
    Lowering { kind, operands, ..NEVER }
}

/// Rounds a number with `p` fraction bits into a format, where it is proved to lie in `result`.
pub const fn rescale(p: i32, layout: Layout, result: IntInterval) -> Lowering {
    let by = layout.p as i32 - p;
    let lowering = Lowering::rounding(result, if by < 0 { by.unsigned_abs() } else { 0 }, layout.rounding);
    Lowering { up: if by > 0 { by as u32 } else { 0 }, ..lowering }
}

/// A kernel whose exact result has `p` fraction bits, and is then rounded to `result`.
///
/// Only the result decides the width. Operands may wrap on the way, since arithmetic modulo 2^n
/// gives the true number whenever that number fits.
pub const fn modular(kind: Kind, p: i32, result: &Facts, operands: Operands) -> Lowering {
    Lowering { kind, operands: call(kind, operands).operands, ..rescale(p, result.layout, result.span) }
}

/// As [`modular`], after two operands, from `first` on, are shifted to the finer of their grids.
pub const fn aligning(kind: Kind, first: usize, result: &Facts, operands: Operands) -> Lowering {
    let (a, b) = (operands[first].layout.p, operands[first + 1].layout.p);
    let p = if a > b { a } else { b };
    let mut lowering = modular(kind, p as i32, result, operands);
    (lowering.align[first], lowering.align[first + 1]) = (p - a, p - b);
    lowering
}

/// Widens a lowering for numbers that are compared, and so must not wrap.
pub const fn holding(mut lowering: Lowering, compared: IntInterval) -> Lowering {
    let width = Width::holding(compared.bits());
    if width as u8 > lowering.width as u8 {
        lowering.width = width;
    }
    lowering
}
