//! Looks for the fewest fraction bits that are proved.

use super::analysis::{Analysis, Failure, Flaw};
use super::formats::{Class, choose, gather, weigh};
use super::lasting::{self, Fields};
use super::pass::pass;
use super::tighten::allowance;
use crate::arith::dyadic::exponent;
use crate::ops::op::Op;
use crate::trace::heap::{Heap, Id};

/// The values of a trace, and what its `&mut` parameters point to in the end.
pub type State<'a, 'b> = (&'a Heap<'b>, &'a [Id]);

/// Proves the formats that have some bits beyond what the weights ask for.
const fn attempt<'a>(
    analysis: &mut Analysis<'a>,
    classes: &[Class],
    margin: i32,
    (heap, changed): State<'_, 'a>,
) -> Option<Failure> {
    choose(analysis, classes, margin);
    let mut failure = pass(analysis, analysis.trace.len);
    if failure.is_none() && analysis.load <= 1.0 && analysis.owed && Fields::of(analysis, heap, changed).has_budget() {
        // A budget is for all time, so it must also hold with what the other fields gather.
        let (afforded, load, worst) = (lasting::gather(analysis, heap, changed).1, analysis.load, analysis.worst);
        failure = pass(analysis, analysis.trace.len);
        if !afforded {
            (analysis.load, analysis.worst) = (load.max(1.5), worst);
        }
    }
    if failure.is_none() && analysis.load > 1.0 { Some(analysis.worst) } else { failure }
}

/// Whether some value would fit a narrower integer with so many fewer bits. So may the product of two.
const fn saves_a_word(analysis: &Analysis, fewer: u32) -> bool {
    let mut at = 0;
    while at < analysis.sites.len() {
        let (site, visits) = (&analysis.sites[at], &analysis.trace.visits[at]);
        if site.p > 0 && site.result.lo < site.result.hi {
            let (bits, less) = if let Some(Op::Mul) = visits.op {
                (site.operands[0].bits() + site.operands[1].bits(), 2 * fewer)
            } else {
                (site.result.bits(), fewer)
            };
            if bits / 32 != bits.saturating_sub(less) / 32 {
                return true;
            }
        }
        at += 1;
    }
    false
}

/// Leaves the analysis at the formats that it finds.
pub const fn settle<'a>(analysis: &mut Analysis<'a>, classes: &mut [Class], state: State<'_, 'a>) -> Option<Failure> {
    (analysis.chosen, analysis.trial) = (false, false);
    if let failure @ Some(_) = pass(analysis, analysis.trace.len) {
        return failure;
    }
    weigh(analysis);
    // At first each class has an equal share of the allowance, up to a point.
    let count = gather(analysis, classes);
    let (mut margin, mut tries) = (if count > 16 { 3 } else { exponent(count as f64 + 0.5) - 1 }, 0);
    let mut lavish = true;
    analysis.chosen = true;
    let mut failure = attempt(analysis, classes, margin, state);
    let spare = -exponent(analysis.load) - 1;
    if failure.is_none()
        && analysis.load > 0.0
        && spare > 0
        && analysis.trace.len < 500
        && analysis.work + 3_000 > allowance(analysis.trace.len)
        && saves_a_word(analysis, spare as u32)
    {
        let fewer = margin - spare;
        return if attempt(analysis, classes, fewer, state).is_none() {
            None
        } else {
            attempt(analysis, classes, margin, state)
        };
    }
    while let Some(Failure { flaw, .. }) = failure
        && tries < 4
        && !matches!(flaw, Flaw::TooWide | Flaw::TooPrecise | Flaw::Unbounded)
        && (analysis.thorough && analysis.load < 1e9 || !matches!(flaw, Flaw::Flips(_)))
    {
        let short = if matches!(flaw, Flaw::Inaccurate | Flaw::Flips(_)) && analysis.load < 1e9 {
            exponent(analysis.load)
        } else {
            4
        };
        (margin, tries) = (margin + short + [0, 1, 6, 40][tries], tries + 1);
        let before = analysis.load;
        failure = attempt(analysis, classes, margin, state);
        let load = analysis.load;
        if matches!(failure, Some(Failure { flaw: Flaw::Inaccurate, .. }))
            && analysis.cramped
            && load > 0.7 * before
            && lavish
        {
            // More bits did not help, since some values have all that a product of two can hold. Those that are
            // multiplied only by narrow ones can have more.
            analysis.lavish = true;
            let proved = attempt(analysis, classes, margin, state).is_none();
            (analysis.lavish, lavish) = (false, false);
            if proved {
                return None;
            }
            analysis.load = load;
        }
    }
    failure
}
