//! Sums, differences and negation.

use super::about::{About, Algebra, Growth, Notation, Precedence, Precondition};
use super::facts::{Facts, Gains, Operands};
use super::lower::{aligning, modular};
use super::rounding::{Unrounded, aligned};
use crate::arith::int_interval::some;
use crate::arith::interval::Interval;
use crate::arith::layout::Layout;
use crate::kernel::{Kind, Lowering};

#[derive(Clone, Copy)]
pub enum Sum {
    Add,
    Sub,
    Neg,
}

impl Sum {
    pub const fn about(self) -> About {
        let (notation, algebra) = match self {
            Self::Add => (Notation::Infix(Precedence::Sum, "+"), Algebra::Sum { sign: 1.0 }),
            Self::Sub => (Notation::Infix(Precedence::Sum, "-"), Algebra::Sum { sign: -1.0 }),
            Self::Neg => (Notation::Prefix("-"), Algebra::Multiple(-1.0)),
        };
        About { notation, algebra, growth: Growth::Carry }
    }

    pub const fn precondition(self, _: Operands) -> Option<Precondition> {
        None
    }

    /// Each is monotone in each operand, and exact on the finer grid.
    pub const fn enclose(self, layout: Layout, [a, b, _]: Operands) -> Option<Facts> {
        let exact = match self {
            Self::Neg => Unrounded { span: some!(a.span.neg()), ..Unrounded::of(a) },
            Self::Add | Self::Sub => {
                let (x, y) = some!(aligned(a, b));
                x.with(y, some!(if matches!(self, Self::Add) { x.span.add(y.span) } else { x.span.sub(y.span) }))
            }
        };
        exact.round(layout)
    }

    pub const fn image(self, _: Layout, a: Interval, b: Interval) -> Interval {
        match self {
            Self::Add => a.add(b),
            Self::Sub => a.sub(b),
            Self::Neg => a.neg(),
        }
    }

    pub const fn derivative(self, _: Interval, _: Interval) -> Gains {
        match self {
            Self::Add => const { [Interval::ONE, Interval::ONE, Interval::ZERO] },
            Self::Sub => const { [Interval::ONE, Interval::point(-1.0), Interval::ZERO] },
            Self::Neg => const { [Interval::point(-1.0), Interval::ZERO, Interval::ZERO] },
        }
    }

    pub const fn gains(self, _: Operands) -> Gains {
        self.derivative(Interval::ZERO, Interval::ZERO)
    }

    /// A linear function maps the errors as it maps the values.
    pub const fn error(self, [a, b, _]: Operands) -> Interval {
        self.image(a.layout, a.error, b.error)
    }

    pub const fn lower(self, result: &Facts, operands: Operands) -> Option<Lowering> {
        Some(match self {
            Self::Add => aligning(Kind::Add, 0, result, operands),
            Self::Sub => aligning(Kind::Sub, 0, result, operands),
            Self::Neg => modular(Kind::Neg, operands[0].layout.p as i32, result, operands),
        })
    }
}
