//! Looks for an input on which a step really fails. Each candidate is run before it is believed.

use super::analysis::{Analysis, Failure, Flaw, Narrowed};
use super::cone::Cone;
use super::narrow::{assume, enter, undo};
use super::pass::pass;
use crate::analysis::refine::WORK;
use crate::analysis::search::Search;
use crate::arith::int_interval::IntInterval;
use crate::arith::interval::Interval;
use crate::graph::numbering::CAPACITY;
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

/// Ranges for the first inputs, within which a failing input is likely: two from propagating the
/// failure backward, and the two points at which a search finds the extremes.
const fn boxes(analysis: &mut Analysis, failure: Failure, inputs: &[usize]) -> [[Narrowed; KEPT]; 4] {
    let (mut boxes, (at, failing), mut which) =
        ([[Narrowed::of(IntInterval::ZERO); KEPT]; 4], culprit(analysis, failure), 0);
    let cone = Cone::of(analysis, at);
    let (steps, start) = (cone.steps(), analysis.trailed);
    let mut search = Search::new(steps, steps.len() - 1);
    while which < 4 {
        let (mut point, mut i) = ([i128::MIN; CAPACITY], 0);
        if which < 2 {
            search.highest(which == 1, f64::INFINITY, f64::MIN, WORK / 4);
            search.best_point(&mut point);
        } else if !assume(analysis, at, failing[3 - which]) {
            undo(analysis, start);
        }
        while i < inputs.len() {
            let (mut span, mut j) = (analysis.known[inputs[i]].now.span, 0);
            while which < 2 && j < steps.len() {
                if cone.from[cone.first + j] as usize == inputs[i] && point[j] != i128::MIN {
                    span = IntInterval::point(point[j]);
                }
                j += 1;
            }
            (boxes[which][i], i) = (Narrowed { span, ..analysis.known[inputs[i]].now }, i + 1);
        }
        undo(analysis, start);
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

/// Whether a value that may fail on one input does fail. Where it is near a jump, as that of a remainder,
/// even one input leaves it a wide range, and one end of that shows nothing.
const fn is_certain(span: IntInterval, on_any_input: IntInterval, failing: [IntInterval; 2]) -> bool {
    span.within(failing[0])
        || span.within(failing[1])
        || span.hi.abs_diff(span.lo) <= on_any_input.hi.abs_diff(on_any_input.lo) / 1024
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
    let (value, failing) = culprit(analysis, failure);
    let on_any_input = analysis.trace.steps[value].facts.span;
    let (mut trial, mut dice) = (0, 0x9e37_79b9_7f4a_7c15u64);
    analysis.trial = true;
    while trial < 4 || (trial < 160 && trial * failure.at < BUDGET) {
        let (mut at, mut i) = (0, 0);
        while at < failure.at {
            if let Op::Input(_, limits) = &analysis.trace.steps[at].op {
                let Narrowed { span, gap, .. } =
                    if i < count && trial < 96 { boxes[trial % 4][i] } else { Narrowed::of(limits.span) };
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
            && (matches!(found.flaw, Flaw::Unordered)
                || is_certain(analysis.trace.steps[value].facts.span, on_any_input, failing))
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
