//! One operation and what is proved about its value.

use super::fault::Fault;
use super::op::Op;
use super::{error, range};
use crate::arith::decimal::{Decimal, Scaled};
use crate::arith::layout::{Layout, Rounding};
use crate::arith::real::Real;
use crate::arith::span::Span;

/// Facts hold for every run in which no step up to this one has overflowed.
#[derive(Clone, Copy, Debug)]
pub struct Facts {
    /// The raw values.
    pub span: Span,
    /// The value less the exact one. Unbounded if unknown.
    pub error: Real,
    /// The value less the operation's real result on the same operands: this step's own rounding.
    pub noise: Real,
    /// Every raw value is a multiple of 2^zeros.
    pub zeros: u32,
    pub fault: Fault,
}

#[derive(Clone, Copy, Debug)]
pub struct Step {
    pub op: Op,
    pub layout: Layout,
    /// In a graph, the indices of the operands, which come earlier. Unused ones are zero.
    pub args: [usize; 3],
    pub facts: Facts,
}

/// A step's operands. Unused ones may be anything.
pub type Operands<'a> = [&'a Step; 3];

/// π and its reciprocal to 38 digits.
const PI: [Decimal; 2] = [
    Decimal { digits: 31415926535897932384626433832795028842, exp: -37, over: 1 },
    Decimal { digits: 31830988618379067153776752674502872407, exp: -38, over: 1 },
];

impl Facts {
    pub const fn faulty(span: Span, fault: Fault) -> Self {
        Self { span, error: Real::ALL, noise: Real::ALL, zeros: 0, fault }
    }

    /// A constant rounds to nearest in every mode, with ties away from zero, so that its sign
    /// does not change its magnitude.
    const fn constant(value: Decimal, layout: Layout, slack: Real) -> Self {
        let Some(scaled) = value.scaled(layout.p) else {
            return Self::faulty(Span::ZERO, Fault::ConstantTooLarge);
        };
        let tie_below_zero = scaled.floor < 0 && scaled.fraction == 1 << 127;
        match Scaled::round(scaled, if tie_below_zero { Rounding::Floor } else { Rounding::Nearest }) {
            Some(0) if value.digits != 0 => Self::faulty(Span::ZERO, Fault::ConstantVanishes),
            Some(raw) if layout.span().contains(raw) => {
                let error = scaled.distance(raw).scale(-(layout.p as i32)).add(slack);
                Self { span: Span::point(raw), error, noise: error, zeros: raw.trailing_zeros(), fault: Fault::None }
            }
            _ => Self::faulty(Span::ZERO, Fault::ConstantTooLarge),
        }
    }
}

impl Step {
    /// A filler for unused operands and empty buffers.
    pub const NIL: Self = Self {
        op: Op::Const(Decimal::ZERO),
        layout: Layout::word(0, 0),
        args: [0; 3],
        facts: Facts { span: Span::ZERO, error: Real::ZERO, noise: Real::ZERO, zeros: 0, fault: Fault::None },
    };

    pub const fn leaf(op: Op, layout: Layout) -> Self {
        Self::new(op, layout, [&Self::NIL; 3])
    }

    /// Applies the interval rules.
    pub const fn new(op: Op, layout: Layout, operands: Operands) -> Self {
        let mut step = Self { op, layout, args: [0; 3], facts: Self::NIL.facts };
        step.facts = step.derive(operands, Span::ALL);
        step
    }

    /// The real values.
    pub const fn values(&self) -> Real {
        Real::of(self.facts.span, self.layout.p)
    }

    /// The raw values that the step may have.
    pub const fn allowed(&self) -> Span {
        match self.op.limits() {
            Some(limits) => limits.span,
            None => self.layout.span(),
        }
    }

    /// Whether the step keeps to its budget, if it has one, with this error.
    pub const fn affords(&self, error: Real) -> bool {
        match &self.op {
            Op::Narrow(limits) | Op::Saturate(limits) => match limits.declared.budget() {
                Some(budget) => error.magnitude() <= budget.lo,
                None => true,
            },
            _ => true,
        }
    }

    /// The facts that follow from the operands' facts, and from the value being in `known`.
    pub const fn derive(&self, operands: Operands, known: Span) -> Facts {
        let (op, layout) = (&self.op, self.layout);
        if layout.bits() > 128 {
            return Facts::faulty(Span::ZERO, Fault::FormatTooWide);
        }
        if let Some(limits) = op.limits()
            && !limits.fault.is_none()
        {
            return Facts::faulty(Span::ZERO, limits.fault);
        }
        match op {
            Op::Const(value) => return Facts::constant(*value, layout, Real::ZERO),
            Op::Pi { inverse } => return Facts::constant(PI[*inverse as usize], layout, Real::around(1e-36)),
            Op::Input(_, limits) | Op::Opaque(limits) => {
                let error = match limits.declared.budget() {
                    Some(budget) => Real::around(budget.hi),
                    None if matches!(op, Op::Input(..)) => Real::ZERO,
                    None => Real::ALL,
                };
                return Facts { span: limits.span, error, noise: error, zeros: 0, fault: Fault::None };
            }
            _ => {}
        }
        let allowed = self.allowed();
        let mut facts = range::derive(op, layout, operands);
        if !facts.fault.is_none() && !facts.fault.is_of_range() {
            return facts;
        }
        // After an earlier overflow, `known` and the operands may describe no run at all.
        let span = facts.span.meet(known);
        let span = if span.is_empty() { facts.span } else { span };
        facts.span = span.clamp(allowed);
        facts.error = error::inherited(op, operands).add(facts.noise);
        if facts.fault.is_none() {
            if !span.within(allowed) {
                facts.fault = Fault::Overflow;
            } else if matches!(op, Op::Exp) && span.hi > 1 << 48 {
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
    [&steps[a], &steps[b], &steps[c]]
}

/// Derives a step's facts again by intervals, after the inputs have changed.
pub const fn rederive(steps: &mut [Step], at: usize) {
    if steps[at].op.arity() > 0 {
        steps[at].facts = steps[at].derive(operands(steps, at), Span::ALL);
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
pub const fn restrict(step: &mut Step, span: Span) {
    if let Op::Input(_, limits) = &mut step.op {
        limits.span = span;
        step.facts.span = span;
    }
}
