//! Estimates the errors of a choice of bits from the gains of the first pass, for a small part of the cost of a pass.

use super::analysis::Analysis;
use super::generous::nearest;
use super::weights::demand;
use crate::arith::dyadic::exponent;
use crate::arith::interval::{floor, pow2};
use crate::arith::layout::Rounding;
use crate::ops::discrete::Discrete;
use crate::ops::near::Lean;
use crate::ops::op::Op;
use crate::trace::record::{NONE, Role};

/// What a step's own rounding adds.
const fn noise(analysis: &Analysis, at: usize) -> f64 {
    let (step, site) = (&analysis.trace.steps[at], &analysis.sites[analysis.trace.nodes[at].site as usize]);
    let unit = pow2(-(site.p as i32));
    if let Op::Near(_) = step.op {
        let raw = step.facts.span.lo as f64 * pow2(site.p as i32 - step.facts.layout.p as i32);
        let part = raw - floor(raw);
        // What a limit that leans uses of the allowance does not shrink with more bits.
        let nearest = matches!(site.lean, Lean::Nearest) && site.p <= step.facts.layout.p;
        return unit * if nearest { part.min(1.0 - part) } else { 0.5 };
    }
    unit * match (&step.op, site.rounding) {
        (Op::Elementary(_), _) => 0.75,
        (_, Rounding::Floor | Rounding::TowardZero) => 1.0,
        (_, _) => 0.5,
    }
}

/// The part of its allowance that a stored value uses, if its operand has this error.
const fn stored(analysis: &Analysis, at: usize, error: f64) -> f64 {
    let step = &analysis.trace.steps[at];
    let (p, Op::Store(limits)) = (step.facts.layout.p, &step.op) else { return 0.0 };
    let (unit, rounds) = (pow2(-(p as i32)), analysis.known[step.args[0]].bits > p);
    let allowed = if let Some(budget) = limits.declared.budget() { budget.lo } else { unit };
    // At an end that lies between two values, the error is added to that gap.
    let own = if rounds { step.facts.noise.magnitude().max(0.5 * unit) } else { 0.0 };
    if error == 0.0 { 0.0 } else { error / (allowed - own).max(1e-300) }
}

/// The largest part of its allowance that any stored value, test or divisor is expected to use.
pub const fn load(analysis: &mut Analysis) -> f64 {
    let (mut at, mut load) = (0, 0.0f64);
    while at < analysis.trace.len {
        let (step, node, known) = (&analysis.trace.steps[at], &analysis.trace.nodes[at], &analysis.known[at]);
        let [a, b, c] = step.args;
        let (x, y) = (analysis.known[a].guess, analysis.known[b].guess);
        let guess = if known.dead {
            0.0
        } else if let Role::Choice(_) = node.role {
            y.max(analysis.known[c].guess)
        } else if node.site == NONE {
            0.0
        } else if !node.real {
            load = load.max(if x + y > 0.0 { 0.5 * (x + y) * demand(analysis, at)[0] } else { 0.0 });
            0.0
        } else if let Op::Store(_) = step.op {
            load = load.max(stored(analysis, at, x));
            0.0
        } else {
            let first = if x == 0.0 { 0.0 } else { known.gains[0] * x };
            let carried = if let Op::Min | Op::Max = step.op {
                x.max(y)
            } else if let (Op::Sqrt, true) = (&step.op, x > 0.0) {
                first.min(pow2((exponent(x) + 1) >> 1))
            } else {
                first + if y == 0.0 || step.op.arity() < 2 { 0.0 } else { known.gains[1] * y }
            };
            if let (Op::Div | Op::Discrete(Discrete::Remainder | Discrete::Modulo), true) = (&step.op, y > 0.0) {
                load = load.max(4.0 * y / nearest(analysis, b));
            }
            carried + if known.rounds { noise(analysis, at) } else { 0.0 }
        };
        (analysis.known[at].guess, at) = (guess, at + 1);
    }
    load
}
