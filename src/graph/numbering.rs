//! Builds a graph by value numbering (hash consing), so that equal values are one step.
//!
//! Two steps are merged only if their operations, formats and operand indices are equal, so a hash
//! collision costs time and never identity. Opaque values are never merged.

use super::step::Step;
use crate::ops::limits::{Declared, Limits};
use crate::ops::op::Op;

/// The most steps that are refined together, or searched for a failing input.
pub const CAPACITY: usize = 1200;

/// Room for a graph of [`CAPACITY`] steps, where nothing can be allocated.
pub struct Buffer {
    steps: [Step; CAPACITY],
    buckets: [u32; 2039],
}

impl Buffer {
    pub const fn new() -> Self {
        Self { steps: [Step::NIL; CAPACITY], buckets: [0; 2039] }
    }

    /// The one graph that this buffer holds.
    pub const fn graph(&mut self) -> Graph<'_> {
        Graph::new(&mut self.steps, &mut self.buckets)
    }
}

pub struct Graph<'a> {
    steps: &'a mut [Step],
    len: usize,
    /// An open-addressed table of step indices plus one.
    buckets: &'a mut [u32],
}

impl<'a> Graph<'a> {
    /// `buckets` is all zeros, and should be longer than `steps`.
    pub const fn new(steps: &'a mut [Step], buckets: &'a mut [u32]) -> Self {
        Self { steps, len: 0, buckets }
    }

    pub const fn steps(self) -> &'a mut [Step] {
        self.steps.split_at_mut(self.len).0
    }

    #[cfg(feature = "alloc")]
    pub const fn capacity(&self) -> usize {
        self.steps.len()
    }

    pub const fn step(&self, at: usize) -> &Step {
        &self.steps[at]
    }

    /// The first step that has this one's value, looking through changes of format that lose nothing.
    pub const fn source(&self, mut at: usize) -> usize {
        while matches!(self.steps[at].op, Op::Scale(0)) && self.steps[at].facts.noise.is_zero() {
            at = self.steps[at].args[0];
        }
        at
    }

    /// Adds a step whose `args` are set, unless it is there. Returns its index, or `None` if the
    /// graph is full.
    pub const fn push(&mut self, mut step: Step) -> Option<usize> {
        if matches!(step.op, Op::Mul) && step.args[0] == step.args[1] {
            (step.op, step.args[1]) = (Op::Square, 0);
        }
        let [a, b, c] = step.args;
        let salt = if let Op::Input(slot, _) = step.op {
            slot as usize
        } else if let Op::Const(_) = step.op {
            step.facts.span.lo as u16 as usize
        } else {
            0
        };
        let size = self.buckets.len();
        let (mut bucket, mut tries) = ((a * 31 + b * 127 + salt * 17) % size, 0);
        // Giving up in a crowded table only leaves a value unmerged.
        while tries < 64 && self.buckets[bucket] != 0 && !matches!(step.op, Op::Opaque(_)) {
            let index = self.buckets[bucket] as usize - 1;
            let other = &self.steps[index];
            if other.args[0] == a
                && other.args[1] == b
                && other.args[2] == c
                && other.op.same(&step.op)
                && other.facts.layout.same(step.facts.layout)
                && other.facts.fault.is_none() == step.facts.fault.is_none()
            {
                return Some(index);
            }
            tries += 1;
            bucket = (bucket + tries) % size;
        }
        if self.len == self.steps.len() {
            return None;
        }
        if self.buckets[bucket] == 0 && !matches!(step.op, Op::Opaque(_)) {
            self.buckets[bucket] = self.len as u32 + 1;
        }
        self.steps[self.len] = step;
        self.len += 1;
        Some(self.len - 1)
    }

    /// Adds a value of which only the facts are kept.
    pub const fn push_cut(&mut self, mut step: Step) -> Option<usize> {
        if step.op.arity() > 0 {
            step.op = Op::Opaque(Limits { span: step.facts.span, ..Declared::WHOLE.on(step.facts.layout) });
            (step.args, step.facts.noise) = ([0; 3], step.facts.error);
        }
        self.push(step)
    }
}
