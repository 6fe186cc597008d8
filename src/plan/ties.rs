//! Finds the steps at which intervals lose something, since their operands are related.

use super::analysis::{Analysis, Census, Ties};
use crate::ops::elementary::Elementary;
use crate::ops::op::Op;
use crate::trace::record::{NONE, Role};

/// The inputs behind the nearest conditions of a path.
const fn tested(analysis: &Analysis, mut path: u32) -> u64 {
    let (mut inputs, mut left) = (0, 16);
    while path != 0 && path != NONE && left > 0 {
        let link = &analysis.trace.paths[path as usize];
        (inputs, path, left) = (inputs | analysis.known[link.condition as usize].ties.inputs, link.parent, left - 1);
    }
    inputs
}

pub const fn find(analysis: &mut Analysis) -> Census {
    let (mut census, mut at, mut count) = (Census::NONE, 0, 0);
    while at < analysis.trace.len {
        let (step, node) = (&analysis.trace.steps[at], &analysis.trace.nodes[at]);
        let [a, b, c] = step.args;
        let [x, y, z] = if at == 0 {
            [Ties::NONE; 3]
        } else {
            [analysis.known[a].ties, analysis.known[b].ties, analysis.known[c].ties]
        };
        let mut ties = Ties { inputs: x.inputs | y.inputs | z.inputs, ..Ties::NONE };
        let smooth =
            !matches!(step.op, Op::Store(_) | Op::Select | Op::Discrete(_) | Op::Wrap | Op::Unwrap | Op::Saturate(_))
                && !matches!(step.op, Op::Compare(_))
                && (!matches!(step.op, Op::Elementary(Elementary::Atan2))
                    || matches!(analysis.trace.steps[b].op, Op::Near(x) if x.value.digits > 0 && x.slack == 0.0));
        ties.fresh = x.fresh && y.fresh && smooth && (!matches!(step.op, Op::Input(..)) || step.facts.noise.is_zero());
        if let Role::Input(_) = node.role {
            (ties.inputs, count) = (1 << (count % 64), count + 1);
        } else if let Role::Choice(_) = node.role {
            (ties.related, ties.linear) = (node.real && x.inputs & (y.inputs | z.inputs) != 0, false);
            census.choices += analysis.trace.nodes[a].rounded as u32;
        } else if ties.inputs != 0 {
            let scales = matches!(step.op, Op::Mul if x.inputs == 0 || y.inputs == 0)
                || matches!(step.op, Op::Div if y.inputs == 0);
            let sums = matches!(step.op, Op::Add | Op::Sub | Op::Neg | Op::Scale(_) | Op::Narrow(_) | Op::Store(_));
            let tested = tested(analysis, node.path);
            ties.linear = x.linear && y.linear && (scales || sums) && tested & ties.inputs == 0;
            ties.related = a != b
                && matches!(step.op, Op::Add | Op::Sub | Op::Mul | Op::Div | Op::Min | Op::Max)
                && (x.inputs & y.inputs != 0 || (x.inputs & tested != 0 && y.inputs & tested != 0));
            for_operands(analysis, [a, b], &mut census);
            ties.end = matches!(analysis.trace.steps[at].op, Op::Store(_) | Op::Narrow(_))
                && matches!(analysis.trace.nodes[at].role, Role::Plain)
                && analysis.trace.nodes[at].frozen.is_none()
                && analysis.trace.steps[at].facts.span.bits() > 1;
        }
        census.related += (ties.related && !ties.linear) as u32;
        census.linear += (ties.related && ties.linear) as u32;
        census.ends += ties.end as u32;
        (analysis.known[at].ties, at) = (ties, at + 1);
    }
    census
}

/// A value that an operation reads is no end.
const fn for_operands(analysis: &mut Analysis, [a, b]: [usize; 2], census: &mut Census) {
    census.ends -= core::mem::replace(&mut analysis.known[a].ties.end, false) as u32;
    census.ends -= core::mem::replace(&mut analysis.known[b].ties.end, false) as u32;
}
