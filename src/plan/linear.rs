//! Bounds a step that is linear in earlier ones, however long the way: an affine form, found by one backward sweep.
//!
//! At each point of the sweep, the step is a sum of earlier steps times their weights, plus what has been set
//! aside. The weights are floats. What their rounding misses is set aside too, times the value's own bound.

use super::analysis::Analysis;
use crate::arith::interval::{Interval, pow2};
use crate::ops::op::Op;

/// A step's values, and its two errors.
#[derive(Clone, Copy)]
pub struct Enclosure {
    pub values: Interval,
    pub error: Interval,
    pub local: Interval,
}

/// A linear step's operands with their factors, and the constant whose error moves the first factor.
const fn factors(analysis: &Analysis, at: usize) -> Option<([(usize, f64); 2], Option<usize>)> {
    let step = &analysis.trace.steps[at];
    let [a, b, _] = step.args;
    let (x, y) = (&analysis.known[a].now.span, &analysis.known[b].now.span);
    #[expect(clippy::wildcard_enum_match_arm, reason = "any step may be taken whole")]
    Some(match step.op {
        Op::Add => ([(a, 1.0), (b, 1.0)], None),
        Op::Sub => ([(a, 1.0), (b, -1.0)], None),
        Op::Neg => ([(a, -1.0), (a, 0.0)], None),
        Op::Scale(by @ -200..200) => ([(a, pow2(by)), (a, 0.0)], None),
        Op::Narrow(_) | Op::Store(_) => ([(a, 1.0), (a, 0.0)], None),
        Op::Mul if y.lo == y.hi => ([(a, analysis.facts(b).values().lo), (a, 0.0)], Some(b)),
        Op::Mul if x.lo == x.hi => ([(b, analysis.facts(a).values().lo), (b, 0.0)], Some(a)),
        Op::Div if y.lo == y.hi && y.lo != 0 => ([(a, 1.0 / analysis.facts(b).values().lo), (a, 0.0)], Some(b)),
        _ => return None,
    })
}

pub const fn is_linear(analysis: &Analysis, at: usize) -> bool {
    factors(analysis, at).is_some()
}

/// What a constant's `error` adds to a product or a quotient of a value, which has its own.
const fn moved(op: &Op, (value, own): (Interval, Interval), (constant, error): (Interval, Interval)) -> Interval {
    let product = value.sub(own).mul(error);
    if matches!(op, Op::Div) { product.div(constant.mul(constant.sub(error))).neg() } else { product }
}

/// With `stores`, it goes on through declared types, and then knows nothing of the local error.
const fn sweep(analysis: &mut Analysis, root: usize, stores: bool) -> (Enclosure, bool) {
    let mut sum = Enclosure { values: Interval::ZERO, error: Interval::ZERO, local: Interval::ZERO };
    let (mut at, mut pending, mut missed, mut stored) = (root + 1, 1, [0.0; 3], false);
    analysis.known[root].weight = Some(1.0);
    while pending > 0 {
        at -= 1;
        let Some(weight) = analysis.known[at].weight else { continue };
        (analysis.known[at].weight, pending) = (None, pending - 1);
        let (step, times) = (&analysis.trace.steps[at], Interval::point(weight));
        let is_store = matches!(step.op, Op::Store(_));
        stored |= is_store;
        // A frozen step that has lost its error has no noise to speak of either.
        let (Some((operands, constant)), true) = (factors(analysis, at), (stores || !is_store) && step.facts.noise.is_bounded()) else {
            sum.values = sum.values.add(analysis.facts(at).values().mul(times));
            sum.error = sum.error.add(step.facts.error.mul(times));
            sum.local = sum.local.add(analysis.known[at].local.mul(times));
            continue;
        };
        if !step.facts.noise.is_zero() {
            let noise = step.facts.noise.mul(times);
            sum = Enclosure { values: sum.values.add(noise), error: sum.error.add(noise), local: sum.local.add(noise) };
        }
        let mut i = 0;
        while i < 2 && operands[i].1 != 0.0 || i == 0 {
            let (operand, part) = (operands[i].0, weight * operands[i].1);
            let (values, error, local) =
                (analysis.facts(operand).values(), analysis.trace.steps[operand].facts.error, analysis.known[operand].local);
            if let Some(c) = constant {
                let (factor, known) = (analysis.facts(c), &analysis.known[c]);
                if !factor.error.is_zero() || !known.local.is_zero() {
                    sum.error = sum.error.add(moved(&step.op, (values, error), (factor.values(), factor.error)).mul(times));
                    sum.local = sum.local.add(moved(&step.op, (values, local), (factor.values(), known.local)).mul(times));
                }
            }
            let total = if let Some(old) = analysis.known[operand].weight { old + part } else { pending += 1; part };
            let doubt = 1e-15 * (total.abs() + part.abs()) + 1e-300;
            analysis.known[operand].weight = Some(if doubt < 1e200 { total } else { 0.0 });
            missed[0] += if doubt < 1e200 { doubt * values.magnitude() } else { f64::INFINITY };
            missed[1] += if doubt < 1e200 { doubt * error.magnitude() } else { f64::INFINITY };
            missed[2] += if doubt < 1e200 { doubt * local.magnitude() } else { f64::INFINITY };
            i += 1;
        }
        analysis.work = analysis.work.saturating_sub(1);
    }
    // The factor covers the rounding of those sums.
    sum.values = sum.values.add(Interval::around(1.001 * missed[0]));
    sum.error = sum.error.add(Interval::around(1.001 * missed[1]));
    sum.local = if stores { Interval::ALL } else { sum.local.add(Interval::around(1.001 * missed[2])) };
    (sum, stored)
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
