//! The absolute value, and the lesser or greater of two values.

use super::about::{About, Algebra, Growth, Notation, Precondition};
use super::facts::{Facts, Gains, Operands, carried};
use super::lowering::{aligning, holding, modular};
use super::rounding::{Unrounded, aligned};
use crate::arith::layout::Layout;
use crate::arith::real::Real;
use crate::arith::span::{Span, max, min, some};
use crate::kernel::{Kind, Plan};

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
                x.with(y, Span { lo: min(x.span.lo, y.span.lo), hi: min(x.span.hi, y.span.hi) })
            }
            Self::Max => {
                let (x, y) = some!(aligned(a, b));
                x.with(y, Span { lo: max(x.span.lo, y.span.lo), hi: max(x.span.hi, y.span.hi) })
            }
        };
        exact.round(layout)
    }

    pub const fn image(self, _: Layout, a: Real, b: Real) -> Real {
        match self {
            Self::Abs => a.abs(),
            Self::Min => a.min(b),
            Self::Max => a.max(b),
        }
    }

    /// Across a kink, a difference quotient lies between the slopes of the two sides.
    pub const fn derivative(self, a: Real, b: Real) -> Gains {
        match self {
            Self::Abs => {
                let (lo, hi) =
                    (if a.lo >= 0.0 { 1.0 } else { -1.0 }, if a.hi <= 0.0 && a.lo < 0.0 { -1.0 } else { 1.0 });
                [Real { lo, hi }, Real::ZERO, Real::ZERO]
            }
            Self::Min | Self::Max if a.hi > b.lo && b.hi > a.lo => {
                [Real { lo: 0.0, hi: 1.0 }, Real { lo: 0.0, hi: 1.0 }, Real::ZERO]
            }
            Self::Min | Self::Max if (a.hi <= b.lo) == matches!(self, Self::Min) => [Real::ONE, Real::ZERO, Real::ZERO],
            Self::Min | Self::Max => [Real::ZERO, Real::ONE, Real::ZERO],
        }
    }

    pub const fn gains(self, [a, b, _]: Operands) -> Gains {
        self.derivative(a.spread(), b.spread())
    }

    pub const fn error(self, operands: Operands) -> Real {
        let linear = carried(self.gains(operands), operands);
        match self {
            Self::Abs => linear,
            // Adding the same amount to both operands adds it to the result.
            Self::Min | Self::Max => linear.meet(operands[0].error.hull(operands[1].error)),
        }
    }

    pub const fn lower(self, result: &Facts, operands: Operands) -> Option<Plan> {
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
