//! Finds the real values that often lie half-way between two values of a field, as `(5.0 * s + x) / 6.0` does.
//!
//! The error of an inexact constant would tip each such tie the same way, which is a bias. This only guides the formats.

use crate::arith::interval::{floor, pow2};
use crate::graph::step::Step;
use crate::ops::op::Op;

/// The real values are multiples of 1 / (odd 2^twos).
#[derive(Clone, Copy)]
pub struct Lattice {
    odd: u32,
    twos: i32,
}

/// Where less than one value in so many is a tie, the bias is under a 64th of a unit.
const RARE: u32 = 32;

impl Lattice {
    pub const FINE: Self = Self { odd: RARE, twos: 0 };

    /// That of a number which is a short fraction, or as near to one as an `f32` can be.
    const fn of_number(x: f64) -> Self {
        let mut odd = 1;
        while odd < RARE / 2 {
            let scaled = x * odd as f64 * 4096.0;
            let whole = floor(scaled + 0.5);
            if (scaled - whole).abs() <= 1e-7 * scaled.abs() && scaled.abs() < 1e5 {
                return Self { odd, twos: 12 - (whole as i32 | 1 << 20).trailing_zeros() as i32 };
            }
            odd += 2;
        }
        Self::FINE
    }

    /// That of a step in the first pass, which is `exact` there or has these operands.
    pub const fn of(step: &Step, exact: bool, a: Self, b: Self) -> Self {
        let p = step.facts.layout.p as i32;
        #[expect(clippy::wildcard_enum_match_arm, reason = "any other step is taken to have no ties")]
        match step.op {
            _ if exact => Self { odd: 1, twos: p },
            Op::Near(_) => Self::of_number(step.facts.span.lo as f64 * pow2(-p)),
            Op::Mul if a.odd * b.odd < RARE => Self { odd: a.odd * b.odd, twos: a.twos + b.twos },
            Op::Add | Op::Sub if a.odd == b.odd || a.odd == 1 || b.odd == 1 => Self {
                odd: if a.odd > b.odd { a.odd } else { b.odd },
                twos: if a.twos > b.twos { a.twos } else { b.twos },
            },
            // A limit does not change the values between the limits.
            Op::Min | Op::Max | Op::Select => {
                if b.odd == 1 || (a.odd > 1 && a.odd <= b.odd) {
                    a
                } else {
                    b
                }
            }
            Op::Neg | Op::Abs => a,
            _ => Self::FINE,
        }
    }

    /// Whether it is inexact, and has many ties on the grid with `p` fraction bits.
    pub const fn has_ties(self, p: i32) -> bool {
        self.odd > 1 && self.twos > p && self.twos < p + 5 && self.odd << (self.twos - p) <= RARE
    }
}
