//! Layer 2: the machine arithmetic that ships.
//!
//! A kernel takes a [`Plan`], which the analysis derives from the proved ranges. The plan is a
//! constant and the kernels are inlined, so only the chosen instructions remain. Values travel as
//! `i128` between kernels; those casts fold away too. Nothing here can panic.

#![deny(clippy::arithmetic_side_effects)]

pub mod arctan;
pub mod divide;
pub mod exp;
pub mod product;
pub mod ring;
pub mod target;
pub mod trig;
pub mod unroll;

use crate::arith::layout::Rounding;
use crate::arith::span::Span;
use product::Factors;

/// The machine integer that a step is computed in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lane {
    I32,
    I64,
    I128,
}

impl Lane {
    /// The narrowest lane with `bits` bits beside the sign.
    pub const fn holding(bits: u32) -> Self {
        match bits {
            0..32 => Self::I32,
            32..64 => Self::I64,
            _ => Self::I128,
        }
    }

    /// The identity on a value that fits. It tells the optimiser that a narrow multiply will do.
    #[inline(always)]
    pub const fn hint(self, x: i128) -> i128 {
        match self {
            Self::I32 => x as i32 as i128,
            Self::I64 => x as i64 as i128,
            Self::I128 => x,
        }
    }
}

/// What a step computes from its operands `a`, `b` and `c`.
#[derive(Clone, Copy, Debug)]
pub enum Kind {
    Copy,
    Add,
    Sub,
    Mul,
    /// `a b + c`
    MulAdd,
    Square,
    Neg,
    Abs,
    Min,
    Max,
    Less,
    LessEq,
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
    Div,
    DivBy(divide::Divisor),
    Sqrt,
    Sin(trig::Wave),
    Cos(trig::Wave),
    Exp {
        p: u32,
        short: bool,
    },
    Atan2 {
        p: u32,
    },
}

/// How to compute one step.
#[derive(Clone, Copy, Debug)]
pub struct Plan {
    pub kind: Kind,
    pub lane: Lane,
    /// The lanes that the operands are proved to fit.
    pub operands: [Lane; 3],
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

impl Plan {
    /// Copies a value, and rounds off `down` bits. `result` is the proved range of the outcome.
    ///
    /// Sums and products may wrap on the way: arithmetic modulo 2^n gives the true number whenever
    /// that number fits. For `Nearest` and `Floor`, the number that is shifted (offset included)
    /// has the result's bits and `down` more. The other modes look at the number before any
    /// offset, which is less than one step below the result.
    pub const fn rounding(result: Span, down: u32, rounding: Rounding) -> Self {
        let reach = match rounding {
            Rounding::NearestEven | Rounding::TowardZero if down > 0 => {
                Span { lo: result.lo.saturating_sub(1), hi: result.hi }
            }
            _ => result,
        };
        let lane = Lane::holding(reach.bits().saturating_add(down));
        let (operands, factors) = ([Lane::I128; 3], Factors::Long);
        Self { kind: Kind::Copy, lane, operands, factors, seldom: false, align: [0; 3], down, up: 0, rounding }
    }

    /// The same for products whose factors have this many bits beside their signs.
    pub const fn of_factors(self, first: u32, second: u32) -> Self {
        let operands = [Lane::holding(first), Lane::holding(second), Lane::I128];
        Self { operands, factors: Factors::of(first, second), ..self }
    }

    /// Whether a sum of products is one for `smlal`.
    pub const fn is_long_mac(&self) -> bool {
        target::LONG_MAC && matches!(self.lane, Lane::I64) && !matches!(self.factors, Factors::Long)
    }

    /// Whether the result is the first operand.
    pub const fn is_identity(&self) -> bool {
        let idle = matches!(self.kind, Kind::Copy | Kind::Saturate { below: false, above: false });
        idle && self.align[0] == 0 && self.down == 0 && self.up == 0
    }
}

/// Defines a module `$body` for each lane, with the lane's integers as `Int` and `Uint`.
macro_rules! lanes {
    ($($item:item)*) => {
        mod lane32 { use super::*; type Int = i32; type Uint = u32; $($item)* }
        mod lane64 { use super::*; type Int = i64; type Uint = u64; $($item)* }
        mod lane128 { use super::*; type Int = i128; type Uint = u128; $($item)* }
    };
}
use lanes;

/// Calls the function that [`lanes!`] defined for a lane.
macro_rules! in_lane {
    ($lane:expr, $function:ident $arguments:tt) => {
        match $lane {
            Lane::I32 => lane32::$function $arguments,
            Lane::I64 => lane64::$function $arguments,
            Lane::I128 => lane128::$function $arguments,
        }
    };
}
use in_lane;

/// Computes one step.
#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
pub const fn execute(plan: &Plan, a: i128, b: i128, c: i128) -> i128 {
    let (a, b, c) = (plan.operands[0].hint(a), plan.operands[1].hint(b), plan.operands[2].hint(c));
    match plan.kind {
        Kind::Div | Kind::DivBy(_) => divide::quotient(plan, a, b),
        Kind::Sqrt => divide::root(plan, a),
        Kind::Sin(wave) => wave.at(a, false),
        Kind::Cos(wave) => wave.at(a, true),
        Kind::Exp { p, short } => exp::exp(a, p, short),
        Kind::Atan2 { p } => arctan::atan2(plan.lane, a << plan.align[0], b << plan.align[1], p),
        _ => ring::compute(plan, a, b, c),
    }
}
