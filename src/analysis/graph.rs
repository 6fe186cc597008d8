//! Flattens a tree into a list of steps in which equal values are one step.
//!
//! Two steps are merged only if their operations, formats and operand indices are equal, so a hash
//! collision costs time and never identity. Opaque values are never merged.

use super::limits::{Declared, Limits};
use super::node::{Children, Node, sum_of_products};
use super::op::Op;
use super::step::Step;
use crate::arith::layout::Layout;

/// The largest tree that is refined. A larger one keeps its interval bounds.
pub const CAPACITY: usize = 1200;

/// The depth that cuts nothing off.
pub const WHOLE: usize = usize::MAX;

/// Deeper operands are cut off. The compiler's own recursion limit is 128 unless it is raised.
const DEPTH: usize = 512;
const BUCKETS: usize = 2039;

pub struct Graph<'a> {
    steps: &'a mut [Step],
    len: usize,
    /// An open-addressed table of step indices plus one.
    table: [u32; BUCKETS],
}

#[derive(Clone, Copy)]
struct Frame<'n> {
    node: &'n Node,
    /// How many children are done.
    done: usize,
    args: [usize; 3],
}

impl<'a> Graph<'a> {
    /// The buffer needs room for the sizes of the trees that are added.
    pub const fn new(buffer: &'a mut [Step]) -> Self {
        Self { steps: buffer, len: 0, table: [0; BUCKETS] }
    }

    pub const fn steps(self) -> &'a mut [Step] {
        self.steps.split_at_mut(self.len).0
    }

    /// Adds a step whose `args` are set, unless it is there. Returns its index.
    pub const fn push(&mut self, mut step: Step) -> usize {
        if matches!(step.op, Op::Mul) && step.args[0] == step.args[1] {
            (step.op, step.args[1]) = (Op::Square, 0);
        }
        let [a, b, c] = step.args;
        let salt = match step.op {
            Op::Input(slot, _) => slot as usize,
            Op::Const(_) => step.facts.span.lo as u16 as usize,
            _ => 0,
        };
        if !matches!(step.op, Op::Opaque(_)) {
            let (mut bucket, mut tries) = ((a * 31 + b * 127 + salt * 17) % BUCKETS, 0);
            // Giving up in a crowded table only leaves a value unmerged.
            while tries < 64 {
                let Some(index) = (self.table[bucket] as usize).checked_sub(1) else {
                    self.table[bucket] = self.len as u32 + 1;
                    break;
                };
                let other = &self.steps[index];
                if other.args[0] == a
                    && other.args[1] == b
                    && other.args[2] == c
                    && other.op.same(&step.op)
                    && other.layout.same(step.layout)
                    && other.facts.fault.is_none() == step.facts.fault.is_none()
                {
                    return index;
                }
                (bucket, tries) = ((bucket + 7) % BUCKETS, tries + 1);
            }
        }
        self.steps[self.len] = step;
        self.len += 1;
        self.len - 1
    }

    const fn push_exact(&mut self, op: Op, layout: Layout, a: usize, b: usize) -> usize {
        let step = Step::new(op, layout, [&self.steps[a], &self.steps[b], &self.steps[b]]);
        self.push(Step { args: [a, b, 0], ..step })
    }

    /// Adds a value of which only the facts are kept.
    pub const fn push_cut(&mut self, mut step: Step) -> usize {
        if step.op.arity() > 0 {
            step.op = Op::Opaque(Limits { span: step.facts.span, ..Declared::WHOLE.on(step.layout) });
            (step.args, step.facts.noise) = ([0; 3], step.facts.error);
        }
        self.push(step)
    }

    /// Adds a tree, down to `depth` levels below its root. Returns the root's index.
    pub const fn add(&mut self, root: &Node, depth: usize) -> usize {
        let mut stack = [Frame { node: root, done: 0, args: [0; 3] }; DEPTH];
        let mut top = 0;
        loop {
            let Frame { node, done, args } = stack[top];
            let index = match node.children.get(done) {
                Some(_) if top >= depth || top + 1 == DEPTH => self.push_cut(node.step),
                Some(_)
                    if depth != WHOLE
                        && let Children::Products { left, right, stride } = node.children =>
                {
                    let sum = self.push_cut(sum_of_products(left, right, stride));
                    self.push(Step { args: [sum, 0, 0], ..node.step })
                }
                Some(child) => {
                    top += 1;
                    stack[top] = Frame { node: child, done: 0, args: [0; 3] };
                    continue;
                }
                None => self.push(Step { args, ..node.step }),
            };
            if top == 0 {
                return index;
            }
            top -= 1;
            self.receive(&mut stack[top], index);
        }
    }

    /// Hands a finished child to its parent. A sum of products keeps the sum so far in `args[0]`
    /// and the pending left factor in `args[1]`.
    const fn receive(&mut self, parent: &mut Frame, index: usize) {
        match parent.node.children {
            Children::Few(_) => parent.args[parent.done] = index,
            Children::Products { .. } if parent.done.is_multiple_of(2) => parent.args[1] = index,
            Children::Products { .. } => {
                let [sum, left, _] = parent.args;
                let exact = Layout::accumulator(self.steps[left].layout.p + self.steps[index].layout.p);
                let product = self.push_exact(Op::Mul, exact, left, index);
                let sum = if parent.done == 1 { product } else { self.push_exact(Op::Add, exact, sum, product) };
                parent.args = [sum, 0, 0];
            }
        }
        parent.done += 1;
    }
}
