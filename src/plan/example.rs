//! Looks for an input on which a step really fails. Each candidate is run before it is believed.

use super::analysis::{Analysis, Failure, Flaw, Narrowed};
use super::model::{FOLLOWED, Reader, View};
use super::narrow::{assume, enter, undo};
use super::pass::pass;
use crate::analysis::refine::WORK;
use crate::analysis::relation::bound::highest;
use crate::analysis::relation::model::Kind;
use crate::arith::int_interval::IntInterval;
use crate::arith::interval::{Interval, floor, pow2};
use crate::ops::op::Op;
use crate::trace::record::{LAST, NONE, Role};

/// The steps that all trial runs together may take, and the inputs whose narrowed ranges are kept.
const BUDGET: usize = 5000;
const KEPT: usize = 64;

/// The step whose value is at fault, and the values below and above that fail.
const fn culprit(analysis: &Analysis, failure: Failure) -> (usize, [IntInterval; 2]) {
    let step = &analysis.trace.steps[failure.at];
    let (a, b) = (analysis.facts(step.args[0]), analysis.facts(step.args[1]));
    let (at, allowed) = match (failure.flaw, step.op.limits(), step.op.precondition([&a, &b, &b])) {
        (Flaw::Range, Some(limits), _) => {
            (step.args[0], Interval::of(limits.span, step.facts.layout.p).grid(a.layout.p))
        }
        (Flaw::Precondition, _, Some(needed)) if needed.nonzero => {
            return (step.args[needed.operand], [IntInterval::ZERO; 2]);
        }
        (Flaw::Precondition, _, Some(needed)) => (step.args[needed.operand], needed.allowed),
        (_, _, _) => (failure.at, IntInterval { lo: 0, hi: i128::MAX }),
    };
    let below = IntInterval { lo: i128::MIN, hi: allowed.lo.saturating_sub(1) };
    (at, [below, IntInterval { lo: allowed.hi.saturating_add(1), hi: i128::MAX }])
}

/// Ranges for the first inputs, within which a failing input is likely: the two points at which a search finds the
/// extremes, and two from propagating the failure backward.
const fn boxes(analysis: &mut Analysis, failure: Failure, inputs: &[usize]) -> [[Narrowed; KEPT]; 4] {
    let (mut boxes, (at, failing), mut which) =
        ([[Narrowed::of(IntInterval::ZERO); KEPT]; 4], culprit(analysis, failure), 0);
    let (start, facts) = (analysis.trailed, analysis.facts(at));
    while which < 4 {
        let (side, mut i) = (1 - which % 2, 0);
        if which >= 2 && !assume(analysis, at, failing[side]) {
            undo(analysis, start);
        }
        while i < inputs.len() {
            (boxes[which][i], i) = (analysis.known[inputs[i]].now, i + 1);
        }
        undo(analysis, start);
        if which < 2 && failing[side].within(IntInterval::ZERO) {
            if side == 1 {
                searched(analysis, at, 0.0, -1e-300, inputs, &mut boxes[which]);
            }
        } else if which < 2 && !facts.span.meet(failing[side]).is_empty() {
            let ends = Interval::of(failing[side], facts.layout.p);
            let least = if side == 0 { -ends.hi } else { ends.lo };
            searched(analysis, at, 2.0 * side as f64 - 1.0, least + 1e-3 * least.abs(), inputs, &mut boxes[which]);
        }
        which += 1;
    }
    boxes
}

/// Whether each condition on the way to a step has one outcome, and the right one.
const fn is_reached(analysis: &Analysis, at: usize) -> bool {
    let mut path = analysis.trace.nodes[at].path;
    while path != 0 && path != NONE {
        let link = analysis.trace.paths[path as usize];
        if !analysis.trace.steps[link.condition as usize].facts.span.within(IntInterval::point(link.value as i128)) {
            return false;
        }
        path = link.parent;
    }
    true
}

/// Whether a run on one input has failed, and not through its rounding alone. A divisor is at fault if it is zero.
const fn is_certain(analysis: &Analysis, value: usize, failure: Failure, failing: [IntInterval; 2]) -> bool {
    let (facts, local) = (analysis.facts(value), analysis.known[value].local);
    let real = facts.values().sub(local).grid(facts.layout.p).hull(facts.span);
    match failure.flaw {
        _ if facts.span.lo != facts.span.hi => false,
        Flaw::Precondition if failing[0].within(IntInterval::ZERO) => facts.span.lo == 0,
        Flaw::Precondition if facts.span.lo == 0 => true,
        Flaw::Unordered => true,
        Flaw::Range | Flaw::Precondition => real.within(failing[0]) || real.within(failing[1]),
        Flaw::TooWide | Flaw::TooPrecise | Flaw::Inaccurate | Flaw::Unbounded | Flaw::Flips(_) => false,
    }
}

/// Sets the inputs of a box to where a search through the conditions finds a value high, low, or near zero.
const fn searched(
    analysis: &mut Analysis,
    at: usize,
    sign: f64,
    wanted: f64,
    inputs: &[usize],
    found: &mut [Narrowed; KEPT],
) {
    let mut reader = Reader::of(analysis, &[at], View::Local, FOLLOWED / 2);
    let mut value = reader.entry(at).value;
    if sign == 0.0 {
        value = reader.model.apply(Kind::Abs, value, value);
    }
    let model = reader.given_path(analysis, value, true).propagated();
    let (point, terms, mut count) =
        highest(&model, if sign == 0.0 { -1.0 } else { sign }, wanted, if analysis.thorough { WORK } else { WORK / 5 });
    while count > 0 {
        count -= 1;
        let (origin, mut i) = (model.terms[terms[count]].origin, 0);
        while i < inputs.len() && point[count].lo == point[count].hi {
            if inputs[i] == origin {
                let raw = floor(point[count].lo * pow2(analysis.trace.steps[origin].facts.layout.p as i32) + 0.5);
                found[i].span = IntInterval::point(analysis.known[origin].now.span.nearest(raw as i128));
            }
            i += 1;
        }
    }
}

/// The failure on one input, if one is found. The inputs' facts are then those of that input.
pub const fn find(analysis: &mut Analysis, failure: Failure) -> Option<Failure> {
    let (mut inputs, mut count, mut at) = ([0; KEPT], 0, 0);
    while at < failure.at && count < KEPT {
        if let Role::Input(_) = analysis.trace.nodes[at].role {
            (inputs[count], count) = (at, count + 1);
        }
        at += 1;
    }
    if let path @ ..=LAST = analysis.trace.nodes[failure.at].path {
        enter(analysis, path);
    }
    let boxes = boxes(analysis, failure, inputs.split_at(count).0);
    let value = culprit(analysis, failure).0;
    let last = analysis.thorough || !analysis.census.is_related();
    let (mut trial, mut dice) = (0, 0x9e37_79b9_7f4a_7c15u64);
    // The finest formats stand for real arithmetic, and the chosen ones might fail where that does not.
    (analysis.trial, analysis.chosen) = (true, false);
    while trial < 4 || (trial < 160 && trial * failure.at < if last { BUDGET } else { BUDGET / 8 }) {
        let (mut at, mut i) = (0, 0);
        while at < failure.at {
            if let Op::Input(_, limits) = &analysis.trace.steps[at].op {
                let Narrowed { span, gap, .. } =
                    if i < count && trial < 96 { boxes[trial % 4][i] } else { Narrowed::of(limits.span) };
                // A point that a search found may lie on the edge of a condition, so its neighbours are tried too.
                let nudge = if trial % 4 < 2 && trial >= 8 { 1 << (trial / 16) } else { 0 };
                let span = span
                    .hull(IntInterval { lo: span.lo.saturating_sub(nudge), hi: span.hi.saturating_add(nudge) })
                    .meet(limits.span);
                // Only a pattern has seen such an integer, so its type is not known. These values are in every type.
                let span = if limits.span.bits() > 65 && !analysis.trace.nodes[at].real {
                    span.clamp(IntInterval { lo: 0, hi: 127 })
                } else {
                    span
                };
                let small = if gap > 1 { gap } else { 1 };
                dice = dice.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
                analysis.known[at].point = match if trial < 12 { trial as u64 / 4 } else { (dice >> 40) % 11 } {
                    0 => span.nearest(0),
                    1 | 3 => span.hi,
                    2 | 4 => span.lo,
                    5 | 6 => span.nearest(small),
                    7 | 8 => span.nearest(-small),
                    _ => span
                        .lo
                        .wrapping_add((span.hi.abs_diff(span.lo) / 65536 * (dice >> 20 & 0xffff) as u128) as i128),
                };
                i += 1;
            }
            at += 1;
        }
        if let Some(found) = pass(analysis, failure.at + 1)
            && found.at == failure.at
            && matches!(found.flaw, Flaw::Range | Flaw::Precondition | Flaw::Unordered)
            && is_reached(analysis, found.at)
            && is_certain(analysis, value, found, culprit(analysis, found).1)
        {
            return Some(found);
        }
        trial += 1;
    }
    None
}

/// Marks the steps that a step's value and its path depend on.
pub const fn mark_sources(analysis: &mut Analysis, root: usize) {
    let mut path = analysis.trace.nodes[root].path;
    while path != 0 && path != NONE {
        analysis.known[analysis.trace.paths[path as usize].condition as usize].mark = 0;
        path = analysis.trace.paths[path as usize].parent;
    }
    let mut at = root + 1;
    analysis.known[root].mark = 0;
    while at > 0 {
        at -= 1;
        let (step, mut i) = (&analysis.trace.steps[at], 0);
        // A choice depends only on the side that was taken.
        let untaken = if matches!(step.op, Op::Select) {
            1 + analysis.trace.steps[step.args[0]].facts.span.lo as usize
        } else {
            3
        };
        while analysis.known[at].mark != NONE && i < step.op.arity() {
            if i != untaken {
                analysis.known[step.args[i]].mark = 0;
            }
            i += 1;
        }
    }
}
