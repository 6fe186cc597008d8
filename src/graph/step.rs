//! One operation and what is proved about its value.

use crate::arith::decimal::Decimal;
use crate::arith::int_interval::IntInterval;
use crate::arith::interval::Interval;
use crate::arith::layout::Layout;
use crate::ops::about::Precondition;
use crate::ops::facts::{Facts, Operands};
use crate::ops::fault::Fault;
use crate::ops::op::Op;

#[derive(Clone, Copy, Debug)]
pub struct Step {
    pub op: Op,
    /// In a graph, the indices of the operands, which come earlier. Unused ones are zero.
    pub args: [usize; 3],
    pub facts: Facts,
}

impl Step {
    /// A filler for empty buffers.
    pub const NIL: Self = Self { op: Op::Const(Decimal::ZERO), args: [0; 3], facts: Facts::NIL };

    pub const fn leaf(op: Op, layout: Layout) -> Self {
        Self::new(op, layout, [&Facts::NIL; 3])
    }

    /// Applies the interval rules.
    pub const fn new(op: Op, layout: Layout, operands: Operands) -> Self {
        let mut step = Self { op, args: [0; 3], facts: Facts { layout, ..Facts::NIL } };
        step.facts = step.derive(operands, IntInterval::ALL);
        step
    }

    /// A step that cannot be formed at all.
    pub const fn refused(op: Op, layout: Layout, fault: Fault) -> Self {
        Self { op, args: [0; 3], facts: Facts::faulty(layout, fault) }
    }

    /// The raw values that the step may have.
    pub const fn allowed(&self) -> IntInterval {
        match self.op.limits() {
            Some(limits) => limits.span,
            None => self.facts.layout.span(),
        }
    }

    /// Whether the step keeps to its budget, if it has one, with this error.
    pub const fn affords(&self, error: Interval) -> bool {
        if let Op::Narrow(limits) | Op::Saturate(limits) = &self.op
            && let Some(budget) = limits.declared.budget()
        {
            return error.magnitude() <= budget.lo;
        }
        true
    }

    /// The facts that follow from the operands' facts, and from the value being in `known`.
    pub const fn derive(&self, operands: Operands, known: IntInterval) -> Facts {
        let (op, layout) = (&self.op, self.facts.layout);
        if layout.bits() > 128 {
            return Facts::faulty(layout, Fault::FormatTooWide);
        }
        let allowed = match op.limits() {
            Some(limits) if !limits.fault.is_none() => return Facts::faulty(layout, limits.fault),
            Some(limits) => limits.span,
            None => layout.span(),
        };
        let mut facts = op.enclose(layout, operands);
        if !matches!(facts.fault, Fault::None | Fault::Precondition) {
            return facts;
        }
        // After an earlier overflow, `known` and the operands may describe no run at all.
        let span = facts.span.meet(known);
        let span = if span.lo > span.hi { facts.span } else { span };
        let fits = span.within(allowed);
        facts.span = if fits { span } else { span.clamp(allowed) };
        facts.error = op.error(operands).add(facts.noise);
        if matches!(facts.fault, Fault::None) {
            if !fits {
                facts.fault = Fault::Overflow;
            } else if matches!(op, Op::Elementary(function) if span.hi > function.ceiling()) {
                facts.fault = Fault::TooPrecise;
            } else if !self.affords(facts.error) {
                facts.fault = Fault::Budget;
            }
        }
        facts
    }
}

/// The operands of a step in a graph.
pub const fn operands(steps: &[Step], at: usize) -> Operands<'_> {
    let [a, b, c] = steps[at].args;
    [&steps[a].facts, &steps[b].facts, &steps[c].facts]
}

/// The raw values and the noise of a step by the interval rules, even beyond its format.
pub const fn enclose(steps: &[Step], at: usize) -> Facts {
    steps[at].op.enclose(steps[at].facts.layout, operands(steps, at))
}

/// The precondition that a step is not proved to meet, if that is its fault.
pub const fn unmet(steps: &[Step], at: usize) -> Option<Precondition> {
    if matches!(steps[at].facts.fault, Fault::Precondition) {
        steps[at].op.precondition(operands(steps, at))
    } else {
        None
    }
}

/// Derives a step's facts again by intervals, after the inputs have changed.
pub const fn rederive(steps: &mut [Step], at: usize) {
    if steps[at].op.arity() > 0 {
        steps[at].facts = steps[at].derive(operands(steps, at), IntInterval::ALL);
    }
}

/// The index of the first step with a fault; with `incurable`, one that is not about ranges.
pub const fn first_fault(steps: &[Step], incurable: bool) -> Option<usize> {
    let mut at = 0;
    while at < steps.len() {
        let fault = steps[at].facts.fault;
        if !(fault.is_none() || (incurable && fault.is_of_range())) {
            return Some(at);
        }
        at += 1;
    }
    None
}

/// Narrows an input to `span`. Other steps are as they were.
pub const fn restrict(step: &mut Step, span: IntInterval) {
    if let Op::Input(_, limits) = &mut step.op {
        limits.span = span;
        step.facts.span = span;
    }
}
