//! Whether a result's error bound is gross, and what is the likely cause.

use super::adjoint::main_source;
use crate::arith::interval::{Interval, pow2};
use crate::graph::step::Step;
use crate::ops::about::Algebra;
use crate::ops::op::Op;

/// What rounds away most of a result's accuracy.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Loss {
    Constant = 1,
    /// A quotient, a root or another function, which `Wide` does not make exact.
    Function,
    /// A product, a shift or a conversion.
    Step,
    /// An argument's own budget.
    Argument,
}

/// Whether a result has no budget, and a known error bound above both four units and 1% of its range.
pub const fn is_gross(result: &Step) -> bool {
    let (facts, values) = (&result.facts, result.facts.values());
    let budgeted = matches!(result.op.limits(), Some(limits) if limits.declared.budget.is_some());
    let error = facts.error.magnitude();
    !budgeted && error.is_finite() && error > pow2(2 - facts.layout.p as i32) && error > (values.hi - values.lo) / 100.0
}

/// The largest source of the error of `steps[root]`. `shares` is all zeros.
pub const fn loss(steps: &[Step], root: usize, shares: &mut [Interval]) -> Loss {
    let source = &steps[main_source(steps, root, shares).0];
    let on_constants = source.op.arity() > 0 && source.facts.span.lo == source.facts.span.hi;
    match source.op.about().algebra {
        _ if on_constants || matches!(source.op, Op::Const(_)) => Loss::Constant,
        _ if matches!(source.op, Op::Input(..)) => Loss::Argument,
        Algebra::Quotient | Algebra::Continuous { .. } | Algebra::Free => Loss::Function,
        Algebra::Sum { .. } | Algebra::Multiple(_) | Algebra::Product => Loss::Step,
    }
}
