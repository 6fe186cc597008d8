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
use crate::trace::paths::common;
use crate::trace::record::{NONE, Role};

/// By how much a stored value may pass an end: less than one unit past the declared end. Without
/// a budget that must also leave it less than one unit from the end that it is put on.
pub const fn slack(limits: &Limits, layout: Layout) -> Interval {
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
        return if facts.noise.lo <= slack.lo || facts.noise.hi >= slack.hi {
            Some((Flaw::Range, a, NO_GOAL))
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

/// A condition on the way to a path that rounding can flip.
const fn flipping(analysis: &Analysis, mut path: u32) -> Option<u32> {
    while path != 0 && path != NONE {
        let link = &analysis.trace.paths[path as usize];
        if !analysis.trace.steps[link.condition as usize].facts.error.is_zero() {
            return Some(link.condition);
        }
        path = link.parent;
    }
    None
}

/// Holds to its budget each value that is stored under such a condition. The exact run may take another path. So the
/// error is that of the choice at which the paths meet again, and without one it is all that the type allows.
pub const fn unjoined(analysis: &mut Analysis, count: usize) {
    let mut at = count;
    while at > 0 {
        at -= 1;
        let (step, node, passed) =
            (&analysis.trace.steps[at], &analysis.trace.nodes[at], analysis.known[at].weight.take());
        let mut joined = if let Some((error, _)) = passed { Some(error) } else { None };
        if let Role::Choice([first, second]) = node.role {
            if flipping(analysis, common(analysis.trace.paths, first, second)).is_none() {
                joined = Some(step.facts.error.magnitude());
            }
            let mut i = 1;
            while let (Some(error), ..3) = (joined, i) {
                let side = &mut analysis.known[step.args[i]].weight;
                (*side, i) = (Some((if let Some((old, _)) = *side { old.max(error) } else { error }, 0.0)), i + 1);
            }
        } else if let (Op::Store(limits), None, false) = (&step.op, node.frozen, analysis.known[at].dead)
            && let (Some(budget), Some(test)) = (limits.declared.budget(), flipping(analysis, node.path))
        {
            let values = Interval::of(limits.span, step.facts.layout.p);
            let mut error = values.sub(values).add(limits.gaps).magnitude();
            if let Some(joined) = joined {
                error = error.min(joined);
            }
            // More bits may bring the two sides together where the test flips.
            let load = if joined.is_some() { (error / budget.lo).max(1.5) } else { f64::INFINITY };
            if error > budget.lo && load > analysis.load {
                (analysis.load, analysis.worst) =
                    (load, Failure { at, flaw: Flaw::Flips(test), values: Interval::around(error) });
            }
        }
    }
}
