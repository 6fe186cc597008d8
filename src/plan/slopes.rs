//! How much each earlier step moves a stored value. It is for warnings and remedies, and proves nothing.

use super::analysis::Analysis;
use crate::arith::interval::Interval;
use crate::graph::step::operands;
use crate::ops::op::Op;

const FARTHEST: usize = 400;

pub struct Slopes {
    slopes: [Interval; FARTHEST],
    pub first: usize,
    pub last: usize,
}

impl Slopes {
    pub const fn new(analysis: &Analysis, last: usize) -> Self {
        let (mut slopes, first, mut at) = ([Interval::ZERO; FARTHEST], (last + 1).saturating_sub(FARTHEST), last + 1);
        slopes[last - first] = Interval::ONE;
        while at > first {
            at -= 1;
            let (step, slope, mut i) = (&analysis.trace.steps[at], slopes[at - first], 0);
            if slope.is_zero() || analysis.known[at].dead {
                continue;
            }
            let mut gains = step.op.gains(operands(analysis.trace.steps, at));
            while i < step.op.arity() {
                let operand = step.args[i];
                // A limit is taken to be out of reach.
                if matches!(step.op, Op::Min | Op::Max) && analysis.trace.nodes[step.args[1 - i]].constant {
                    gains[i] = Interval::ONE;
                }
                if operand >= first && gains[i].is_bounded() {
                    slopes[operand - first] = slopes[operand - first].add(slope.mul(gains[i]));
                }
                i += 1;
            }
        }
        Self { slopes, first, last }
    }

    /// The largest size of the slope in a step.
    pub const fn of(&self, at: usize) -> f64 {
        if at < self.first || at > self.last { 0.0 } else { self.slopes[at - self.first].magnitude() }
    }
}
