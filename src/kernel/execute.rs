//! Runs the kernel that a lowering names.

use super::elementary::Routine;
use super::lowering::{Kind, Lowering};
use super::{divide, ring, root};

/// Computes one step.
#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
pub const fn execute(lowering: &Lowering, a: i128, b: i128, c: i128) -> i128 {
    let (a, b, c) = (lowering.operands[0].hint(a), lowering.operands[1].hint(b), lowering.operands[2].hint(c));
    match lowering.kind {
        Kind::Div(ref division) => divide::quotient(lowering, division, a, b),
        Kind::Sqrt { bits } => root::root(lowering, bits, a),
        // The same as `run` does. Through it, LLVM unrolls a loop of sines half as far on Cortex-M0.
        Kind::Elementary(Routine::Sin(wave)) => wave.at(lowering.core, a, false),
        Kind::Elementary(Routine::Cos(wave)) => wave.at(lowering.core, a, true),
        Kind::Elementary(routine) => {
            routine.run(lowering.core, lowering.width, a << lowering.align[0], b << lowering.align[1])
        }
        Kind::Copy
        | Kind::Add
        | Kind::Sub
        | Kind::Mul
        | Kind::MulAdd
        | Kind::SplitMul { .. }
        | Kind::Square
        | Kind::Neg
        | Kind::Abs
        | Kind::Min
        | Kind::Max
        | Kind::Less
        | Kind::LessEq
        | Kind::Equal
        | Kind::And
        | Kind::Or
        | Kind::Xor
        | Kind::Shl
        | Kind::Shr
        | Kind::Remainder { .. }
        | Kind::Select
        | Kind::Saturate { .. }
        | Kind::Wrap { .. }
        | Kind::Interpolate { .. } => ring::compute(lowering, a, b, c),
    }
}
