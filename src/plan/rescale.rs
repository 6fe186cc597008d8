//! Gathers constant factors: `x / k` becomes `x * (1 / k)`, and `x * a / b` becomes `x * 1 * (a / b)`.
//!
//! The real function stays the same, and no step is added or moved. A constant is changed only if one site reads it,
//! and that site reads no other in its place. The shipped code takes such an operand from the plan.

use super::analysis::Analysis;
use super::fold::value;
use crate::arith::decimal::Decimal;
use crate::arith::interval::Interval;
use crate::ops::discrete::Discrete;
use crate::ops::near::Near;
use crate::ops::op::Op;
use crate::trace::code::At;
use crate::trace::record::{LAST, NONE, Rescaled, Trace};

const ONE: Near = Near::exact(Decimal::integer(1));

/// Notes a site or an operand in a slot that is for one alone.
const fn note(slot: &mut At, site: At) {
    *slot = if site != NONE && (*slot == NONE || *slot == site) { site } else { LAST };
}

/// Finds the readers and sources of each site. A product or a quotient is given no source if it must be exact
/// where it can be: on the way to a test or a floor, as `x / 10.0 >= 3.0` is, or to a type of over 40 bits.
const fn link(analysis: &mut Analysis) {
    let mut at = analysis.trace.len;
    while at > 0 {
        at -= 1;
        let (step, site, mut i) = (&analysis.trace.steps[at], analysis.trace.nodes[at].site, 0);
        let passed = core::mem::replace(&mut analysis.known[at].mark, NONE) != NONE;
        let exact = if let Op::Store(limits) = &step.op {
            limits.span.bits() > 40
        } else {
            passed
                || matches!(
                    step.op,
                    Op::Compare(_)
                        | Op::Discrete(
                            Discrete::Equal
                                | Discrete::Floor
                                | Discrete::Trunc
                                | Discrete::Remainder
                                | Discrete::Modulo
                        )
                )
        };
        let (args, arity) = (step.args, step.op.arity());
        while i < arity {
            let from = analysis.trace.nodes[args[i]].site;
            if from != NONE {
                note(
                    &mut analysis.trace.visits[from as usize].reader,
                    if site == NONE || arity < 2 { NONE } else { 2 * site + i as At },
                );
            }
            if site != NONE && i < 2 {
                note(
                    &mut analysis.trace.visits[site as usize].sources[i],
                    if exact || arity < 2 { NONE } else { from },
                );
            }
            if exact {
                analysis.known[args[i]].mark = 0;
            }
            i += 1;
        }
    }
}

/// The site that gives all the values of an operand, and gives them to nothing else.
const fn own_source(trace: &Trace, site: usize, operand: usize) -> Option<usize> {
    let source = trace.visits[site].sources[operand] as usize;
    if source < trace.visits.len() && trace.visits[source].reader as usize == 2 * site + operand {
        Some(source)
    } else {
        None
    }
}

/// For a product or a quotient by a constant of its own: which operand that is, its site, and the factor.
const fn factor(trace: &Trace, site: usize) -> Option<(usize, usize, Near)> {
    let (divides, mut operand) = (matches!(trace.visits[site].op, Some(Op::Div)), 2);
    while operand > divides as usize && matches!(trace.visits[site].op, Some(Op::Mul | Op::Div)) {
        operand -= 1;
        if let Some(source) = own_source(trace, site, operand)
            && !trace.visits[source].varies
            && trace.visits[source].node != NONE
            && let Op::Near(near) = trace.steps[trace.visits[source].node as usize].op
            && let Some(near) = if divides { value(&Op::Div, &ONE, &near) } else { Some(near) }
        {
            return Some((operand, source, near));
        }
    }
    None
}

const fn set(trace: &mut Trace, site: usize, near: Near, rescaled: Rescaled) {
    let visits = &mut trace.visits[site];
    if let (None, Op::Near(written)) = (visits.written, trace.steps[visits.node as usize].op) {
        visits.written = Some(written);
    }
    (visits.op, visits.rescaled, trace.steps[visits.node as usize].op) =
        (Some(Op::Near(near)), rescaled, Op::Near(near));
}

pub const fn rescale(analysis: &mut Analysis) {
    link(analysis);
    let (trace, mut site, mut any) = (&mut analysis.trace, 0, false);
    while site < trace.visits.len() {
        if let Some(Op::Mul | Op::Div) = trace.visits[site].op
            && let Some((operand, constant, near)) = factor(trace, site)
        {
            if let Some(Op::Div) = trace.visits[site].op {
                (trace.visits[site].op, trace.visits[site].inverted, any) = (Some(Op::Mul), true, true);
                set(trace, constant, near, Rescaled::Factor);
            }
            if let Some(earlier) = own_source(trace, site, 1 - operand)
                && earlier < site
                && let Some((_, first, other)) = factor(trace, earlier)
                && let Some(both) = value(&Op::Mul, &near, &other)
            {
                set(trace, constant, both, Rescaled::Factor);
                set(trace, first, ONE, Rescaled::Emptied);
                trace.visits[earlier].rescaled = Rescaled::Emptied;
            }
        }
        site += 1;
    }
    let mut at = if any { trace.len } else { 0 };
    while at > 0 {
        at -= 1;
        if let (Op::Div, site @ ..=LAST) = (&trace.steps[at].op, trace.nodes[at].site)
            && trace.visits[site as usize].inverted
        {
            trace.steps[at].op = Op::Mul;
        }
    }
}

/// Puts back what was written, since an exact divisor can be worth more bits than any factor has. False if nothing changed.
pub const fn restore(analysis: &mut Analysis) -> bool {
    let (trace, mut at, mut any) = (&mut analysis.trace, 0, false);
    while at < trace.len {
        if let site @ ..=LAST = trace.nodes[at].site {
            let visits = &trace.visits[site as usize];
            if let Some(written) = visits.written {
                (trace.steps[at].op, any) = (Op::Near(written), true);
            } else if visits.inverted {
                trace.steps[at].op = Op::Div;
            }
        }
        // Some steps have other values now.
        (analysis.known[at].ideal, at) = (Interval::ALL, at + 1);
    }
    at = 0;
    while at < trace.visits.len() {
        let visits = &mut trace.visits[at];
        if let Some(written) = visits.written {
            visits.op = Some(Op::Near(written));
        } else if visits.inverted {
            visits.op = Some(Op::Div);
        }
        (visits.written, visits.inverted, visits.rescaled, at) = (None, false, Rescaled::No, at + 1);
    }
    any
}
