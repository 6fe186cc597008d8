//! Tightens the facts of a graph beyond what intervals give, cheapest method first.

use super::polynomial::Polynomials;
use super::relation::bound::{self, Aim};
use super::relation::graph::model;
use super::search::Search;
use super::{adjoint, bernstein};
use crate::arith::int_interval::IntInterval;
use crate::arith::interval::{Interval, pow2};
use crate::graph::numbering::CAPACITY;
use crate::graph::step::{Step, enclose, operands, unmet};
use crate::ops::facts::Facts;
use crate::ops::fault::Fault;
use crate::ops::op::Op;

/// The steps that a search may evaluate, for each end of a range.
pub const WORK: u32 = 6000;

#[derive(Clone, Copy, Debug)]
pub enum Effort {
    /// Only until the step has no fault.
    Enough,
    /// Then further, on a budget that this many results share.
    Full(u32),
}

impl Effort {
    pub const fn applies_to(self, step: &Step) -> bool {
        let fault = step.facts.fault;
        fault.is_of_range() || matches!((self, fault), (_, Fault::Budget) | (Self::Full(..=16), Fault::None))
    }
}

/// Marks the steps that `root` depends on.
pub const fn live(steps: &[Step], root: usize) -> [bool; CAPACITY] {
    let (mut live, mut at) = ([false; CAPACITY], root + 1);
    live[root] = true;
    while at > 0 {
        at -= 1;
        let mut i = if live[at] { steps[at].op.arity() } else { 0 };
        while i > 0 {
            i -= 1;
            live[steps[at].args[i]] = true;
        }
    }
    live
}

/// Derives a step's facts again, now that its operands' are tighter and its value is in `known`.
const fn update(steps: &mut [Step], at: usize, known: IntInterval) {
    let (step, old) = (&steps[at], steps[at].facts);
    if matches!(step.op, Op::Sub) && step.args[0] == step.args[1] {
        steps[at].facts = Facts { zeros: 128, ..Facts::exact(old.layout, IntInterval::ZERO) };
        return;
    }
    // The span of a step with a fault describes only its clean runs, so it proves nothing.
    let settled = !old.fault.is_of_range();
    let mut new = step.derive(operands(steps, at), if settled { known.meet(old.span) } else { known });
    if settled {
        if !new.fault.is_none() && !matches!(new.fault, Fault::Budget) {
            // The step was cleared with more effort than its operands' facts record.
            return;
        }
        new.error = new.error.meet(old.error);
        new.fault = if step.affords(new.error) { Fault::None } else { Fault::Budget };
    }
    steps[at].facts = new;
}

/// The cheap pass: expands each live step as a polynomial, in which equal terms cancel.
pub const fn expand(steps: &mut [Step], root: usize, polynomials: &mut Polynomials) {
    let (live, mut at) = (live(steps, root), 0);
    polynomials.choose_variables(steps, root);
    while at <= root {
        if live[at] {
            let known = polynomials.expand(steps, at);
            if steps[at].op.arity() > 0 && Effort::Full(1).applies_to(&steps[at]) {
                update(steps, at, known.grid(steps[at].facts.layout.p));
            }
        }
        at += 1;
    }
}

/// The raw values that `steps[at]` can reach, even beyond its format, by the methods that see no condition.
/// They stop early inside `goal`. With it comes the width of the values that were seen, or infinity if it is exact.
pub const fn search(
    steps: &[Step],
    at: usize,
    polynomials: &Polynomials,
    goal: IntInterval,
    work: u32,
) -> (IntInterval, f64) {
    let step = &steps[at];
    if step.op.arity() == 0 {
        return (step.facts.span, f64::INFINITY);
    }
    let p = step.facts.layout.p;
    let mut span = if matches!(step.facts.fault, Fault::Overflow) { enclose(steps, at).span } else { step.facts.span };
    span = span.meet(polynomials.bound(at).grid(p));
    if span.within(goal) || polynomials.is_linear(at) {
        return (span, f64::INFINITY);
    }
    let coefficients = bernstein::bound(polynomials, at);
    span = span.meet(coefficients.grid(p));
    let mut search = Search::new(steps, at);
    let (ends, goal_ends) = (Interval::of(span, p), Interval::of(goal, p));
    if goal.is_empty() {
        search.slack = (ends.hi - ends.lo) / 1000.0;
    }
    let (mut found, mut seen) = (Interval::ALL, 0.0);
    if span.hi > goal.hi {
        found.hi = search.highest(false, ends.hi, if goal.is_empty() { f64::MIN } else { goal_ends.hi }, work);
        seen += search.best;
    }
    if span.lo < goal.lo {
        found.lo = -search.highest(true, -ends.lo, if goal.is_empty() { f64::MIN } else { -goal_ends.lo }, work);
        seen += search.best;
    }
    // The Bernstein bound of a whole polynomial is near its range, whatever the search has seen.
    if goal.is_empty() && coefficients.is_bounded() && !polynomials.forms[at].inexact {
        seen = f64::INFINITY;
    }
    (span.meet(found.grid(p)), if search.chooses() { 0.0 } else { seen })
}

/// The same, and then by the relations between the steps if that is not enough.
pub const fn reach(steps: &[Step], at: usize, polynomials: &Polynomials, goal: IntInterval, work: u32) -> IntInterval {
    let ((span, seen), p) = (search(steps, at, polynomials, goal, work), steps[at].facts.layout.p);
    let known = Interval::of(span, p);
    let aim = match goal.is_empty() {
        true if known.hi - known.lo > 1.1 * seen => Aim::Near { part: 0.03, signed: true },
        // A value that is rounded to the grid may pass the goal by nearly a unit before that.
        false if !span.within(goal) && seen < f64::MAX => {
            Aim::Within(Interval::of(goal, p), Interval::of(goal, p).add(Interval::around(0.99 * pow2(-(p as i32)))))
        }
        true | false => return span,
    };
    let found = span.meet(bound::range(model(steps, at, known, false), aim, &mut (6 * work)).grid(p));
    if found.is_empty() { span } else { found }
}

/// No span is inside this, so a search for it runs to its end.
pub const NO_GOAL: IntInterval = IntInterval { lo: i128::MAX, hi: i128::MIN };

/// Tightens `steps[root]` and what it depends on, none of which may have a fault.
pub const fn tighten(steps: &mut [Step], root: usize, effort: Effort) {
    let mut polynomials = Polynomials::new();
    expand(steps, root, &mut polynomials);
    let step = steps[root];
    if let Some(needed) = unmet(steps, root) {
        // A search for a sign may stop there. Any other operand's range matters to the result.
        let at = step.args[needed.operand];
        let goal = if needed.allowed.hi == i128::MAX && !needed.nonzero { needed.allowed } else { NO_GOAL };
        steps[at].facts.span = reach(steps, at, &polynomials, goal, WORK);
        update(steps, root, IntInterval::ALL);
    }
    let fault = steps[root].facts.fault;
    if !matches!(fault, Fault::Precondition) && effort.applies_to(&steps[root]) {
        let mut known = match effort {
            Effort::Full(results @ ..=16) => reach(steps, root, &polynomials, NO_GOAL, WORK / 2 / results),
            Effort::Full(_) | Effort::Enough => IntInterval::ALL,
        };
        // What decides whether the code compiles gets the whole budget, however many results there are.
        if matches!(fault, Fault::Overflow) && !known.within(step.allowed()) {
            known = known.meet(reach(steps, root, &polynomials, step.allowed(), WORK));
        }
        update(steps, root, known);
    }
    let step = &steps[root];
    if matches!(step.facts.fault, Fault::None | Fault::Budget) && !step.facts.error.is_zero() {
        let mut error = adjoint::error_by_source(steps, root, &mut [Interval::ZERO; CAPACITY]).meet(step.facts.error);
        let work = match effort {
            _ if !step.affords(error) => WORK / 2,
            Effort::Full(results) => WORK / 4 / results,
            Effort::Enough => 0,
        };
        if work > 0 && !polynomials.is_linear(root) {
            error = error.meet(Search::new(steps, root).error(work));
            let values = step.facts.values();
            // The search above has only intervals on each box, which a long chain of related steps defeats.
            if error.magnitude() > pow2(3 - step.facts.layout.p as i32) && polynomials.repeats(steps, root) {
                let size = bound::far_error(&model(steps, root, values, true), error.magnitude(), 6 * work);
                error = error.meet(Interval::around(size));
            }
        }
        let fault = if step.affords(error) { Fault::None } else { Fault::Budget };
        steps[root].facts = Facts { error, fault, ..step.facts };
    }
}

pub const fn most_integer_bits(steps: &[Step]) -> u32 {
    let (mut most, mut at) = (0, 0);
    while at < steps.len() {
        let bits = steps[at].facts.integer_bits();
        (most, at) = (if bits > most { bits } else { most }, at + 1);
    }
    most
}
