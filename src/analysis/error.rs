//! How far a value is from the exact one: each step's own noise, carried along the slopes.

use super::calculus;
use super::op::Op;
use super::step::{Operands, Step, operands};
use crate::arith::real::Real;

/// Encloses both the value and the exact value.
const fn either(step: &Step) -> Real {
    step.values().sub(step.facts.error.hull(Real::ZERO))
}

/// What each operand's error is multiplied by on its way into the result.
const fn gains(op: &Op, [a, b, _]: Operands) -> [Real; 3] {
    let [s, t] = match op {
        Op::Select => return [Real::ALL, Real { lo: 0.0, hi: 1.0 }, Real { lo: 0.0, hi: 1.0 }],
        Op::Add | Op::Sub => calculus::slopes(op, Real::ZERO, Real::ZERO),
        // a b - A B = B (a - A) + a (b - B)
        Op::Mul => [b.values().sub(b.facts.error), a.values()],
        _ => calculus::slopes(op, either(a), either(b)),
    };
    [s, if op.arity() == 2 { t } else { Real::ZERO }, Real::ZERO]
}

/// The part of a step's error that comes from its operands.
pub const fn inherited(op: &Op, operands: Operands) -> Real {
    let first = operands[0].facts.error;
    let second = if op.arity() > 1 { operands[1].facts.error } else { Real::ZERO };
    match op {
        Op::Add => return first.add(second),
        Op::Sub => return first.sub(second),
        Op::Select if first.is_zero() => return second.hull(operands[2].facts.error),
        // Rounding could flip the choice.
        Op::Select => return Real::ALL,
        _ if first.is_zero() && second.is_zero() => return Real::ZERO,
        _ => {}
    }
    let [s, t, _] = gains(op, operands);
    let linear = s.mul(first).add(t.mul(second));
    match op {
        // Adding the same amount to both operands adds it to the result.
        Op::Min | Op::Max => linear.meet(first.hull(second)),
        // |sqrt a - sqrt A| <= sqrt |a - A|, which serves where the slope is unbounded.
        Op::Sqrt => linear.meet(Real::around(first.abs().sqrt().hi)),
        _ => linear,
    }
}

/// Bounds the error of `steps[root]` as the sum of each step's noise times its total gain to the
/// root, in which paths of opposite sign cancel. `shares[i]` is left holding step i's part.
pub const fn by_source(steps: &[Step], root: usize, shares: &mut [Real]) -> Real {
    let mut at = 0;
    while at < root {
        shares[at] = Real::ZERO;
        at += 1;
    }
    shares[root] = Real::ONE;
    let mut total = Real::ZERO;
    loop {
        let (step, gain) = (&steps[at], shares[at]);
        let arity = step.op.arity();
        if arity > 0 && !gain.is_zero() {
            let (gains, mut i) = (gains(&step.op, operands(steps, at)), 0);
            while i < arity {
                // The noise behind an exact operand adds up to nothing.
                if !steps[step.args[i]].facts.error.is_zero() {
                    shares[step.args[i]] = shares[step.args[i]].add(gain.mul(gains[i]));
                }
                i += 1;
            }
        }
        shares[at] = gain.mul(step.facts.noise);
        total = total.add(shares[at]);
        if at == 0 {
            return total;
        }
        at -= 1;
    }
}
