//! The words in which an operation describes itself to the printer and to the analysis.

use crate::arith::decimal::Decimal;
use crate::arith::int_interval::IntInterval;
#[cfg(feature = "alloc")]
use crate::arith::layout::Layout;

pub struct About {
    pub notation: Notation,
    pub algebra: Algebra,
    pub growth: Growth,
}

/// How tightly an operator binds, from the loosest.
#[derive(Clone, Copy)]
pub enum Precedence {
    Comparison,
    Sum,
    Product,
    Prefix,
    Atom,
}

/// How a step is written.
#[derive(Clone, Copy)]
pub enum Notation {
    /// The name of an input slot.
    Name(u32),
    /// The value's range.
    Range,
    Number(Decimal),
    Word(&'static str),
    /// `a + b`. With one operand, it stands on both sides.
    Infix(Precedence, &'static str),
    /// `-a`
    Prefix(&'static str),
    /// `a.min(b)`
    Method(&'static str),
    /// `select(a, b, c)`
    Call(&'static str),
    /// `a.shl::<U2>()`
    Shift(i32),
    /// `a.lookup(…)`, where `a` is what the index was computed from.
    Lookup,
    /// As its operand.
    Unseen,
}

/// What the operation is as a real function.
#[derive(Clone, Copy)]
pub enum Algebra {
    /// `a + sign * b`
    Sum { sign: f64 },
    /// `factor * a`
    Multiple(f64),
    /// `a * b`, or with one operand `a * a`.
    Product,
    /// `a / b`
    Quotient,
    /// No polynomial, but continuous, and `image` knows it. That costs as much as so many sums.
    Continuous { cost: u32 },
    /// A leaf, or a function that jumps. A search takes it for a free variable.
    Free,
}

/// The `Wide` format that holds an exact result. `number::operations` has the same as types.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(not(feature = "alloc"), allow(dead_code, reason = "only `study` reads the shift"))]
pub enum Growth {
    /// The larger of each width.
    Hull,
    /// And one more integer bit: |a ± b| <= 2^(max(Qa, Qb) + 1), and -(-2^Q) = 2^Q.
    Carry,
    /// |a b| <= 2^(Qa + Qb), and the least values attain it.
    Product,
    /// |a / b| <= 2^(Qa + Pb). The quotient is rounded to the finer grid.
    Quotient,
    Shift(i32),
}

impl Growth {
    /// The widths, q and p, of the result.
    #[cfg(feature = "alloc")]
    pub fn of(self, a: Layout, b: Layout) -> [u32; 2] {
        let (q, p) = (a.q.max(b.q), a.p.max(b.p));
        match self {
            Self::Hull => [q, p],
            Self::Carry => [q.saturating_add(1), p],
            Self::Product => [a.q.saturating_add(b.q).saturating_add(1), a.p.saturating_add(b.p)],
            Self::Quotient => [a.q.saturating_add(b.p).saturating_add(1), p],
            Self::Shift(by @ 0..) => [q.saturating_add(by.unsigned_abs()), p],
            Self::Shift(by) => [q, p.saturating_add(by.unsigned_abs())],
        }
    }
}

/// What one operand must satisfy, and the words for the error if it does not.
#[derive(Clone, Copy)]
pub struct Precondition {
    pub operand: usize,
    /// The raw values that it may have.
    pub allowed: IntInterval,
    pub nonzero: bool,
    /// "divide by zero"
    pub breach: &'static str,
    /// "the divisor"
    pub noun: &'static str,
    pub help: &'static str,
}

impl Precondition {
    /// Whether all of these raw values satisfy it.
    pub const fn holds(&self, span: IntInterval) -> bool {
        span.within(self.allowed) && !(self.nonzero && span.contains(0))
    }

    /// Whether none of them does.
    pub const fn fails(&self, span: IntInterval) -> bool {
        span.meet(self.allowed).is_empty() || (self.nonzero && span.within(IntInterval::ZERO))
    }
}
