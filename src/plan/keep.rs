//! Records the facts of a step.

use super::analysis::{Analysis, Narrowed};
use super::rule::Derived;
use crate::arith::int_interval::IntInterval;
use crate::arith::interval::Interval;
use crate::ops::facts::Facts;
use crate::ops::op::Op;
use crate::trace::record::NONE;

pub const fn keep(analysis: &mut Analysis, at: usize, Derived { mut facts, gap, local, gains }: Derived) {
    let op = &analysis.trace.steps[at].op;
    if analysis.trace.nodes[at].real && !matches!(op, Op::Input(..) | Op::Store(_) | Op::Wrap) {
        let bits = facts.span.bits().saturating_sub(facts.layout.p);
        facts.layout.q = if bits == 0 { 1 } else { bits };
    }
    let known = &mut analysis.known[at];
    // Whatever the paths and the jumps, the two values lie in their own ranges.
    if facts.error.lo < f64::MIN || facts.error.hi > f64::MAX {
        facts.error = facts.error.meet(facts.values().sub(known.exact));
    }
    known.now = Narrowed { span: facts.span, gap, compared: NONE };
    (known.local, known.dead) = (local, false);
    if !analysis.chosen {
        known.gains = gains;
    }
    analysis.trace.steps[at].facts = facts;
}

pub const fn kill(analysis: &mut Analysis, at: usize) {
    let layout = analysis.trace.steps[at].facts.layout;
    keep(
        analysis,
        at,
        Derived { facts: Facts::exact(layout, IntInterval::ZERO), gap: 0, local: Interval::ZERO, gains: [0.0; 2] },
    );
    analysis.known[at].dead = true;
}
