//! The operations of an algorithm that is written at run time.

use super::draft::{Draft, limits};
use super::script::{Line, Rule};
use crate::Layout;
use crate::number::compare::Truth;
use crate::ops::about::Growth;
use crate::ops::elementary::Elementary;
use crate::ops::op::{Op, methods};
use core::fmt::Display;
use core::ops;

/// A value inside [`Algorithm::build`](super::Algorithm::build). Its operators and methods have
/// the formats and rounding of those of a [`Fix`](crate::Fix).
///
/// ```
/// use surefix::{study::Algorithm, Layout};
///
/// let norm = Algorithm::build("norm", Layout::word(3, 12), |b| {
///     let (x, y) = (b.input("x", -4, 4).wide(), b.input("y", -4, 4).wide());
///     [(x * x + y * y).sqrt()]
/// })?;
/// assert_eq!(norm.run(&[3.0, 4.0])?.results(), [5.0]);
/// # Ok::<(), surefix::study::Refusal>(())
/// ```
///
/// # Panics
/// If values of two builders meet.
#[derive(Clone, Copy, Debug)]
pub struct Expr<'b> {
    builder: &'b Draft,
    line: usize,
    wide: bool,
    variable: bool,
}

/// A comparison of two [`Expr`]s.
///
/// ```
/// use surefix::{study::Algorithm, Layout};
///
/// let leaky = Algorithm::build("leaky", Layout::word(3, 12), |b| {
///     let x = b.any("x");
///     [x.below(b.constant(0)).select(x.scale(-3), x)]
/// })?;
/// assert_eq!(leaky.run(&[-2.0])?.results(), [-0.25]);
/// # Ok::<(), surefix::study::Refusal>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Test<'b>(Expr<'b>);

impl<'b> Test<'b> {
    /// `yes` if the comparison holds, else `no`. Both are computed.
    pub fn select(self, yes: Expr<'b>, no: Expr<'b>) -> Expr<'b> {
        let (lines, rule) = yes.meet(Op::Select, no);
        self.0.expect_builder(yes.builder);
        let line = yes.builder.push(Op::Select, &[self.0.line, lines[0], lines[1]], rule);
        Expr { line, wide: yes.wide || no.wide, variable: self.0.variable || yes.variable || no.variable, ..yes }
    }
}

macro_rules! define {
    ($($(#[$doc:meta])* $type:ident $name:ident($($other:ident)?) = $op:expr => $growth:ident;)*) => {$(
        $(#[$doc])*
        #[must_use]
        pub fn $name(self $(, $other: Self)?) -> Self {
            self.apply($op, &[$($other)?])
        }
    )*};
}

impl<'b> Expr<'b> {
    pub(super) fn leaf(builder: &'b Draft, line: usize, rule: Rule, variable: bool) -> Self {
        Self { builder, line, wide: matches!(rule, Rule::Own(layout) if layout.wide), variable }
    }

    fn expect_builder(self, builder: &Draft) {
        assert!(core::ptr::eq(self.builder, builder), "a value belongs to another algorithm's builder");
    }

    /// The line of this value beside another: a plain constant takes a variable's format.
    fn beside(self, other: Self) -> usize {
        match self.builder.line(self.line) {
            Line { op: op @ Op::Const(_), rule: Rule::Main, .. } if other.variable => {
                self.builder.push(op, &[], Rule::Like(other.line))
            }
            _ => self.line,
        }
    }

    /// The lines of two operands, and the format of their result.
    fn meet(self, op: Op, other: Self) -> ([usize; 2], Rule) {
        other.expect_builder(self.builder);
        let lines = [self.beside(other), other.beside(self)];
        let leader = if other.variable && !self.variable { other } else { self };
        (
            lines,
            if self.wide || other.wide {
                Rule::Grown(op.about().growth, lines, [0; 2])
            } else {
                Rule::Like(leader.line)
            },
        )
    }

    fn apply(self, op: Op, other: &[Self]) -> Self {
        let other = other.first().copied().unwrap_or(self);
        let (lines, rule) = self.meet(op, other);
        let line = self.builder.push(op, &lines[..op.arity()], rule);
        Self { line, wide: self.wide || other.wide, variable: self.variable || other.variable, ..self }
    }

    fn convert(self, op: Op, rule: Rule) -> Self {
        Self::leaf(self.builder, self.builder.push(op, &[self.line], rule), rule, self.variable)
    }

    /// The line of this value as a result.
    pub(super) fn returned(self, builder: &Draft) -> usize {
        self.expect_builder(builder);
        match builder.line(self.line) {
            Line { op: op @ Op::Narrow(_), args, rule, .. } => builder.push(op, &args[..1], rule),
            Line { op: Op::Saturate(_), .. } => self.convert(Op::Narrow(limits(None)), Rule::Like(self.line)).line,
            _ => self.narrow().line,
        }
    }

    methods!(define);

    /// Times 2^n: `shl`, or `shr` for a negative `n`.
    #[must_use]
    pub fn scale(self, n: i8) -> Self {
        self.apply(Op::Scale(n.into()), &[])
    }

    /// The same value in the exact format, whose sums and products are not rounded.
    #[must_use]
    pub fn wide(self) -> Self {
        Self { wide: true, ..self.convert(Op::Scale(0), Rule::Grown(Growth::Hull, [self.line; 2], [0; 2])) }
    }

    /// Rounds to the algorithm's format, which the value must fit.
    #[must_use]
    pub fn narrow(self) -> Self {
        self.convert(Op::Narrow(limits(None)), Rule::Main)
    }

    /// Rounds to another format, which the value must fit.
    #[must_use]
    pub fn narrow_to(self, format: Layout) -> Self {
        self.convert(Op::Narrow(limits(None)), Rule::Own(format))
    }

    /// Rounds to the algorithm's format. The value must lie from `low` to `high`.
    #[must_use]
    pub fn within(self, low: impl Display, high: impl Display) -> Self {
        self.convert(Op::Narrow(limits(Some([self.builder.number(low), self.builder.number(high)]))), Rule::Main)
    }

    /// Rounds to the algorithm's format, and clamps from `low` to `high`.
    #[must_use]
    pub fn saturate(self, low: impl Display, high: impl Display) -> Self {
        self.convert(Op::Saturate(limits(Some([self.builder.number(low), self.builder.number(high)]))), Rule::Main)
    }

    /// `self < other`.
    pub fn below(self, other: Self) -> Test<'b> {
        let line = self.builder.push(Op::LESS, &self.meet(Op::LESS, other).0, Rule::Own(Layout::of::<Truth>()));
        Test(Self { line, wide: false, variable: self.variable || other.variable, ..self })
    }
}

macro_rules! operators {
    ($($op:ident $method:ident)*) => {$(
        impl ops::$op for Expr<'_> {
            type Output = Self;

            fn $method(self, other: Self) -> Self {
                self.apply(Op::$op, &[other])
            }
        }
    )*};
}

operators!(Add add Sub sub Mul mul Div div);

impl ops::Neg for Expr<'_> {
    type Output = Self;

    fn neg(self) -> Self {
        self.apply(Op::Neg, &[])
    }
}
