//! A step as machine arithmetic: the kernel, its width and its shifts.

use super::digits::Sizes;
use super::divisor::Divisor;
use super::elementary;
use super::product::Factors;
use super::target::{Core, NATIVE};
use super::width::Width;
use crate::arith::int_interval::IntInterval;
use crate::arith::layout::Rounding;

/// What a step computes from its operands `a`, `b` and `c`.
#[derive(Clone, Copy, Debug)]
pub enum Kind {
    Copy,
    Add,
    Sub,
    Mul,
    /// `a b`, rounded down or to nearest, as two products that fit the width: one with the lowest `at` bits
    /// of `a`, or with `second` of `b`, and one with the rest. At least those bits are rounded off.
    SplitMul {
        second: bool,
        at: u32,
    },
    /// `a b + c`
    MulAdd,
    Square,
    Neg,
    Abs,
    Min,
    Max,
    Less,
    LessEq,
    Equal,
    And,
    Or,
    Xor,
    Shl,
    Shr,
    /// Of `a`, which may be negative if `signed`, by `b`. With `euclid` it is never negative.
    Remainder {
        signed: bool,
        euclid: bool,
    },
    /// `b` if `a` is nonzero, else `c`.
    Select,
    /// `a`, held between `b` and `c` on the sides that it can pass.
    Saturate {
        below: bool,
        above: bool,
    },
    /// `a`, modulo 2^bits.
    Wrap {
        bits: u32,
    },
    /// From `a` to `b` by the fraction `c`, which has `bits` bits.
    Interpolate {
        bits: u32,
    },
    Div(Division),
    /// Of an operand that has from `bits[0]` to `bits[1]` bits.
    Sqrt {
        bits: [u32; 2],
    },
    Elementary(elementary::Routine),
}

/// How to divide. Each way gives the same quotient.
#[derive(Clone, Copy, Debug)]
pub enum Way {
    /// With the compiler's `/`, in the lowering's width.
    Native,
    Constant(Divisor),
    Words(Sizes),
    Reciprocal(Sizes),
}

#[derive(Clone, Copy, Debug)]
pub struct Division {
    pub way: Way,
    /// Whether the numerator can be negative, and whether the divisor can.
    pub signed: [bool; 2],
}

/// How to compute one step.
#[derive(Clone, Copy, Debug)]
pub struct Lowering {
    pub kind: Kind,
    /// The processor that the way to the result is chosen for.
    pub core: Core,
    pub width: Width,
    /// The widths that the operands are proved to fit.
    pub operands: [Width; 3],
    /// The sizes of the operands of a product.
    pub factors: Factors,
    /// A clamp tests both limits at once and branches, since it seldom acts.
    pub seldom: bool,
    /// How far each operand is shifted left first.
    pub align: [u32; 3],
    /// How far the exact result is shifted right, with rounding, or left.
    pub down: u32,
    pub up: u32,
    pub rounding: Rounding,
}

impl Lowering {
    /// Copies a value, and rounds off `down` bits. `result` is the proved range of the outcome.
    ///
    /// Sums and products may wrap on the way: arithmetic modulo 2^n gives the true number whenever
    /// that number fits. For `Nearest` and `Floor`, the number that is shifted (offset included)
    /// has the result's bits and `down` more. The other modes look at the number before any
    /// offset, which is less than one step below the result.
    pub const fn rounding(result: IntInterval, down: u32, rounding: Rounding) -> Self {
        let reach = match rounding {
            Rounding::NearestEven | Rounding::TowardZero if down > 0 => {
                IntInterval { lo: result.lo.saturating_sub(1), hi: result.hi }
            }
            _ => result,
        };
        let width = Width::holding(reach.bits().saturating_add(down));
        let (operands, factors) = ([Width::I128; 3], Factors::Long);
        Self {
            kind: Kind::Copy,
            core: NATIVE,
            width,
            operands,
            factors,
            seldom: false,
            align: [0; 3],
            down,
            up: 0,
            rounding,
        }
    }

    /// The same for products whose factors have this many bits beside their signs.
    pub const fn of_factors(self, first: u32, second: u32) -> Self {
        let operands = [Width::holding(first), Width::holding(second), Width::I128];
        Self { operands, factors: Factors::of(first, second), ..self }
    }

    /// Whether a sum of products is one for `smlal`.
    pub const fn is_long_mac(&self) -> bool {
        self.core.has_long_mac() && matches!(self.width, Width::I64) && !matches!(self.factors, Factors::Long)
    }

    /// Whether the result is the first operand.
    pub const fn is_identity(&self) -> bool {
        let idle = matches!(self.kind, Kind::Copy | Kind::Saturate { below: false, above: false });
        idle && self.align[0] == 0 && self.down == 0 && self.up == 0
    }
}
