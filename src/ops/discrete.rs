//! Operations that are exact and that jump: those of whole numbers, remainders, equality, and the
//! rounding that a user writes.
//!
//! None has noise of its own, but for a remainder of reals that is stored in fewer bits. An error in
//! an operand can move the result by a whole jump, so most gains are unbounded.

use super::about::{About, Algebra, Growth, Notation, Precedence, Precondition};
use super::convert::wrapped;
use super::facts::{Facts, Gains, Operands, carried};
use super::lower::{aligning, holding, modular};
use super::quotient::Quotient;
use super::root::Root;
use super::rounding::{Unrounded, aligned};
use crate::arith::int_interval::{IntInterval, max, min, some};
use crate::arith::interval::{Interval, floor};
use crate::arith::layout::{Layout, Rounding};
use crate::kernel::{Kind, Lowering};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Discrete {
    /// Of whole numbers, toward zero.
    Quotient,
    /// `%`, which has the sign of its first operand.
    Remainder,
    /// `rem_euclid`, which is not negative.
    Modulo,
    Shl,
    Shr,
    And,
    Or,
    Xor,
    /// `isqrt`
    Root,
    /// 1 if the operands are equal, else 0.
    Equal,
    Floor,
    Trunc,
    /// The signed number that has the same lowest bits. The second operand is their count.
    Wrap,
}

const COUNTS: IntInterval = IntInterval { lo: 0, hi: 126 };

/// `x & y`. Clearing bits lowers a number, unless it clears the sign; and the result has no more
/// bits than its operands.
const fn and(x: IntInterval, y: IntInterval) -> IntInterval {
    match (x.lo >= 0, y.lo >= 0) {
        _ if x.lo == x.hi && y.lo == y.hi => IntInterval::point(x.lo & y.lo),
        (true, true) => IntInterval { lo: 0, hi: min(x.hi, y.hi) },
        (true, false) => IntInterval { lo: 0, hi: x.hi },
        (false, true) => IntInterval { lo: 0, hi: y.hi },
        (false, false) => IntInterval { lo: -1 << x.hull(y).bits(), hi: max(x.hi, y.hi) },
    }
}

const fn not(x: IntInterval) -> IntInterval {
    IntInterval { lo: !x.hi, hi: !x.lo }
}

/// `x | y = !(!x & !y)`, which is at most `x + y` if neither is negative.
const fn or(x: IntInterval, y: IntInterval) -> IntInterval {
    let span = not(and(not(x), not(y)));
    if x.lo >= 0 && y.lo >= 0 { IntInterval { lo: span.lo, hi: min(span.hi, x.hi.saturating_add(y.hi)) } } else { span }
}

/// A remainder is smaller than its divisor. Between two multiples of a constant divisor, it is its
/// first operand less a constant.
const fn remainder(x: IntInterval, y: IntInterval, euclid: bool) -> Option<IntInterval> {
    let (d, size) = (some!(y.abs()), some!(x.abs()));
    let most = max(d.hi - 1, 0);
    if d.lo == d.hi && d.lo > 0 {
        let (first, last) =
            if euclid { (x.lo.div_euclid(d.lo), x.hi.div_euclid(d.lo)) } else { (x.lo / d.lo, x.hi / d.lo) };
        if first == last {
            return x.sub(IntInterval::point(some!(first.checked_mul(d.lo))));
        }
    }
    Some(match (euclid, x.lo < 0) {
        (_, false) if size.hi < d.lo => x,
        (true, true) => IntInterval { lo: 0, hi: most },
        _ => IntInterval { lo: max(min(x.lo, 0), -most), hi: min(max(x.hi, 0), most) },
    })
}

/// A shift is monotone in the number, and for a number of one sign in the count.
const fn shifted(x: IntInterval, counts: IntInterval, sign: i32) -> Option<IntInterval> {
    let counts = counts.clamp(COUNTS);
    let least = some!(x.shift(sign * counts.lo as i32, Rounding::Floor));
    Some(least.hull(some!(x.shift(sign * counts.hi as i32, Rounding::Floor))))
}

impl Discrete {
    pub const fn arity(self) -> usize {
        if matches!(self, Self::Root | Self::Floor | Self::Trunc) { 1 } else { 2 }
    }

    pub const fn about(self) -> About {
        let notation = match self {
            Self::Quotient => Notation::Infix(Precedence::Product, "/"),
            Self::Remainder => Notation::Infix(Precedence::Product, "%"),
            Self::Modulo => Notation::Method("rem_euclid"),
            Self::Shl => Notation::Infix(Precedence::Comparison, "<<"),
            Self::Shr => Notation::Infix(Precedence::Comparison, ">>"),
            Self::And => Notation::Infix(Precedence::Comparison, "&"),
            Self::Or => Notation::Infix(Precedence::Comparison, "|"),
            Self::Xor => Notation::Infix(Precedence::Comparison, "^"),
            Self::Root => Notation::Method("isqrt"),
            Self::Equal => Notation::Infix(Precedence::Comparison, "=="),
            Self::Floor => Notation::Method("floor"),
            Self::Trunc => Notation::Method("trunc"),
            Self::Wrap => Notation::Method("wrap"),
        };
        About { notation, algebra: Algebra::Free, growth: Growth::Hull }
    }

    pub const fn precondition(self, operands: Operands) -> Option<Precondition> {
        match self {
            Self::Quotient | Self::Remainder | Self::Modulo => Quotient.precondition(operands),
            Self::Root => Root.precondition(operands),
            Self::Shl | Self::Shr => Some(Precondition {
                operand: 1,
                allowed: COUNTS,
                nonzero: false,
                breach: "shift by a count outside [0, 126]",
                noun: "the count",
                help: "limit the count first",
            }),
            Self::And | Self::Or | Self::Xor | Self::Equal | Self::Floor | Self::Trunc | Self::Wrap => None,
        }
    }

    /// The format as it rounds for this operation.
    const fn directed(self, layout: Layout) -> Layout {
        layout.with_rounding(if matches!(self, Self::Quotient | Self::Trunc) {
            Rounding::TowardZero
        } else {
            Rounding::Floor
        })
    }

    pub const fn enclose(self, layout: Layout, operands: Operands) -> Option<Facts> {
        let [a, b, _] = operands;
        let span = match self {
            Self::Remainder | Self::Modulo => {
                let (x, y) = some!(aligned(a, b));
                return x.with(y, some!(remainder(x.span, y.span, matches!(self, Self::Modulo)))).round(layout);
            }
            Self::Quotient => some!(Quotient.enclose(self.directed(layout), operands)).span,
            Self::Root => some!(Root.enclose(self.directed(layout), operands)).span,
            Self::Floor | Self::Trunc => some!(Unrounded::of(a).round(self.directed(layout))).span,
            Self::Shl => some!(shifted(a.span, b.span, 1)),
            Self::Shr => some!(shifted(a.span, b.span, -1)),
            Self::And => and(a.span, b.span),
            Self::Or => or(a.span, b.span),
            // x ^ y = (x | y) & !(x & y)
            Self::Xor => and(or(a.span, b.span), not(and(a.span, b.span))),
            Self::Wrap => wrapped(a.span, Layout::word(b.span.lo as u32 - 1, 0)),
            Self::Equal => {
                let (Unrounded { span: x, .. }, Unrounded { span: y, .. }) = some!(aligned(a, b));
                IntInterval { lo: (x.lo == y.hi && x.hi == y.lo) as i128, hi: !x.meet(y).is_empty() as i128 }
            }
        };
        Some(Facts::exact(layout, span))
    }

    pub const fn image(self, _: Layout, a: Interval, b: Interval) -> Interval {
        const NEAR: Interval = Interval::around(1.0);
        match self {
            Self::Quotient => a.div(b).add(NEAR),
            Self::Remainder => Interval::around(b.magnitude()),
            Self::Modulo => Interval { lo: 0.0, hi: b.magnitude() },
            Self::Shr => a.hull(NEAR),
            Self::Root => a.sqrt().add(NEAR),
            Self::Equal => Interval { lo: 0.0, hi: 1.0 },
            Self::Floor => Interval { lo: floor(a.lo), hi: floor(a.hi) },
            Self::Trunc => Interval { lo: floor(a.lo), hi: -floor(-a.hi) },
            // The result has no more bits than the longer operand, and a sign.
            Self::And | Self::Or | Self::Xor if a.lo >= 0.0 && b.lo >= 0.0 => Interval { lo: 0.0, hi: a.add(b).hi },
            Self::And | Self::Or | Self::Xor => Interval::around(a.hull(b).hull(NEAR).scale(1).magnitude()),
            Self::Shl | Self::Wrap => Interval::ALL,
        }
    }

    pub const fn derivative(self, a: Interval, b: Interval) -> Gains {
        match self {
            Self::Equal if a.hi < b.lo || b.hi < a.lo => [Interval::ZERO; 3],
            // Between two jumps, a % b = a - n b.
            Self::Remainder | Self::Modulo if a.lo >= 0.0 && b.lo > 0.0 && floor(a.div(b).lo) == floor(a.div(b).hi) => {
                [Interval::ONE, Interval::point(-floor(a.div(b).lo)), Interval::ZERO]
            }
            Self::Root | Self::Floor | Self::Trunc => [Interval::ALL, Interval::ZERO, Interval::ZERO],
            Self::Quotient | Self::Remainder | Self::Modulo | Self::Shl | Self::Shr => {
                [Interval::ALL, Interval::ALL, Interval::ZERO]
            }
            Self::And | Self::Or | Self::Xor | Self::Equal | Self::Wrap => {
                [Interval::ALL, Interval::ALL, Interval::ZERO]
            }
        }
    }

    pub const fn gains(self, [a, b, _]: Operands) -> Gains {
        self.derivative(a.spread(), b.spread())
    }

    /// Rounding is monotone and moves by one at a time, so an error grows at most to the next whole number.
    pub const fn error(self, operands: Operands) -> Interval {
        if matches!(self, Self::Floor | Self::Trunc) {
            let error = operands[0].error;
            return Interval { lo: floor(error.lo.min(0.0)), hi: -floor(-error.hi.max(0.0)) };
        }
        carried(self.gains(operands), operands)
    }

    pub const fn lower(self, result: &Facts, operands: Operands) -> Option<Lowering> {
        let ([a, b, _], directed) = (operands, Facts { layout: self.directed(result.layout), ..*result });
        Some(match self {
            Self::Quotient => return Quotient.lower(&directed, operands),
            Self::Root => return Root.lower(&directed, operands),
            Self::Floor | Self::Trunc => modular(Kind::Copy, a.layout.p as i32, &directed, operands),
            // The lowest bits of these results depend only on those of the operands.
            Self::Shl => modular(Kind::Shl, 0, result, operands),
            Self::And => modular(Kind::And, 0, result, operands),
            Self::Or => modular(Kind::Or, 0, result, operands),
            Self::Xor => modular(Kind::Xor, 0, result, operands),
            Self::Wrap => modular(Kind::Wrap { bits: b.span.lo as u32 }, 0, result, operands),
            Self::Shr => holding(modular(Kind::Shr, 0, result, operands), a.span),
            Self::Remainder | Self::Modulo | Self::Equal => {
                let (x, y) = some!(aligned(a, b));
                let lowering = if matches!(self, Self::Equal) {
                    Lowering { down: 0, ..aligning(Kind::Equal, 0, result, operands) }
                } else {
                    let (signed, euclid) = (x.span.lo < 0, matches!(self, Self::Modulo));
                    aligning(Kind::Remainder { signed, euclid }, 0, result, operands)
                };
                holding(lowering, x.span.hull(y.span))
            }
        })
    }
}
