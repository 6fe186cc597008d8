//! The reliable domain: the inputs for which no step overflows.
//!
//! The first steps of the graph are its inputs, in order. Error budgets play no part here.

use super::polynomial::Polynomials;
use super::refine;
use crate::arith::int_interval::IntInterval;
use crate::arith::interval::pow2;
use crate::graph::numbering::CAPACITY;
use crate::graph::step::{Step, enclose, operands, rederive, restrict, unmet};
use crate::ops::fault::Fault;

enum Verdict {
    Clean,
    Dirty,
    Unsure,
}

/// Whether a step with a fault fails on every run that reaches it clean.
const fn always_fails(steps: &[Step], at: usize) -> bool {
    let (step, operands) = (&steps[at], operands(steps, at));
    if let Some(needed) = unmet(steps, at) {
        needed.fails(operands[needed.operand].span)
    } else if matches!(step.facts.fault, Fault::Overflow) {
        enclose(steps, at).span.meet(step.allowed()).is_empty()
    } else if matches!(step.facts.fault, Fault::IntermediateTooWide | Fault::TooPrecise) {
        operands[0].span.lo == operands[0].span.hi
    } else {
        true
    }
}

/// Judges the inputs as they are now restricted.
const fn judge(steps: &mut [Step], correlate: bool) -> Verdict {
    let (mut verdict, mut at) = (Verdict::Clean, 0);
    while at < steps.len() {
        rederive(steps, at);
        if correlate && steps[at].facts.fault.is_of_range() && at < CAPACITY {
            refine::expand(steps, at, &mut Polynomials::new());
        }
        let fault = steps[at].facts.fault;
        if !matches!(fault, Fault::None | Fault::Budget) {
            if always_fails(steps, at) {
                return Verdict::Dirty;
            }
            if correlate || !fault.is_of_range() {
                return Verdict::Unsure;
            }
            verdict = Verdict::Unsure;
        }
        at += 1;
    }
    verdict
}

/// What [`pieces`] found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Found {
    pub count: usize,
    /// No clean input was left out for lack of work or room.
    pub exact: bool,
}

/// The clean values of a graph's only input, as rising disjoint spans, by bisection. On a single
/// value the interval rules are exact, so every value is decided in the end.
pub const fn pieces(steps: &mut [Step], whole: IntInterval, pieces: &mut [IntInterval], mut work: u64) -> Found {
    let (mut stack, mut pending) = ([whole; 130], 1);
    let mut found = Found { count: 0, exact: true };
    while pending > 0 {
        pending -= 1;
        let span = stack[pending];
        restrict(&mut steps[0], span);
        work = work.saturating_sub(steps.len() as u64);
        match judge(steps, false) {
            Verdict::Clean if found.count > 0 && pieces[found.count - 1].hi + 1 == span.lo => {
                pieces[found.count - 1].hi = span.hi;
            }
            Verdict::Clean if found.count < pieces.len() => {
                (pieces[found.count], found.count) = (span, found.count + 1)
            }
            Verdict::Dirty => {}
            Verdict::Unsure if work > 0 && span.lo < span.hi => {
                let middle = span.middle();
                (stack[pending], stack[pending + 1]) =
                    (IntInterval { lo: middle + 1, ..span }, IntInterval { hi: middle, ..span });
                pending += 2;
            }
            Verdict::Clean | Verdict::Unsure => found.exact = false,
        }
    }
    found
}

/// The point that lies `part` of the way from `from` to `to`.
const fn toward(from: i128, to: i128, part: f64) -> i128 {
    let between = IntInterval::point(from).hull(IntInterval::point(to));
    if part >= 1.0 { to } else { between.nearest(from.saturating_add(((to as f64 - from as f64) * part) as i128)) }
}

/// Whether the steps are proved clean on a box.
pub const fn is_safe(steps: &mut [Step], sides: &[IntInterval]) -> bool {
    let mut i = 0;
    while i < sides.len() {
        restrict(&mut steps[i], sides[i]);
        i += 1;
    }
    matches!(judge(steps, true), Verdict::Clean)
}

/// Tries the box `whole`, shrunk to `part` of its size about an anchor.
const fn shrunk(
    steps: &mut [Step],
    whole: &[IntInterval],
    anchor: Option<f64>,
    part: f64,
    sides: &mut [IntInterval],
) -> bool {
    let mut i = 0;
    while i < whole.len() {
        let IntInterval { lo, hi } = whole[i];
        let centre = match anchor {
            Some(place) => toward(lo, hi, place),
            None => whole[i].nearest(0),
        };
        sides[i] = IntInterval { lo: toward(centre, lo, part), hi: toward(centre, hi, part) };
        i += 1;
    }
    is_safe(steps, sides)
}

/// The largest part of `whole` that is proved clean about a clean anchor.
const fn largest(steps: &mut [Step], whole: &[IntInterval], anchor: Option<f64>, sides: &mut [IntInterval]) -> f64 {
    // First the binary order of the size, then its digits. 2^-128 of any range is a point.
    let (mut safe, mut unsafe_order) = (-128, 1);
    while unsafe_order - safe > 1 {
        let order = if safe == -128 && unsafe_order > -3 { unsafe_order - 1 } else { (safe + unsafe_order) >> 1 };
        if shrunk(steps, whole, anchor, pow2(order), sides) { safe = order } else { unsafe_order = order }
    }
    let (mut part, mut digit) = (if safe == -128 { 0.0 } else { pow2(safe) }, 1);
    while digit <= 10 && part < 1.0 {
        if shrunk(steps, whole, anchor, part + pow2(safe - digit), sides) {
            part += pow2(safe - digit);
        }
        digit += 1;
    }
    part
}

/// The anchor and the size of a clean box: about the point nearest zero or, if that is dirty, about
/// the point of the diagonal that has the most room.
const fn anchored(steps: &mut [Step], whole: &[IntInterval], sides: &mut [IntInterval]) -> Option<(Option<f64>, f64)> {
    if shrunk(steps, whole, None, 0.0, sides) {
        return Some((None, largest(steps, whole, None, sides)));
    }
    let (mut best, mut worthwhile) = (None, 0.0);
    let mut places = [1.0, 0.0, 0.5, 0.75, 0.25, 0.625, 0.375, 0.875, 0.125].as_slice();
    while let [place, rest @ ..] = places {
        if shrunk(steps, whole, Some(*place), worthwhile, sides) {
            let part = largest(steps, whole, Some(*place), sides);
            (best, worthwhile) = (Some((Some(*place), part)), 1.25 * part);
        }
        places = rest;
    }
    best
}

/// Finds a box of clean inputs inside `whole`. Inputs that can then keep their whole range do.
pub const fn safe_box(steps: &mut [Step], whole: &[IntInterval], sides: &mut [IntInterval]) -> bool {
    let Some((anchor, part)) = anchored(steps, whole, sides) else { return false };
    let found = shrunk(steps, whole, anchor, part, sides);
    let mut i = 0;
    while i < whole.len() && i < 16 {
        let side = sides[i];
        sides[i] = whole[i];
        if !is_safe(steps, sides) {
            sides[i] = side;
        }
        i += 1;
    }
    found
}
