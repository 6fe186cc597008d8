//! The facts of the steps that join paths.

use super::analysis::{Analysis, Flaw, Narrowed};
use super::keep::{keep, kill};
use super::narrow::enter;
use super::rule::Derived;
use crate::arith::int_interval::min;
use crate::arith::interval::Interval;
use crate::arith::layout::Layout;
use crate::ops::facts::Facts;
use crate::trace::paths::{WHOLE, common};

/// A side of a choice is narrowed by its path, unless so many paths would have to be entered again.
const FARTHEST: u32 = 12;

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
pub const fn choice(analysis: &mut Analysis, at: usize, sides: [u32; 2]) -> Option<Flaw> {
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
pub const fn path(analysis: &mut Analysis, at: usize) {
    let (op, [a, b, _]) = (analysis.trace.steps[at].op, analysis.trace.steps[at].args);
    let (x, y) = (analysis.trace.steps[a].facts, analysis.trace.steps[b].facts);
    let mut facts = op.enclose(WHOLE, [&x, &y, &y]);
    facts.error = if x.error.is_zero() && y.error.is_zero() { Interval::ZERO } else { Interval::around(1.0) };
    analysis.known[at].exact = Interval { lo: 0.0, hi: 1.0 };
    keep(analysis, at, Derived { facts, gap: 0, local: Interval::ZERO, gains: [0.0; 2] });
}
