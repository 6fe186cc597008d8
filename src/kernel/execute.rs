//! Runs the kernel that a lowering names.

use super::lowering::{Kind, Lowering};
use super::{arctan, divide, exp, ring};

/// Computes one step.
#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
pub const fn execute(lowering: &Lowering, a: i128, b: i128, c: i128) -> i128 {
    let (a, b, c) = (lowering.operands[0].hint(a), lowering.operands[1].hint(b), lowering.operands[2].hint(c));
    match lowering.kind {
        Kind::Div | Kind::DivBy(_) => divide::quotient(lowering, a, b),
        Kind::Sqrt => divide::root(lowering, a),
        Kind::Sin(wave) => wave.at(a, false),
        Kind::Cos(wave) => wave.at(a, true),
        Kind::Exp { p, short } => exp::exp(a, p, short),
        Kind::Atan2 { p } => arctan::atan2(lowering.width, a << lowering.align[0], b << lowering.align[1], p),
        _ => ring::compute(lowering, a, b, c),
    }
}
