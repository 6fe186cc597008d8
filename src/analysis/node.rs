//! The tree that types build. Each node is one associated constant, which the compiler evaluates
//! once and shares between the `proved!` check, the guards and the choice of machine integers.

use super::fault::Fault;
use super::graph::{self, Graph};
use super::op::Op;
use super::refine::{self, Effort};
use super::step::{Facts, Operands, Step};
use crate::arith::layout::Layout;
use crate::arith::real::Real;
use crate::arith::span::Span;

#[derive(Clone, Copy, Debug)]
pub enum Children {
    /// As many as the operation's arity.
    Few([Option<&'static Node>; 3]),
    /// The one operand is the exact sum of `left[i] * right[i * stride]`.
    Products { left: &'static [Node], right: &'static [Node], stride: usize },
}

impl Children {
    /// The children in order; those of a sum of products alternate between left and right.
    pub const fn get(&self, i: usize) -> Option<&'static Node> {
        match *self {
            Self::Few(children) if i < 3 => children[i],
            Self::Products { left, right, stride } if i < 2 * left.len() => {
                Some(if i.is_multiple_of(2) { &left[i / 2] } else { &right[i / 2 * stride] })
            }
            _ => None,
        }
    }
}

/// What holds of a node and everything below it.
#[derive(Clone, Copy, Debug)]
pub struct Summary {
    /// The steps of the tree, counting a repeated value each time.
    pub size: u32,
    /// A bit for each input slot, modulo 64.
    inputs: u64,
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
/// An earlier guard has reported it.
const REPORTED: u8 = 16;

impl Summary {
    const EMPTY: Self = Self { size: 1, inputs: 0, bits: 0, flags: 0 };

    pub const fn include(&mut self, child: &Node) {
        let other = child.summary;
        self.flags |= other.flags;
        if self.inputs & other.inputs != 0 {
            self.flags |= SHARED;
        }
        // Whatever makes a variable is guarded. A constant is checked by the step that uses it.
        if other.flags & (BROKEN | VARIABLE) == BROKEN | VARIABLE {
            self.flags |= REPORTED;
        }
        self.size = self.size.saturating_add(other.size);
        self.inputs |= other.inputs;
        if other.bits > self.bits {
            self.bits = other.bits;
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Node {
    pub step: Step,
    pub children: Children,
    pub summary: Summary,
}

impl Node {
    pub const NIL: Self = Self { step: Step::NIL, children: Children::Few([None; 3]), summary: Summary::EMPTY };

    pub const fn is_broken(&self) -> bool {
        self.summary.flags & BROKEN != 0
    }

    /// Whether this node's guard is the one to report a fault.
    pub const fn must_report(&self) -> bool {
        self.summary.flags & (BROKEN | REPORTED) == BROKEN
    }

    pub const fn is_opaque(&self) -> bool {
        self.summary.flags & OPAQUE != 0
    }

    pub const fn is_constant(&self) -> bool {
        self.summary.flags & VARIABLE == 0
    }

    pub const fn leaf(op: Op, layout: Layout) -> Self {
        let mut node = Self { step: Step::leaf(op, layout), ..Self::NIL };
        match op {
            Op::Input(slot, _) => (node.summary.inputs, node.summary.flags) = (1 << (slot % 64), VARIABLE),
            Op::Opaque(_) => node.summary.flags = VARIABLE | OPAQUE,
            _ => {}
        }
        node.sealed(Effort::Enough)
    }

    /// A step that cannot be formed at all. It keeps its operands for the message.
    pub const fn refused(op: Op, layout: Layout, children: [Option<&'static Node>; 3], fault: Fault) -> Self {
        let step = Step { op, layout, args: [0; 3], facts: Facts::faulty(Span::ZERO, fault) };
        Self::joined(step, children).sealed(Effort::Enough)
    }

    const fn joined(step: Step, children: [Option<&'static Node>; 3]) -> Self {
        let (mut summary, mut i) = (Summary::EMPTY, 0);
        while i < 3
            && let Some(child) = children[i]
        {
            summary.include(child);
            i += 1;
        }
        Self { step, children: Children::Few(children), summary }
    }

    pub const fn apply(op: Op, layout: Layout, children: [Option<&'static Node>; 3], effort: Effort) -> Self {
        let mixed = match (op, children) {
            (Op::Less | Op::LessEq, _) => false,
            (Op::Select, [_, Some(a), Some(b)]) | (_, [Some(a), Some(b), _]) => a.clashes(b),
            _ => false,
        };
        if mixed {
            return Self::refused(op, layout, children, Fault::MixedFormats);
        }
        if let (Op::Min, [Some(inner), Some(hi), _]) = (op, children)
            && let (Op::Max, Some(lo)) = (inner.step.op, inner.children.get(1))
            && lo.surely_exceeds(hi)
        {
            return Self::refused(op, layout, children, Fault::EmptyClamp);
        }
        if let Op::Lookup(table) = op {
            let mut i = 0;
            while i < table.len() {
                // A table is no child, so an entry with a fault takes the place of the step.
                if table[i].is_broken() {
                    return Self::joined(
                        Step::new(Op::Scale(0), layout, [&table[i].step; 3]),
                        [Some(&table[i]), None, None],
                    );
                }
                i += 1;
            }
        }
        let steps = steps_of(children);
        if steps[0].layout.bits() > 128 || steps[1].layout.bits() > 128 || steps[2].layout.bits() > 128 {
            return Self::refused(op, layout, children, Fault::FormatTooWide);
        }
        Self::joined(Step::new(op, layout, steps), children).sealed(effort)
    }

    /// Whether two constants are the wrong way round for a clamp.
    pub const fn surely_exceeds(&self, other: &Self) -> bool {
        (self.summary.flags | other.summary.flags) & (VARIABLE | BROKEN) == 0
            && self.step.values().lo > other.step.values().hi
    }

    /// Two variables in different limiting formats have no format for their result.
    pub const fn clashes(&self, other: &Self) -> bool {
        let (a, b) = (self.step.layout, other.step.layout);
        self.summary.flags & other.summary.flags & VARIABLE != 0 && !a.wide && !b.wide && !a.same(b)
    }

    /// The sum of `left[i] * right[i * stride]`, rounded once.
    pub const fn dot(layout: Layout, left: &'static [Node], right: &'static [Node], stride: usize) -> Self {
        let (a, b) = (&left[0], &right[0]);
        if a.clashes(b) || a.step.layout.bits() > 128 || b.step.layout.bits() > 128 {
            return Self::apply(Op::Mul, layout, [Some(a), Some(b), None], Effort::Enough);
        }
        let (mut summary, mut i) = (Summary::EMPTY, 0);
        while i < left.len() {
            summary.include(&left[i]);
            summary.include(&right[i * stride]);
            i += 1;
        }
        summary.size = summary.size.saturating_add(2 * left.len() as u32);
        let sum = sum_of_products(left, right, stride);
        let mut step = Step::new(Op::Scale(0), layout, [&sum; 3]);
        if !sum.facts.fault.is_none() && layout.bits() <= 128 {
            step.facts = Facts::faulty(Span::ZERO, Fault::IntermediateTooWide);
        }
        Self { step, children: Children::Products { left, right, stride }, summary }.sealed(Effort::Enough)
    }

    /// Whether refinement is asked for or needed, and could help.
    pub const fn wants_refining(&self, effort: Effort) -> bool {
        self.summary.flags & (SHARED | BROKEN) == SHARED
            && self.summary.size as usize <= graph::CAPACITY
            && effort.applies_to(&self.step)
    }

    const fn sealed(mut self, effort: Effort) -> Self {
        if self.wants_refining(effort) {
            self.refine(effort);
        }
        self.completed(effort)
    }

    /// Completes the summary.
    pub const fn completed(mut self, effort: Effort) -> Self {
        let flags = self.summary.flags;
        // A budget on a value from elsewhere is no bound on its distance from this function's exact
        // result: a branch may have chosen it, or it may come from inexact arguments.
        if matches!(effort, Effort::Full(_)) && flags & OPAQUE != 0 {
            self.step.facts.error = Real::ALL;
            if self.step.facts.fault.is_none() && !self.step.affords(Real::ALL) {
                self.step.facts.fault = Fault::Budget;
            }
        }
        if !self.step.facts.fault.is_none() {
            self.summary.flags |= BROKEN;
        }
        let bits = refine::integer_bits(&self.step);
        if bits > self.summary.bits {
            self.summary.bits = bits;
        }
        self
    }

    const fn refine(&mut self, effort: Effort) {
        let mut buffer = [Step::NIL; graph::CAPACITY];
        let mut graph = Graph::new(&mut buffer);
        let root = graph.add(self, graph::WHOLE);
        let steps = graph.steps();
        refine::tighten(steps, root, effort);
        self.step.facts = steps[root].facts;
        self.summary.bits = refine::most_integer_bits(steps);
    }
}

/// The exact sum of `left[i] * right[i * stride]`, or the first part of it that has a fault.
pub const fn sum_of_products(left: &[Node], right: &[Node], stride: usize) -> Step {
    let exact = Layout::accumulator(left[0].step.layout.p + right[0].step.layout.p);
    let (mut sum, mut i) = (Step::NIL, 0);
    while i < left.len() && sum.facts.fault.is_none() {
        let product = Step::new(Op::Mul, exact, [&left[i].step, &right[i * stride].step, &sum]);
        let first = i == 0 || !product.facts.fault.is_none();
        sum = if first { product } else { Step::new(Op::Add, exact, [&sum, &product, &product]) };
        i += 1;
    }
    sum
}

pub const fn steps_of(children: [Option<&Node>; 3]) -> Operands<'_> {
    let (mut steps, mut i) = ([&Step::NIL; 3], 0);
    while i < 3
        && let Some(child) = children[i]
    {
        steps[i] = &child.step;
        i += 1;
    }
    steps
}

/// One step that stands for all of `nodes` in a plan.
pub const fn hull(nodes: &[Node]) -> Step {
    let (mut step, mut i) = (nodes[0].step, 1);
    while i < nodes.len() {
        let other = &nodes[i].step;
        step.facts.span = step.facts.span.hull(other.facts.span);
        if !other.facts.fault.is_none() {
            step.facts.fault = other.facts.fault;
        }
        i += 1;
    }
    step
}
