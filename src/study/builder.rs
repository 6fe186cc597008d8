//! Writes an algorithm at run time.

use super::algorithm::Algorithm;
use super::draft::{Draft, limits};
use super::expr::Expr;
use super::refusal::Refusal;
use super::script::{Line, Rule, Script};
use crate::Layout;
use crate::analysis::refine::Effort;
use crate::arith::decimal::Decimal;
use crate::ops::op::Op;
use alloc::{format, vec::Vec};
use core::fmt::Display;

/// Makes the inputs and constants of an algorithm, inside [`Algorithm::build`].
///
/// A number is anything that prints as a decimal or a ratio, and means exactly what it prints:
/// `0.1` is one tenth, and `"1/3"` one third.
///
/// ```
/// use surefix::{study::Algorithm, Layout};
///
/// let step = Algorithm::build("step", Layout::word(3, 12), |b| {
///     let (z, rate) = (b.input("z", -1, 1), b.any("rate"));
///     [z + b.constant_in(1e-4, Layout::word(0, 31)) * rate]
/// })?;
/// assert!(step.is_safe());
/// # Ok::<(), surefix::study::Refusal>(())
/// ```
#[derive(Debug)]
pub struct Builder(Draft);

impl Builder {
    fn port(&self, name: &str, ends: Option<[Decimal; 2]>, rule: Rule) -> Expr<'_> {
        let mut script = self.0.script.borrow_mut();
        let line = Line::new(Op::Input(script.inputs.len() as u32, limits(ends)), &[], rule);
        let line = script.push(line);
        script.inputs.push(line);
        script.arguments.push((name.into(), 1, 1));
        Expr::leaf(&self.0, line, rule, true)
    }

    /// The next input, in the algorithm's format, from `low` to `high`.
    pub fn input(&self, name: &str, low: impl Display, high: impl Display) -> Expr<'_> {
        self.port(name, Some([self.0.number(low), self.0.number(high)]), Rule::Main)
    }

    /// The next input: any value of the algorithm's format.
    pub fn any(&self, name: &str) -> Expr<'_> {
        self.port(name, None, Rule::Main)
    }

    /// The next input: any value of a format of its own.
    pub fn any_in(&self, name: &str, format: Layout) -> Expr<'_> {
        self.port(name, None, Rule::Own(format))
    }

    /// A constant that takes the format of the variable that it meets, as `k!(1.5)` does.
    pub fn constant(&self, value: impl Display) -> Expr<'_> {
        Expr::leaf(&self.0, self.0.push(Op::Const(self.0.number(value)), &[], Rule::Main), Rule::Main, false)
    }

    /// A constant in a format of its own.
    pub fn constant_in(&self, value: impl Display, format: Layout) -> Expr<'_> {
        let rule = Rule::Own(format);
        Expr::leaf(&self.0, self.0.push(Op::Const(self.0.number(value)), &[], rule), rule, false)
    }
}

impl Algorithm {
    /// Builds an algorithm from a closure that makes its inputs and returns its `N` results.
    ///
    /// A result is narrowed to the algorithm's format, unless it was just narrowed or saturated.
    /// It is refused only if it has no input, no result or a malformed number.
    pub fn build<const N: usize>(
        name: &str,
        format: Layout,
        body: impl for<'b> FnOnce(&'b Builder) -> [Expr<'b>; N],
    ) -> Result<Self, Refusal> {
        let builder = Builder(Draft::default());
        let results: Vec<usize> = body(&builder).into_iter().map(|result| result.returned(&builder.0)).collect();
        let mut script = builder.0.script.into_inner();
        if let Some(flaw) = builder.0.flaw.into_inner() {
            return Err(flaw);
        }
        if script.inputs.is_empty() || results.is_empty() {
            return Err(Refusal::new(format!("`{name}` needs at least one input and one result")));
        }
        results.iter().for_each(|&line| script.lines[line].effort = Effort::Full(1));
        Ok(Self::new(Script { name: name.into(), results, ..script }, format))
    }
}
