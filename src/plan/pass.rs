//! One pass over the steps: each one's range and errors, and the first that is not proved.

use super::analysis::{Analysis, Failure, Flaw, Narrowed};
use super::cone::refine;
use super::formats::generous;
use super::lower::record;
use super::narrow::{enter, undo};
use super::rule::{Derived, derive};
use crate::analysis::refine::NO_GOAL;
use crate::arith::int_interval::{IntInterval, min};
use crate::arith::interval::{Interval, pow2};
use crate::arith::layout::Layout;
use crate::ops::discrete::Discrete;
use crate::ops::facts::Facts;
use crate::ops::fault::Fault;
use crate::ops::limits::Limits;
use crate::ops::op::Op;
use crate::trace::paths::{WHOLE, common};
use crate::trace::record::{NONE, Role};

/// A side of a choice is narrowed by its path, unless so many paths would have to be entered again.
const FARTHEST: u32 = 12;

const fn keep(analysis: &mut Analysis, at: usize, Derived { mut facts, gap, local, gains }: Derived) {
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

const fn kill(analysis: &mut Analysis, at: usize) {
    let layout = analysis.trace.steps[at].facts.layout;
    keep(
        analysis,
        at,
        Derived { facts: Facts::exact(layout, IntInterval::ZERO), gap: 0, local: Interval::ZERO, gains: [0.0; 2] },
    );
    analysis.known[at].dead = true;
}

const fn input(analysis: &mut Analysis, at: usize) {
    let step = &analysis.trace.steps[at];
    let Some(limits) = step.op.limits() else { return };
    let span = if analysis.trial { IntInterval::point(analysis.known[at].point) } else { limits.span };
    let facts = Facts { span, error: step.facts.noise, ..step.facts };
    analysis.known[at].exact = facts.values().sub(facts.error);
    keep(analysis, at, Derived { facts, gap: 0, local: Interval::ZERO, gains: [0.0; 2] });
}

/// What a step can be on a path, if it can be anything.
const fn on_path(analysis: &mut Analysis, at: usize, path: u32) -> Option<Narrowed> {
    let (paths, span) = (&*analysis.trace.paths, analysis.trace.steps[at].facts.span);
    let near =
        paths[analysis.path as usize].depth <= paths[common(paths, analysis.path, path) as usize].depth + FARTHEST;
    if analysis.known[at].dead || (near && !enter(analysis, path)) {
        return None;
    }
    Some(if near { analysis.known[at].now } else { Narrowed::of(span) })
}

/// The hull of the sides that a run can take. If rounding can flip the choice, the exact run may take the other.
const fn choice(analysis: &mut Analysis, at: usize, sides: [u32; 2]) -> Option<Flaw> {
    let [condition, a, b] = analysis.trace.steps[at].args;
    let (test, x, y) =
        (analysis.trace.steps[condition].facts, analysis.trace.steps[a].facts, analysis.trace.steps[b].facts);
    let p = if x.layout.p > y.layout.p { x.layout.p } else { y.layout.p };
    let layout = if analysis.trace.nodes[at].real { Layout::word(1, p) } else { WHOLE };
    (analysis.known[at].exact, analysis.trace.steps[at].facts.layout) =
        (analysis.known[a].exact.hull(analysis.known[b].exact), layout);
    let (mut all, mut i): (Option<Derived>, _) = (None, 0);
    while i < 2 {
        let (side, facts, path) = if i == 0 { (b, y, sides[1]) } else { (a, x, sides[0]) };
        let possible = test.span.contains(i) && !analysis.known[condition].dead;
        i += 1;
        let Some(now) = (if possible { on_path(analysis, side, path) } else { None }) else { continue };
        let by = p - facts.layout.p;
        let Some(span) = now.span.shift(by as i32, layout.rounding) else { return Some(Flaw::TooWide) };
        let facts = Facts { error: facts.error, zeros: facts.zeros.saturating_add(by), ..Facts::exact(layout, span) };
        let mut one = Derived { facts, gap: now.least() << by, local: analysis.known[side].local, gains: [1.0; 2] };
        if let Some(other) = all {
            (one.facts.span, one.facts.error) = (span.hull(other.facts.span), facts.error.hull(other.facts.error));
            one.facts.zeros = if facts.zeros < other.facts.zeros { facts.zeros } else { other.facts.zeros };
            (one.gap, one.local) = (min(one.gap, other.gap), one.local.hull(other.local));
        }
        all = Some(one);
    }
    match all {
        Some(mut derived) => {
            if !test.error.is_zero() {
                derived.facts.error = Interval::ALL;
            }
            keep(analysis, at, derived);
        }
        None => kill(analysis, at),
    }
    None
}

/// Whether a run takes a path, from what holds of its conditions wherever they are computed.
const fn path(analysis: &mut Analysis, at: usize) {
    let (op, [a, b, _]) = (analysis.trace.steps[at].op, analysis.trace.steps[at].args);
    let (x, y) = (analysis.trace.steps[a].facts, analysis.trace.steps[b].facts);
    let mut facts = op.enclose(WHOLE, [&x, &y, &y]);
    facts.error = if x.error.is_zero() && y.error.is_zero() { Interval::ZERO } else { Interval::around(1.0) };
    analysis.known[at].exact = Interval { lo: 0.0, hi: 1.0 };
    keep(analysis, at, Derived { facts, gap: 0, local: Interval::ZERO, gains: [0.0; 2] });
}

const fn layout_of(analysis: &Analysis, at: usize) -> Layout {
    let (node, step) = (&analysis.trace.nodes[at], &analysis.trace.steps[at]);
    let p = match (node.frozen, node.role) {
        _ if !node.real || matches!(step.op, Op::Store(_) | Op::Wrap) => return step.facts.layout,
        (Some(site), _) => site.p,
        (None, Role::Ordered) => {
            let (a, b) =
                (analysis.trace.steps[step.args[0]].facts.layout.p, analysis.trace.steps[step.args[1]].facts.layout.p);
            if a > b { a } else { b }
        }
        // A constant of a declared type.
        (None, _) if node.site == NONE => step.facts.layout.p,
        (None, _) if analysis.chosen => analysis.sites[node.site as usize].p,
        (None, _) => generous(analysis, at),
    };
    Layout::word(8, p)
}

/// By how much a stored value may pass an end: less than one unit past the declared end. Without
/// a budget that must also leave it less than one unit from the end that it is put on.
const fn slack(limits: &Limits, layout: Layout) -> Interval {
    let unit = Interval::around(pow2(-(layout.p as i32)));
    if limits.declared.budget.is_some() { unit.add(limits.gaps) } else { unit }
}

/// What is wrong with a step's range, the operand at fault, and a range that would do for it.
const fn flaw(analysis: &Analysis, at: usize, facts: &Facts) -> Option<(Flaw, usize, IntInterval)> {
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
const fn weigh(analysis: &mut Analysis, at: usize, limits: &Limits, derived: &Derived) {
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

/// Proves the limits of a clamp to be in order, but for the rounding of each.
const fn ordered(analysis: &mut Analysis, at: usize, derived: Derived) -> Option<Failure> {
    keep(analysis, at, derived);
    let goal = Interval { lo: -derived.local.magnitude(), hi: f64::INFINITY }.grid(derived.facts.layout.p);
    if !derived.facts.span.within(goal) {
        refine(analysis, at, goal);
    }
    let facts = analysis.facts(at);
    if facts.span.within(goal) { None } else { Some(Failure { at, flaw: Flaw::Unordered, values: facts.values() }) }
}

/// A constant, which has the same facts on every path.
const fn constant(analysis: &mut Analysis, at: usize) -> Option<Failure> {
    let (layout, node) = (layout_of(analysis, at), &analysis.trace.nodes[at]);
    let op = &mut analysis.trace.steps[at].op;
    if let Op::Near(near) = op {
        near.odd = match node.frozen {
            Some(site) => site.odd,
            None => analysis.chosen && node.site != NONE && analysis.sites[node.site as usize].odd,
        };
    }
    let mut facts = if let Op::Const(whole) = op {
        Facts::exact(WHOLE, IntInterval::point(whole.digits))
    } else {
        op.enclose(layout, [&Facts::NIL; 3])
    };
    facts.error = facts.noise;
    if analysis.jumps {
        analysis.known[at].exact = facts.values().sub(facts.noise);
    }
    keep(analysis, at, Derived { facts, gap: 0, local: facts.noise, gains: [0.0; 2] });
    let fits = matches!(facts.fault, Fault::None) && (!analysis.chosen || analysis.trial || record(analysis, at));
    if fits { None } else { Some(Failure { at, flaw: Flaw::TooWide, values: Interval::ALL }) }
}

/// For a value with a budget, a condition on the way to it that rounding can flip.
const fn flipping(analysis: &Analysis, op: &Op, mut path: u32) -> Option<u32> {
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

const fn operation(analysis: &mut Analysis, at: usize) -> Option<Failure> {
    let (node, op, [a, b, _]) = (analysis.trace.nodes[at], analysis.trace.steps[at].op, analysis.trace.steps[at].args);
    if let Op::Const(_) | Op::Near(_) = op {
        return constant(analysis, at);
    }
    if analysis.jumps {
        analysis.known[at].exact = op.image(WHOLE, analysis.known[a].exact, analysis.known[b].exact);
    }
    if let (Op::Store(limits), None, Some(test)) = (&op, node.frozen, flipping(analysis, &op, node.path))
        && let Some(budget) = limits.declared.budget()
    {
        // The exact run may take another path, and store any other value or none.
        let values = Interval::of(limits.span, analysis.trace.steps[at].facts.layout.p);
        if values.sub(values).add(limits.gaps).magnitude() > budget.lo && analysis.chosen {
            analysis.load = f64::INFINITY;
            analysis.worst = Failure { at, flaw: Flaw::Flips(test), values: values.sub(values).add(limits.gaps) };
        }
    }
    let elsewhere = node.path != NONE && (node.path != analysis.path || analysis.impossible != NONE);
    if analysis.known[a].dead || analysis.known[b].dead || (elsewhere && !enter(analysis, node.path)) {
        kill(analysis, at);
        return None;
    }
    let mut derived = derive(analysis, at, layout_of(analysis, at));
    if let (Role::Ordered, true) = (node.role, derived.facts.fault.is_none()) {
        return ordered(analysis, at, derived);
    }
    if let Some(site) = node.frozen {
        // The callee's own proof holds for all arguments, so no fault is real.
        let proved = if let Some(limits) = op.limits() { limits.span } else { site.result };
        if !derived.facts.fault.is_none() && !matches!(derived.facts.fault, Fault::Precondition) {
            (derived.facts.span, derived.facts.error, derived.local) = (proved, Interval::ALL, Interval::ALL);
        }
        (derived.facts.span, derived.facts.fault) = (derived.facts.span.meet(proved), Fault::None);
        if derived.facts.span.is_empty() {
            kill(analysis, at);
            return None;
        }
    } else if !matches!(derived.facts.fault, Fault::None) || matches!(op, Op::Store(_) | Op::Narrow(_)) {
        if let Some((Flaw::Range | Flaw::Precondition, operand, goal)) = flaw(analysis, at, &derived.facts)
            && node.path != NONE
            && refine(analysis, operand, goal)
        {
            derived = derive(analysis, at, layout_of(analysis, at));
        }
        if let Some((flaw, operand, _)) = flaw(analysis, at, &derived.facts) {
            return Some(Failure { at, flaw, values: analysis.facts(operand).values() });
        }
        if let Op::Store(limits) = &op {
            weigh(analysis, at, limits, &derived);
        }
    }
    if let Op::Store(_) | Op::Saturate(_) = op {
        derived.local = Interval::ZERO;
    }
    if let Op::Compare(_) | Op::Discrete(Discrete::Equal) = op {
        derived.facts.error = derived.facts.error.meet(Interval::around(1.0));
    }
    keep(analysis, at, derived);
    if analysis.chosen && !analysis.trial && !record(analysis, at) {
        return Some(Failure { at, flaw: Flaw::TooWide, values: derived.facts.values() });
    }
    None
}

/// Works out the facts of the first `count` steps, and stops at a fault of range or of width.
pub const fn pass(analysis: &mut Analysis, count: usize) -> Option<Failure> {
    enter(analysis, 0);
    undo(analysis, 0);
    analysis.load = 0.0;
    let mut at = 0;
    while at < count {
        let role = analysis.trace.nodes[at].role;
        match role {
            Role::Input(_) => input(analysis, at),
            Role::Path => path(analysis, at),
            Role::Cut if enter(analysis, analysis.trace.nodes[at].path) => {
                return Some(Failure { at, flaw: Flaw::Unbounded, values: Interval::ALL });
            }
            Role::Cut => kill(analysis, at),
            Role::Choice(sides) => {
                if let Some(flaw) = choice(analysis, at, sides) {
                    return Some(Failure { at, flaw, values: Interval::ALL });
                }
            }
            Role::Plain | Role::Index | Role::Ordered => {
                if let failure @ Some(_) = operation(analysis, at) {
                    return failure;
                }
            }
        }
        at += 1;
    }
    None
}
