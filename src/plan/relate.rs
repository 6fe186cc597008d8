//! Bounds a step on the current path by the relations between the values behind it.

use super::analysis::Analysis;
use super::linear;
use super::model::{FOLLOWED, Reader, View};
use super::narrow::narrow;
use crate::analysis::relation::bound::{self, Aim};
use crate::analysis::relation::model::Kind;
use crate::arith::int_interval::IntInterval;
use crate::arith::interval::Interval;
use crate::trace::record::NONE;

/// Takes up to `wanted` of the work that the pass has left.
const fn take(analysis: &mut Analysis, wanted: u32) -> u32 {
    let work = if wanted < analysis.work { wanted } else { analysis.work };
    analysis.work -= work;
    work
}

/// The steps that so much work can evaluate often enough to gain something.
const fn followed(work: u32) -> usize {
    if work as usize / 10 < FOLLOWED { work as usize / 10 } else { FOLLOWED }
}

/// The raw values of a step whose local value is in a range. They are empty if that is.
pub const fn stored(analysis: &Analysis, at: usize, range: Interval) -> IntInterval {
    if range.lo > range.hi {
        return IntInterval { lo: 1, hi: 0 };
    }
    range.add(analysis.known[at].local).grid(analysis.trace.steps[at].facts.layout.p)
}

/// Encloses a step's local value. Gives the work that was not needed, too.
pub const fn range(analysis: &mut Analysis, at: usize, aim: Aim, work: u32) -> (Interval, u32) {
    let mut work = take(analysis, work);
    if work < 40 || !analysis.known[at].local.is_bounded() {
        return (Interval::ALL, 0);
    }
    let mut reader = Reader::of(analysis, &[at], View::Local, followed(work));
    let model = reader.of_step(analysis, at);
    work = work.saturating_sub(3 * reader.model.len as u32);
    let range = bound::range(model, aim, &mut work);
    analysis.work += work;
    if reader.pure && range.lo <= range.hi {
        analysis.known[at].ideal = analysis.known[at].ideal.meet(range);
    }
    (range, work)
}

/// Narrows a step on the current path to where its local value can be. If that is nowhere, no run takes the path.
pub const fn confine(analysis: &mut Analysis, at: usize, range: Interval) {
    let span = stored(analysis, at, range);
    if narrow(analysis, at, span, 0).is_none() && analysis.path != 0 && analysis.impossible == NONE {
        analysis.impossible = analysis.path;
    }
}

/// Encloses a step's local error, or else its whole one. It stops below `goal`, or within the part `slack` of the worst.
pub const fn error(analysis: &mut Analysis, at: usize, local: bool, [goal, slack]: [f64; 2], work: u32) -> Interval {
    let mut error = if local { analysis.known[at].local } else { analysis.trace.steps[at].facts.error };
    if error.magnitude() > goal && analysis.work > 0 && linear::is_linear(analysis, at) {
        let sum = linear::enclose(analysis, at);
        error = error.meet(if local { sum.local } else { sum.error });
    }
    if error.magnitude() <= goal || analysis.known[at].ties.linear || analysis.work < 40 {
        return error;
    }
    let mut work = take(analysis, work);
    let mut reader = Reader::of(analysis, &[at], View::Errors { local }, followed(2 * work));
    let model = reader.of_step(analysis, at).reduced();
    work = work.saturating_sub(3 * reader.model.len as u32);
    error = error.meet(Interval::around(bound::error(&model, goal, slack, &mut work)));
    analysis.work += work;
    // With no run at all, any bound holds.
    if error.lo <= error.hi { error } else { Interval::ZERO }
}

/// Encloses the exact first side of a choice less its second, on the runs on which rounding can flip it.
/// The current path holds both sides.
pub const fn jump(analysis: &mut Analysis, at: usize, work: u32) -> Interval {
    let (mut work, [condition, a, b]) = (take(analysis, work), analysis.trace.steps[at].args);
    if work < 100 {
        return Interval::ALL;
    }
    let mut reader = Reader::of(analysis, &[condition, a, b], View::Exact, followed(work));
    let (first, second, flips) = (reader.entry(a).value, reader.entry(b).value, reader.entry(condition).flips);
    let difference = reader.model.apply(Kind::Sub, first, second);
    let root = reader.model.given(difference, flips);
    work = work.saturating_sub(3 * reader.model.len as u32);
    let range = bound::small(reader.model.behind(root), &mut work);
    analysis.work += work;
    if range.lo <= range.hi { range.hull(Interval::ZERO) } else { Interval::ZERO }
}
