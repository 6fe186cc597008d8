//! The backward sweep of automatic differentiation, in intervals.

use crate::arith::interval::Interval;
use crate::graph::step::{Step, operands};
use crate::ops::op::Op;

/// Which partial derivatives a sweep multiplies.
pub enum Partials<'a> {
    /// The gains of the errors. The noise behind an exact operand adds up to nothing, so the sweep
    /// stops there.
    OfErrors,
    /// The derivatives on a box, where step `i` has `values[i]`. The sweep passes only through the
    /// steps that are `computed`, and only a sum hands anything to a step that does not vary.
    Over { values: &'a [Interval], computed: &'a [bool], varies: &'a [bool] },
}

/// Leaves in `adjoints[i]` the derivative of `steps[root]` in step `i`, summed over all paths, so
/// that paths of opposite sign cancel. On entry `adjoints` is zero but for the root's own weight.
pub const fn sweep(steps: &[Step], root: usize, partials: &Partials, adjoints: &mut [Interval]) {
    let mut at = root + 1;
    while at > 0 {
        at -= 1;
        let (step, adjoint) = (&steps[at], adjoints[at]);
        if adjoint.lo == 0.0 && adjoint.hi == 0.0 {
            continue;
        }
        let [a, b, _] = step.args;
        let local = match partials {
            Partials::OfErrors => step.op.gains(operands(steps, at)),
            Partials::Over { computed, .. } if !computed[at] => continue,
            // Most steps are sums, whose factors of one need no product.
            Partials::Over { .. } if matches!(step.op, Op::Add | Op::Sub) => {
                adjoints[a] = adjoints[a].add(adjoint);
                adjoints[b] =
                    if matches!(step.op, Op::Add) { adjoints[b].add(adjoint) } else { adjoints[b].sub(adjoint) };
                continue;
            }
            Partials::Over { values, .. } => step.op.derivative(values[a], values[b]),
        };
        let (arity, mut i) = (step.op.arity(), 0);
        while i < arity {
            let operand = step.args[i];
            let wanted = match partials {
                Partials::OfErrors => !steps[operand].facts.error.is_zero(),
                Partials::Over { varies, .. } => varies[operand],
            };
            if wanted {
                adjoints[operand] = adjoints[operand].add(adjoint.mul(local[i]));
            }
            i += 1;
        }
    }
}

/// Bounds the error of `steps[root]` as the sum of each step's noise times its gain to the root.
/// `shares` is all zeros, and `shares[i]` is left holding step i's part.
pub const fn error_by_source(steps: &[Step], root: usize, shares: &mut [Interval]) -> Interval {
    shares[root] = Interval::ONE;
    sweep(steps, root, &Partials::OfErrors, shares);
    let (mut total, mut at) = (Interval::ZERO, root + 1);
    while at > 0 {
        at -= 1;
        shares[at] = shares[at].mul(steps[at].facts.noise);
        total = total.add(shares[at]);
    }
    total
}

/// The step whose own rounding is the largest part of the error of `steps[root]`, and that part,
/// from 0 to 1. `shares` is all zeros.
pub const fn main_source(steps: &[Step], root: usize, shares: &mut [Interval]) -> (usize, f64) {
    let (total, mut main, mut at) = (error_by_source(steps, root, shares).magnitude(), 0, 1);
    while at <= root {
        if shares[at].magnitude() > shares[main].magnitude() {
            main = at;
        }
        at += 1;
    }
    (main, shares[main].magnitude() / total)
}
