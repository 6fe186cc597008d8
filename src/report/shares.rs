//! How much of the results' error each step of a trace causes by its own rounding. It is an estimate, to first order.

use crate::arith::interval::pow2;
use crate::ops::op::Op;
use crate::plan::replay::Replay;
use alloc::{collections::BTreeSet, vec, vec::Vec};

/// A gain or an error that has no bound counts as this.
const VAST: f64 = 1e30;

/// The parts add up to one, unless nothing is rounded. Each result counts in its own units.
pub fn shares(replay: &Replay) -> Vec<f64> {
    let count = replay.steps.len();
    // Each step's error, and what its own rounding and each of its operands bring to that.
    let (mut errors, mut causes) = (vec![0.0f64; count], vec![[0.0; 4]; count]);
    for (at, step) in replay.steps.iter().enumerate().filter(|(at, _)| !replay.known[*at].dead) {
        let ([a, b, c], known) = (step.args.map(|operand| errors[operand]), &replay.known[at]);
        causes[at] = match step.op {
            // A run takes one side, and the bound is that of the worse.
            Op::Select if b >= c => [0.0, 0.0, b, 0.0],
            Op::Select => [0.0, 0.0, 0.0, c],
            _ => {
                let carried =
                    |i: usize, error: f64| if i < step.op.arity() { known.gains[i].min(VAST) * error } else { 0.0 };
                [step.facts.noise.magnitude().min(VAST), carried(0, a), carried(1, b), 0.0]
            }
        };
        let proved = step.facts.error.magnitude().max(known.local.magnitude());
        errors[at] = causes[at].iter().sum::<f64>().min(proved).min(VAST);
    }
    let mut parts = vec![0.0; count];
    for at in replay.results().into_iter().filter_map(|id| replay.step_of(id)) {
        parts[at] += errors[at] * pow2(replay.steps[at].facts.layout.p as i32);
    }
    let whole: f64 = parts.iter().sum();
    for at in (0..count).rev() {
        if parts[at] > 0.0 {
            let ([own, carried @ ..], each) = (causes[at], parts[at] / causes[at].iter().sum::<f64>());
            replay.steps[at].args.iter().zip(carried).for_each(|(operand, cause)| parts[*operand] += each * cause);
            parts[at] = each * own / whole;
        }
    }
    for at in (0..count).filter(|at| matches!(replay.steps[*at].op, Op::Store(_)) && !replay.known[*at].dead) {
        let taken = rounded_for(replay, at, &mut parts);
        parts[at] += taken;
    }
    parts
}

/// Takes the shares of the steps that round straight to a store's format. It is the declared type that causes those.
fn rounded_for(replay: &Replay, store: usize, parts: &mut [f64]) -> f64 {
    let (p, mut pending, mut taken) = (replay.steps[store].facts.layout.p, vec![replay.steps[store].args[0]], 0.0);
    let mut seen = BTreeSet::new();
    while let Some(at) = pending.pop() {
        let step = &replay.steps[at];
        if step.facts.layout.p != p || step.op.limits().is_some() || !seen.insert(at) {
            continue;
        }
        taken += core::mem::take(&mut parts[at]);
        if step.facts.noise.is_zero() && matches!(step.op, Op::Add | Op::Sub | Op::Min | Op::Max | Op::Select) {
            pending.extend(&step.args[matches!(step.op, Op::Select) as usize..step.op.arity()]);
        }
    }
    taken
}
