//! One element of a term: its step, and a summary of all that it was computed from.

use crate::analysis::refine::Effort;
use crate::arith::int_interval::IntInterval;
use crate::arith::interval::Interval;
use crate::arith::layout::Layout;
use crate::graph::numbering::CAPACITY;
use crate::graph::step::Step;
use crate::ops::about::Algebra;
use crate::ops::facts::{Facts, Operands};
use crate::ops::fault::Fault;
use crate::ops::op::Op;

/// What holds of a node and everything below it.
#[derive(Clone, Copy, Debug)]
pub struct Summary {
    /// The steps, counting a repeated value each time.
    pub size: u32,
    /// A bit for each input slot, modulo 64.
    pub inputs: u64,
    /// The most integer bits that a value in a `Word` needs.
    pub bits: u32,
    flags: u8,
}

/// An input may be used twice, so intervals may be too wide.
const SHARED: u8 = 1;
/// Some value is not a constant.
const VARIABLE: u8 = 2;
/// Some value's history is lost.
const OPAQUE: u8 = 4;
/// Some step has a fault.
const BROKEN: u8 = 8;

/// The largest [`Summary::size`] that is flattened to clear a fault.
const LARGEST: usize = 8 * CAPACITY;

impl Summary {
    pub const EMPTY: Self = Self { size: 1, inputs: 0, bits: 0, flags: 0 };

    pub const fn include(&mut self, other: &Self) {
        self.flags |= other.flags | if self.inputs & other.inputs != 0 { SHARED } else { 0 };
        self.size = if other.size < u32::MAX - self.size { self.size + other.size } else { u32::MAX };
        self.inputs |= other.inputs;
        if other.bits > self.bits {
            self.bits = other.bits;
        }
    }

    /// Makes it hold of any step like this one on other elements, which use at most these inputs.
    pub const fn widen(&mut self, inputs: u64) {
        (self.inputs, self.flags) = (inputs, self.flags | if inputs != 0 { SHARED } else { 0 });
    }
}

/// It has no pointer to its operands. The compiler follows each pointer of a constant to hash it,
/// which for an array would take time that grows with a power of its length.
#[derive(Clone, Copy, Debug)]
pub struct Node {
    pub(crate) step: Step,
    pub(crate) summary: Summary,
}

impl Node {
    pub(crate) const NIL: Self = Self { step: Step::NIL, summary: Summary::EMPTY };

    pub(crate) const fn is_broken(&self) -> bool {
        self.summary.flags & BROKEN != 0
    }

    pub(crate) const fn is_opaque(&self) -> bool {
        self.summary.flags & OPAQUE != 0
    }

    pub(crate) const fn is_constant(&self) -> bool {
        self.summary.flags & VARIABLE == 0
    }

    pub(crate) const fn leaf(op: Op, layout: Layout) -> Self {
        let mut node = Self { step: Step::leaf(op, layout), summary: Summary::EMPTY };
        if let Op::Input(slot, _) = op {
            (node.summary.inputs, node.summary.flags) = (1 << (slot % 64), VARIABLE);
        } else if let Op::Opaque(_) = op {
            node.summary.flags = VARIABLE | OPAQUE;
        }
        node.completed(Effort::Enough)
    }

    /// A step that cannot be formed at all.
    pub(crate) const fn refused(op: Op, layout: Layout, operands: &[&Self], fault: Fault) -> Self {
        Self::over(Step::refused(op, layout, fault), operands).completed(Effort::Enough)
    }

    const fn over(step: Step, mut operands: &[&Self]) -> Self {
        let mut summary = Summary::EMPTY;
        while let [operand, rest @ ..] = operands {
            summary.include(&operand.summary);
            operands = rest;
        }
        Self { step, summary }
    }

    /// Applies the interval rules. If the step is the upper side of a clamp, `floor` is the lower limit.
    /// The node is yet to be refined and [completed](Self::completed).
    pub(crate) const fn new(mut op: Op, layout: Layout, operands: &[&Self], floor: Option<&Self>) -> Self {
        let facts = facts_of(operands);
        let fault = match (operands, floor) {
            ([.., a, b], _) if !matches!(op, Op::Compare(_)) && a.clashes(b) => Fault::MixedFormats,
            ([_, ceiling], Some(floor)) if floor.surely_exceeds(ceiling) => Fault::EmptyClamp,
            _ if facts[0].layout.bits() > 128 || facts[1].layout.bits() > 128 || facts[2].layout.bits() > 128 => {
                Fault::FormatTooWide
            }
            _ => Fault::None,
        };
        if !matches!(fault, Fault::None) {
            return Self::over(Step::refused(op, layout, fault), operands);
        }
        if let (Op::Compare(comparison), [a, b]) = (&mut op, operands) {
            *comparison = comparison.with_constant(a.error_if_constant(), b.error_if_constant());
        }
        let mut node = Self::over(Step::new(op, layout, facts), operands);
        if node.summary.flags & (VARIABLE | BROKEN) == 0 && node.step.facts.fault.is_none() {
            fold(&mut node.step, facts);
        } else if let (Op::Select, [_, yes, no]) = (&op, operands)
            && (yes.summary.flags | no.summary.flags) & (VARIABLE | BROKEN) == 0
            && (yes.vanishes_in(layout) || no.vanishes_in(layout))
        {
            node.step.facts.fault = Fault::ConstantVanishes;
        }
        node
    }

    const fn error_if_constant(&self) -> Interval {
        if self.is_constant() { self.step.facts.error } else { Interval::ZERO }
    }

    const fn vanishes_in(&self, layout: Layout) -> bool {
        let stored = Step::new(Op::Scale(0), layout, [&self.step.facts; 3]).facts;
        self.step.facts.span.lo != 0 && stored.span.lo == 0 && stored.fault.is_none()
    }

    /// Whether two constants are the wrong way round for a clamp.
    const fn surely_exceeds(&self, other: &Self) -> bool {
        (self.summary.flags | other.summary.flags) & (VARIABLE | BROKEN) == 0
            && self.step.facts.values().lo > other.step.facts.values().hi
    }

    /// Two variables in different limiting formats have no format for their result.
    pub(crate) const fn clashes(&self, other: &Self) -> bool {
        let (a, b) = (self.step.facts.layout, other.step.facts.layout);
        self.summary.flags & other.summary.flags & VARIABLE != 0 && !a.wide && !b.wide && !a.same(b)
    }

    /// Whether refinement is asked for or needed, and could help. A large tree may be a small graph,
    /// but only a fault is worth finding that out.
    pub(crate) const fn wants_refining(&self, effort: Effort) -> bool {
        self.summary.flags & (SHARED | BROKEN) == SHARED
            && self.summary.size as usize <= if self.step.facts.fault.is_none() { CAPACITY } else { LARGEST }
            && effort.applies_to(&self.step)
    }

    /// Completes the summary.
    pub(crate) const fn completed(mut self, effort: Effort) -> Self {
        // A budget on a value from elsewhere is no bound on its distance from this function's exact
        // result: a branch may have chosen it, or it may come from inexact arguments.
        if matches!(effort, Effort::Full(_)) && self.is_opaque() {
            self.step.facts.error = Interval::ALL;
            if self.step.facts.fault.is_none() && !self.step.affords(Interval::ALL) {
                self.step.facts.fault = Fault::Budget;
            }
        }
        if !matches!(self.step.facts.fault, Fault::None) {
            self.summary.flags |= BROKEN;
        }
        let bits = self.step.facts.integer_bits();
        if bits > self.summary.bits {
            self.summary.bits = bits;
        }
        self
    }
}

/// The exact value of arithmetic on constants is known, and must not be lost whole.
const fn fold(step: &mut Step, [a, b, _]: Operands) {
    let arithmetic = !matches!(step.op.about().algebra, Algebra::Continuous { .. } | Algebra::Free);
    if !arithmetic && !matches!(step.op, Op::Saturate(_)) {
        return;
    }
    let exact = step.op.image(step.facts.layout, a.values().sub(a.error), b.values().sub(b.error));
    if step.facts.span.within(IntInterval::ZERO) && (exact.lo > 0.0 || exact.hi < 0.0) {
        step.facts.fault = Fault::ConstantVanishes;
    } else if matches!(step.op, Op::Div) {
        step.facts.error = step.facts.error.meet(step.facts.values().sub(exact));
    }
}

pub const fn facts_of<'a>(operands: &[&'a Node]) -> Operands<'a> {
    match operands {
        [] => [&Facts::NIL; 3],
        [a] => [&a.step.facts, &Facts::NIL, &Facts::NIL],
        [a, b] => [&a.step.facts, &b.step.facts, &Facts::NIL],
        [a, b, c, ..] => [&a.step.facts, &b.step.facts, &c.step.facts],
    }
}
