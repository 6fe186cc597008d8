//! Bounds a step that is linear in earlier ones, however long the way: an affine form, found by one backward sweep.
//!
//! At each point of the sweep, the step is a sum of earlier steps times their weights, plus what has been set
//! aside. The weights are floats. What their rounding misses is set aside too, times the value's own bound.

use super::analysis::Analysis;
use crate::analysis::relation::affine::size;
use crate::arith::interval::{Interval, pow2};
use crate::ops::op::Op;

/// A step's values, and its two errors.
#[derive(Clone, Copy)]
pub struct Enclosure {
    pub values: Interval,
    pub error: Interval,
    pub local: Interval,
}

/// A step and its factor.
type Operand = (usize, f64);

/// The one value of a step that has only one, roughly.
const fn constant(analysis: &Analysis, at: usize) -> f64 {
    analysis.known[at].now.span.lo as f64 * pow2(-(analysis.trace.steps[at].facts.layout.p as i32))
}

/// A linear step's operands with their factors, and the constant whose error moves the first factor.
const fn factors(analysis: &Analysis, at: usize) -> Option<([Operand; 2], Option<usize>)> {
    let step = &analysis.trace.steps[at];
    let [a, b, _] = step.args;
    #[expect(clippy::wildcard_enum_match_arm, reason = "any step may be taken whole")]
    Some(match step.op {
        Op::Add => ([(a, 1.0), (b, 1.0)], None),
        Op::Sub => ([(a, 1.0), (b, -1.0)], None),
        Op::Neg => ([(a, -1.0), (a, 0.0)], None),
        Op::Scale(by @ -200..200) => ([(a, pow2(by)), (a, 0.0)], None),
        Op::Narrow(_) | Op::Store(_) => ([(a, 1.0), (a, 0.0)], None),
        Op::Mul | Op::Div => match (analysis.known[a].now.span, analysis.known[b].now.span, matches!(step.op, Op::Mul))
        {
            (_, y, true) if y.lo == y.hi => ([(a, constant(analysis, b)), (a, 0.0)], Some(b)),
            (x, _, true) if x.lo == x.hi => ([(b, constant(analysis, a)), (b, 0.0)], Some(a)),
            (_, y, false) if y.lo == y.hi && y.lo != 0 => ([(a, 1.0 / constant(analysis, b)), (a, 0.0)], Some(b)),
            (_, _, _) => return None,
        },
        _ => return None,
    })
}

pub const fn is_linear(analysis: &Analysis, at: usize) -> bool {
    factors(analysis, at).is_some()
}

// A call costs the const evaluator more than this arithmetic does.
macro_rules! magnitude {
    ($interval:expr) => {{
        let Interval { lo, hi } = $interval;
        if -lo > hi { -lo } else { hi }
    }};
}

/// How far the factor of a product or a quotient can be from the exact one, if its constant has this error.
const fn doubt_of(op: &Op, factor: f64, error: f64) -> f64 {
    match (op, size!(factor) * error) {
        (Op::Div, part @ ..0.5) => size!(factor) * part / (1.0 - part),
        (Op::Div, _) => f64::INFINITY,
        (_, _) => error,
    }
}

/// With `stores`, it goes on through declared types, and then knows nothing of the local error.
const fn sweep(analysis: &mut Analysis, root: usize, stores: bool) -> (Enclosure, bool) {
    // The values are `centre ± radius`, and `mass` is the sum of the sizes that went into the centre.
    let (mut centre, mut mass, mut radius, mut error, mut local) = (0.0, 0.0, 0.0, 0.0, 0.0);
    let (mut at, mut pending, mut count, mut stored) = (root + 1, 1, 0u32, false);
    analysis.known[root].weight = Some((1.0, 0.0));
    while pending > 0 {
        at -= 1;
        let known = &mut analysis.known[at];
        // The true weight is within `doubt` of this one.
        let Some((weight, doubt)) = known.weight else { continue };
        (known.weight, pending, count) = (None, pending - 1, count + 1);
        let (step, span, own) = (&analysis.trace.steps[at], known.now.span, magnitude!(known.local));
        let (unit, is_store, size) =
            (pow2(-(step.facts.layout.p as i32)), matches!(step.op, Op::Store(_)), size!(weight));
        let (lo, hi, whole, noise) =
            (span.lo as f64 * unit, span.hi as f64 * unit, magnitude!(step.facts.error), magnitude!(step.facts.noise));
        let largest = magnitude!(Interval { lo, hi });
        (stored, radius) = (stored || is_store, radius + doubt * largest);
        (error, local) = (error + doubt * whole, local + doubt * own);
        // A frozen step that has lost its error has no noise to speak of either.
        let (Some(([first, second], constant)), true) = (factors(analysis, at), (stores || !is_store) && noise < 1e200)
        else {
            (centre, mass, radius) =
                (centre + weight * 0.5 * (lo + hi), mass + size * largest, radius + size * 0.5 * (hi - lo));
            (error, local) = (error + size * whole, local + size * own);
            continue;
        };
        (radius, error, local) = (radius + size * noise, error + size * noise, local + size * noise);
        if let Some(c) = constant {
            // That constant's error counts with the exact value of the other operand.
            let (other, known) = (&analysis.trace.steps[first.0].facts, &analysis.known[first.0]);
            let largest = magnitude!(Interval { lo: known.now.span.lo as f64, hi: known.now.span.hi as f64 })
                * pow2(-(other.layout.p as i32));
            let (whole, own) = (magnitude!(analysis.trace.steps[c].facts.error), magnitude!(analysis.known[c].local));
            if whole + own > 0.0 {
                error += size * doubt_of(&step.op, first.1, whole) * (largest + magnitude!(other.error));
                local += size * doubt_of(&step.op, first.1, own) * (largest + magnitude!(known.local));
            }
        }
        let (mut operand, mut last) = (first, second.1 == 0.0);
        loop {
            let (slot, part) = (&mut analysis.known[operand.0].weight, weight * operand.1);
            let (old, doubt) = if let Some(old) = *slot { old } else { (0.0, 1e-300) };
            pending += slot.is_none() as u32;
            *slot = Some((old + part, doubt + 1e-15 * (size!(old + part) + size!(part))));
            if last {
                break;
            }
            (operand, last) = (second, true);
        }
    }
    analysis.work = analysis.work.saturating_sub(count);
    // Each of those sums has at most four terms for a step, and each term a few roundings.
    let part = (4.0 * count as f64 + 16.0) * f64::EPSILON;
    let values = Interval::point(centre).add(around(radius * (1.0 + part) + mass * part));
    let local = if stores { Interval::ALL } else { around(local * (1.0 + part)) };
    (
        Enclosure {
            values: if centre.is_finite() { values } else { Interval::ALL },
            error: around(error * (1.0 + part)),
            local,
        },
        stored,
    )
}

/// What is not a number bounds nothing.
const fn around(radius: f64) -> Interval {
    if radius < f64::MAX { Interval::around(radius) } else { Interval::ALL }
}

/// Encloses a step on the current path.
pub const fn enclose(analysis: &mut Analysis, at: usize) -> Enclosure {
    let (near, stored) = sweep(analysis, at, false);
    if !stored {
        return near;
    }
    let far = sweep(analysis, at, true).0;
    Enclosure { values: near.values.meet(far.values), error: near.error.meet(far.error), local: near.local }
}
