//! The rule that most operations share: compute exactly in integer intervals, then round once.
//!
//! Every rounding mode is monotone, so the ends of an interval map to the ends. On single values the
//! rules are exact, so they also evaluate an algorithm.

#![deny(clippy::arithmetic_side_effects)]

use super::facts::Facts;
use crate::arith::int_interval::{IntInterval, some};
use crate::arith::interval::{Interval, pow2};
use crate::arith::layout::{Layout, Rounding};

/// Raw values with `p` fraction bits, all multiples of 2^zeros, before any rounding.
#[derive(Clone, Copy)]
pub struct Unrounded {
    pub span: IntInterval,
    pub p: i32,
    pub zeros: u32,
}

impl Unrounded {
    pub const fn of(facts: &Facts) -> Self {
        Self { span: facts.span, p: facts.layout.p as i32, zeros: facts.zeros }
    }

    /// The same values with `p >= self.p` fraction bits.
    pub const fn at(self, p: i32) -> Option<Self> {
        let by = some!(p.checked_sub(self.p));
        let span = some!(self.span.shift(by, Rounding::Floor));
        Some(Self { span, p, zeros: self.zeros.saturating_add(by as u32) })
    }

    /// Values that were computed from these and from `other`'s, on their common grid.
    pub const fn with(self, other: Self, span: IntInterval) -> Self {
        Self { span, p: self.p, zeros: if self.zeros < other.zeros { self.zeros } else { other.zeros } }
    }

    /// Rounds the values into a format, which they may exceed.
    pub const fn round(self, layout: Layout) -> Option<Facts> {
        let by = some!((layout.p as i32).checked_sub(self.p));
        if by.unsigned_abs() > 127 {
            return None;
        }
        let span = some!(self.span.shift(by, layout.rounding));
        let mut facts = Facts::exact(layout, span);
        match self.zeros.checked_add_signed(by) {
            Some(zeros) => facts.zeros = if zeros < 128 { zeros } else { 128 },
            None => {
                let grain = pow2(some!(by.checked_add_unsigned(self.zeros)));
                facts.noise = noise(layout, grain, self.span);
                // A single value has a single rounding error.
                if self.span.lo == self.span.hi
                    && let Some(back) = span.shift(some!(by.checked_neg()), Rounding::Floor)
                    && let Some(error) = back.sub(self.span)
                {
                    facts.noise = Interval::of(error, self.p as u32);
                }
            }
        }
        Some(facts)
    }
}

/// Two operands on the finer of their grids.
pub const fn aligned(a: &Facts, b: &Facts) -> Option<(Unrounded, Unrounded)> {
    let (a, b) = (Unrounded::of(a), Unrounded::of(b));
    if a.p == b.p {
        return Some((a, b));
    }
    let p = if a.p > b.p { a.p } else { b.p };
    Some((some!(a.at(p)), some!(b.at(p))))
}

/// What rounding into a format adds to a number that is a multiple of `grain` units in the last
/// place. `sign` has the signs that the number can have.
pub const fn noise(layout: Layout, grain: f64, sign: IntInterval) -> Interval {
    // 1 - grain and 1/2 - grain are exact, or round away from zero.
    let ulps = match layout.rounding {
        Rounding::Nearest => Interval { lo: grain - 0.5, hi: 0.5 },
        Rounding::NearestEven => Interval::around(0.5),
        Rounding::Floor => Interval { lo: grain - 1.0, hi: 0.0 },
        Rounding::TowardZero => Interval {
            lo: if sign.hi > 0 { grain - 1.0 } else { 0.0 },
            hi: if sign.lo < 0 { 1.0 - grain } else { 0.0 },
        },
    };
    ulps.scale((layout.p as i32).wrapping_neg())
}
