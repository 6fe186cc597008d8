//! An algorithm as it was written: operations, each with a rule for its format.

use crate::analysis::op::Op;
use crate::analysis::refine::Effort;
use crate::arith::layout::Layout;
use alloc::{string::String, vec::Vec};

/// How an operation's format follows from the algorithm's.
#[derive(Clone, Copy, Debug)]
#[allow(clippy::large_enum_variant, reason = "it is `Copy`, and a script is short")]
pub enum Rule {
    Main,
    Own(Layout),
    /// The format of an earlier line.
    Like(usize),
    /// The `Wide` that an operation on two earlier lines gives, with some more bits: q, then p.
    Grown(Op, [usize; 2], [i32; 2]),
    /// A part of a sum of products, which is exact and is never refined.
    Accumulator([usize; 2]),
}

/// The widths, q and p, of an operation's exact result. `number::operations` has the same as types.
pub fn growth(op: &Op, a: Layout, b: Layout) -> [u32; 2] {
    let (q, p) = (a.q.max(b.q), a.p.max(b.p));
    match *op {
        Op::Add | Op::Sub | Op::Neg | Op::Abs => [q.saturating_add(1), p],
        Op::Mul | Op::Square => [a.q.saturating_add(b.q).saturating_add(1), a.p.saturating_add(b.p)],
        Op::Div => [a.q.saturating_add(b.p).saturating_add(1), p],
        Op::Scale(by @ 0..) => [q.saturating_add(by.unsigned_abs()), p],
        Op::Scale(by) => [q, p.saturating_add(by.unsigned_abs())],
        _ => [q, p],
    }
}

impl Rule {
    pub fn layout(&self, main: Layout, earlier: impl Fn(usize) -> Layout) -> Layout {
        let layout = match self {
            Self::Main => main,
            Self::Own(layout) => *layout,
            Self::Like(line) => earlier(*line),
            Self::Grown(op, [a, b], more) => {
                let [q, p] = growth(op, earlier(*a), earlier(*b));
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
    pub ports: Vec<(String, usize, usize)>,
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
