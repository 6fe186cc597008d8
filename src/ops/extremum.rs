//! The absolute value, and the lesser or greater of two values.

use super::about::{About, Algebra, Growth, Notation, Precondition};
use super::facts::{Facts, Gains, Operands, carried};
use super::lower::{aligning, holding, modular};
use super::rounding::{Unrounded, aligned};
use crate::arith::int_interval::{IntInterval, max, min, some};
use crate::arith::interval::Interval;
use crate::arith::layout::Layout;
use crate::kernel::{Kind, Lowering};

#[derive(Clone, Copy)]
pub enum Extremum {
    Abs,
    Min,
    Max,
}

impl Extremum {
    pub const fn about(self) -> About {
        let (name, growth) = match self {
            Self::Abs => ("abs", Growth::Carry),
            Self::Min => ("min", Growth::Hull),
            Self::Max => ("max", Growth::Hull),
        };
        About { notation: Notation::Method(name), algebra: Algebra::Continuous { cost: 1 }, growth }
    }

    pub const fn precondition(self, _: Operands) -> Option<Precondition> {
        None
    }

    /// The lesser and the greater rise with each operand.
    pub const fn enclose(self, layout: Layout, [a, b, _]: Operands) -> Option<Facts> {
        let exact = match self {
            Self::Abs => Unrounded { span: some!(a.span.abs()), ..Unrounded::of(a) },
            Self::Min => {
                let (x, y) = some!(aligned(a, b));
                x.with(y, IntInterval { lo: min(x.span.lo, y.span.lo), hi: min(x.span.hi, y.span.hi) })
            }
            Self::Max => {
                let (x, y) = some!(aligned(a, b));
                x.with(y, IntInterval { lo: max(x.span.lo, y.span.lo), hi: max(x.span.hi, y.span.hi) })
            }
        };
        exact.round(layout)
    }

    pub const fn image(self, _: Layout, a: Interval, b: Interval) -> Interval {
        match self {
            Self::Abs => a.abs(),
            Self::Min => a.min(b),
            Self::Max => a.max(b),
        }
    }

    /// Across a kink, a difference quotient lies between the slopes of the two sides.
    pub const fn derivative(self, a: Interval, b: Interval) -> Gains {
        match self {
            Self::Abs => {
                let (lo, hi) =
                    (if a.lo >= 0.0 { 1.0 } else { -1.0 }, if a.hi <= 0.0 && a.lo < 0.0 { -1.0 } else { 1.0 });
                [Interval { lo, hi }, Interval::ZERO, Interval::ZERO]
            }
            Self::Min | Self::Max if a.hi > b.lo && b.hi > a.lo => {
                [Interval { lo: 0.0, hi: 1.0 }, Interval { lo: 0.0, hi: 1.0 }, Interval::ZERO]
            }
            Self::Min | Self::Max if (a.hi <= b.lo) == matches!(self, Self::Min) => {
                [Interval::ONE, Interval::ZERO, Interval::ZERO]
            }
            Self::Min | Self::Max => [Interval::ZERO, Interval::ONE, Interval::ZERO],
        }
    }

    pub const fn gains(self, [a, b, _]: Operands) -> Gains {
        self.derivative(a.spread(), b.spread())
    }

    pub const fn error(self, operands: Operands) -> Interval {
        let linear = carried(self.gains(operands), operands);
        match self {
            Self::Abs => linear,
            // Adding the same amount to both operands adds it to the result.
            Self::Min | Self::Max => linear.meet(operands[0].error.hull(operands[1].error)),
        }
    }

    pub const fn lower(self, result: &Facts, operands: Operands) -> Option<Lowering> {
        let [a, b, _] = operands;
        let kind = match self {
            Self::Abs => {
                return Some(holding(modular(Kind::Abs, a.layout.p as i32, result, operands), some!(a.span.abs())));
            }
            Self::Min => Kind::Min,
            Self::Max => Kind::Max,
        };
        let (x, y) = some!(aligned(a, b));
        Some(holding(aligning(kind, 0, result, operands), x.span.hull(y.span)))
    }
}
