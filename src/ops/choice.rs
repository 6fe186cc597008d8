//! Comparisons, and the choice between two values.

use super::about::{About, Algebra, Growth, Notation, Precedence, Precondition};
use super::facts::{Facts, Gains, Operands, carried};
use super::lower::{aligning, holding, rescale};
use super::rounding::{Unrounded, aligned};
use crate::arith::int_interval::{IntInterval, some};
use crate::arith::interval::Interval;
use crate::arith::layout::Layout;
use crate::kernel::{Kind, Lowering};

/// 1 if the first operand is below the second, else 0.
#[derive(Clone, Copy, Debug)]
pub struct Comparison {
    /// It was written `<=`.
    pub or_equal: bool,
    /// The outcome when the stored values are equal. It differs from `or_equal` if one of them is a
    /// rounded constant, which then is not really equal to the other.
    pub tie: bool,
}

impl Comparison {
    pub const LESS: Self = Self { or_equal: false, tie: false };
    pub const LESS_OR_EQUAL: Self = Self { or_equal: true, tie: true };

    /// The comparison with a constant as it was written, where `left` or `right` is that constant's
    /// rounding error. A constant is stored as the nearest value, so no other value of its grid lies
    /// between the two, and only a tie can come out wrong.
    pub const fn with_constant(self, left: Interval, right: Interval) -> Self {
        let (above, below) = (left.lo > 0.0 || right.hi < 0.0, left.hi < 0.0 || right.lo > 0.0);
        Self { tie: if above == below { self.or_equal } else { above }, ..self }
    }

    pub const fn about(self) -> About {
        let notation = Notation::Infix(Precedence::Comparison, if self.or_equal { "<=" } else { "<" });
        About { notation, algebra: Algebra::Free, growth: Growth::Hull }
    }

    pub const fn precondition(self, _: Operands) -> Option<Precondition> {
        None
    }

    /// It holds always if it holds for the highest and the lowest, and ever if for the reverse.
    pub const fn enclose(self, layout: Layout, [a, b, _]: Operands) -> Option<Facts> {
        let (Unrounded { span: s, .. }, Unrounded { span: t, .. }) = some!(aligned(a, b));
        let (always, ever) = if self.tie { (s.hi <= t.lo, s.lo <= t.hi) } else { (s.hi < t.lo, s.lo < t.hi) };
        Unrounded { span: IntInterval { lo: always as i128, hi: ever as i128 }, p: 0, zeros: 0 }.round(layout)
    }

    pub const fn image(self, _: Layout, _: Interval, _: Interval) -> Interval {
        Interval { lo: 0.0, hi: 1.0 }
    }

    /// It is constant unless its operands can meet, and there it jumps.
    pub const fn derivative(self, a: Interval, b: Interval) -> Gains {
        if a.hi < b.lo || b.hi < a.lo { [Interval::ZERO; 3] } else { [Interval::ALL, Interval::ALL, Interval::ZERO] }
    }

    pub const fn gains(self, [a, b, _]: Operands) -> Gains {
        self.derivative(a.spread(), b.spread())
    }

    pub const fn error(self, operands: Operands) -> Interval {
        carried(self.gains(operands), operands)
    }

    pub const fn lower(self, result: &Facts, operands: Operands) -> Option<Lowering> {
        let (x, y) = some!(aligned(operands[0], operands[1]));
        let Lowering { kind, operands, align, .. } =
            aligning(if self.tie { Kind::LessEq } else { Kind::Less }, 0, result, operands);
        Some(holding(Lowering { kind, operands, align, ..rescale(0, result.layout, result.span) }, x.span.hull(y.span)))
    }
}

/// The second operand if the first is 1, else the third.
#[derive(Clone, Copy)]
pub struct Select;

impl Select {
    pub const fn about(self) -> About {
        About { notation: Notation::Call("select"), algebra: Algebra::Free, growth: Growth::Hull }
    }

    pub const fn precondition(self, _: Operands) -> Option<Precondition> {
        None
    }

    pub const fn enclose(self, layout: Layout, [test, yes, no]: Operands) -> Option<Facts> {
        let (x, y) = some!(aligned(yes, no));
        let span = match test.span {
            IntInterval { lo: 1, .. } => x.span,
            IntInterval { hi: 0, .. } => y.span,
            IntInterval { .. } => x.span.hull(y.span),
        };
        x.with(y, span).round(layout)
    }

    pub const fn image(self, _: Layout, _: Interval, _: Interval) -> Interval {
        Interval::ALL
    }

    /// It jumps with its condition, and follows each side or not.
    pub const fn derivative(self, _: Interval, _: Interval) -> Gains {
        [Interval::ALL, Interval { lo: 0.0, hi: 1.0 }, Interval { lo: 0.0, hi: 1.0 }]
    }

    pub const fn gains(self, _: Operands) -> Gains {
        self.derivative(Interval::ALL, Interval::ALL)
    }

    /// If the condition is not exact, rounding could flip the choice.
    pub const fn error(self, [test, yes, no]: Operands) -> Interval {
        if test.error.is_zero() { yes.error.hull(no.error) } else { Interval::ALL }
    }

    pub const fn lower(self, result: &Facts, operands: Operands) -> Option<Lowering> {
        Some(aligning(Kind::Select, 1, result, operands))
    }
}
