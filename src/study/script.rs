//! An algorithm as it was written: operations, each with a rule for its format.

use crate::analysis::refine::Effort;
use crate::arith::layout::Layout;
use crate::ops::about::Growth;
use crate::ops::op::Op;
use alloc::{string::String, vec::Vec};

/// How an operation's format follows from the algorithm's.
#[derive(Clone, Copy, Debug)]
pub enum Rule {
    Main,
    Own(Layout),
    /// The format of an earlier line.
    Like(usize),
    /// The `Wide` that an operation on two earlier lines gives, with some more bits: q, then p.
    Grown(Growth, [usize; 2], [i32; 2]),
    /// A part of a sum of products, which is exact and is never refined.
    Accumulator([usize; 2]),
}

impl Rule {
    pub fn layout(&self, main: Layout, earlier: impl Fn(usize) -> Layout) -> Layout {
        let layout = match self {
            Self::Main => main,
            Self::Own(layout) => *layout,
            Self::Like(line) => earlier(*line),
            Self::Grown(growth, [a, b], more) => {
                let [q, p] = growth.of(earlier(*a), earlier(*b));
                Layout {
                    wide: true,
                    ..Layout::word(q.saturating_add_signed(more[0]), p.saturating_add_signed(more[1]))
                }
            }
            Self::Accumulator([a, b]) => Layout::accumulator(earlier(*a).p + earlier(*b).p),
        };
        // Anything past 128 bits is refused. This keeps its arithmetic in range until then.
        Layout { q: layout.q.min(MOST_BITS), p: layout.p.min(MOST_BITS), ..layout }
    }
}

const MOST_BITS: u32 = 400;

#[derive(Clone, Copy, Debug)]
pub struct Line {
    pub op: Op,
    /// Earlier lines. Unused ones are zero.
    pub args: [usize; 3],
    pub rule: Rule,
    pub effort: Effort,
}

impl Line {
    pub fn new(op: Op, operands: &[usize], rule: Rule) -> Self {
        let args = core::array::from_fn(|i| operands.get(i).copied().unwrap_or(0));
        Self { op, args, rule, effort: Effort::Enough }
    }

    pub fn operands(&self) -> &[usize] {
        &self.args[..self.op.arity()]
    }
}

#[derive(Clone, Debug, Default)]
pub struct Script {
    pub name: String,
    /// The name, rows and columns of each argument.
    pub arguments: Vec<(String, usize, usize)>,
    pub lines: Vec<Line>,
    /// The line of each input slot, and of each result.
    pub inputs: Vec<usize>,
    pub results: Vec<usize>,
}

impl Script {
    pub fn push(&mut self, line: Line) -> usize {
        self.lines.push(line);
        self.lines.len() - 1
    }
}
