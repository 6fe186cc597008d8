//! What a step must satisfy: its range, its domain and its allowance for error.

use super::analysis::{Analysis, Failure, Flaw};
use super::rule::Derived;
use crate::analysis::refine::NO_GOAL;
use crate::arith::int_interval::IntInterval;
use crate::arith::interval::{Interval, pow2};
use crate::arith::layout::Layout;
use crate::ops::facts::Facts;
use crate::ops::fault::Fault;
use crate::ops::limits::Limits;
use crate::ops::op::Op;
use crate::trace::record::NONE;

/// By how much a stored value may pass an end: less than one unit past the declared end. Without
/// a budget that must also leave it less than one unit from the end that it is put on.
const fn slack(limits: &Limits, layout: Layout) -> Interval {
    let unit = Interval::around(pow2(-(layout.p as i32)));
    if limits.declared.budget.is_some() { unit.add(limits.gaps) } else { unit }
}

/// What is wrong with a step's range, the operand at fault, and a range that would do for it.
pub const fn flaw(analysis: &Analysis, at: usize, facts: &Facts) -> Option<(Flaw, usize, IntInterval)> {
    let step = &analysis.trace.steps[at];
    let [a, b, _] = step.args;
    let (x, y) = (analysis.facts(a), analysis.facts(b));
    if matches!(facts.fault, Fault::Precondition) {
        let Some(needed) = step.op.precondition([&x, &y, &y]) else { return None };
        let goal = if needed.nonzero { NO_GOAL } else { needed.allowed };
        return Some((Flaw::Precondition, step.args[needed.operand], goal));
    }
    if !facts.fault.is_none() {
        return Some((
            if matches!(facts.fault, Fault::TooPrecise) { Flaw::TooPrecise } else { Flaw::TooWide },
            a,
            NO_GOAL,
        ));
    }
    if let Op::Store(limits) = &step.op {
        let slack = slack(limits, facts.layout);
        let goal = Interval::of(limits.span, facts.layout.p).add(slack.scale(-2)).grid(x.layout.p);
        return if facts.noise.lo <= slack.lo || facts.noise.hi >= slack.hi {
            Some((Flaw::Range, a, goal))
        } else {
            None
        };
    }
    match step.op.limits() {
        Some(limits) if !facts.span.within(limits.span) => Some((Flaw::Range, a, limits.span)),
        Some(_) | None => None,
    }
}

/// Notes how much of its allowance for error a stored value uses.
pub const fn weigh(analysis: &mut Analysis, at: usize, limits: &Limits, derived: &Derived) {
    let (facts, unit) = (&derived.facts, pow2(-(derived.facts.layout.p as i32)));
    let (error, allowed) = match limits.declared.budget() {
        Some(budget) => (facts.error.meet(facts.values().sub(analysis.known[at].exact)), budget.lo),
        None => (derived.local, unit.next_down()),
    };
    let (whole, own) = (error.magnitude(), facts.noise.magnitude());
    let part = if own < allowed { (whole - own).max(0.0) / (allowed - own) } else { f64::INFINITY };
    // Whatever the rounding of that quotient, the load is over 1 exactly if the bound is missed.
    let load = if whole > allowed { part.max(1.5) } else { part.min(1.0) };
    if load > analysis.load {
        (analysis.load, analysis.worst) = (load, Failure { at, flaw: Flaw::Inaccurate, values: error });
    }
}

/// For a value with a budget, a condition on the way to it that rounding can flip.
pub const fn flipping(analysis: &Analysis, op: &Op, mut path: u32) -> Option<u32> {
    if !matches!(op, Op::Store(limits) if limits.declared.budget.is_some()) {
        return None;
    }
    while path != 0 && path != NONE {
        let link = &analysis.trace.paths[path as usize];
        if !analysis.trace.steps[link.condition as usize].facts.error.is_zero() {
            return Some(link.condition);
        }
        path = link.parent;
    }
    None
}
