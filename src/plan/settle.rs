//! Looks for the cheapest fraction bits that are proved.

use super::afford::{afford, direct};
use super::analysis::{Analysis, Failure, Flaw};
use super::extra::Extra;
use super::formats::choose;
use super::generous::{least, most};
use super::guess;
use super::lasting::{self, Fields};
use super::pass::pass;
use super::weights::{Class, gather, weigh};
use crate::arith::dyadic::exponent;
use crate::arith::int_interval::some;
use crate::trace::heap::{Heap, Id};

/// The values of a trace, and what its `&mut` parameters point to in the end.
pub type State<'a, 'b> = (&'a Heap<'b>, &'a [Id]);

/// Proves the formats that the sites have.
const fn check<'a>(analysis: &mut Analysis<'a>, (heap, changed): State<'_, 'a>) -> Option<Failure> {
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

/// Proves the formats that have some bits beyond what the weights ask for, and whose roundings are all to nearest.
const fn attempt<'a>(
    analysis: &mut Analysis<'a>,
    classes: &[Class],
    margin: i32,
    state: State<'_, 'a>,
) -> Option<Failure> {
    choose(analysis, classes, margin, Extra::Sums);
    check(analysis, state)
}

/// Gives the sites the bits of a margin, and all that are free. Gives what fewer bits could save, and their estimated load.
const fn fill(analysis: &mut Analysis, classes: &mut [Class], margin: i32) -> (u32, f64) {
    choose(analysis, classes, margin, Extra::Nothing);
    let cost = afford(analysis, classes);
    choose(analysis, classes, margin, Extra::Room);
    (cost, guess::load(analysis))
}

/// Leaves the sites at the cheapest margin near this one that is expected to do, and of equals at the most accurate.
/// The weights add up the demands of all results, so it is often lower.
const fn economise(analysis: &mut Analysis, classes: &mut [Class], first: i32) {
    let (mut margin, mut best, mut tries) = (first, None, if analysis.trace.len > 1000 { 2 } else { 4 });
    // The highest margin that was too low, and the lowest that was enough.
    let (mut low, mut high) = (i32::MIN, i32::MAX);
    loop {
        let (cost, load) = fill(analysis, classes, margin);
        let (enough, jump) = (load < 0.97, exponent(load));
        if enough && !matches!(best, Some((_, cheapest)) if cheapest <= cost) {
            best = Some((margin, cost));
        }
        (low, high, tries) = if enough { (low, margin, tries - 1) } else { (margin, high, tries - 1) };
        if tries == 0 || load == 0.0 || (enough && cost == 0) || low + 1 == high || (best.is_none() && jump > 6) {
            break;
        }
        // Each bit about halves the load. Where all bits were free, the load says little of what fewer would give.
        margin = most(low + 1, least(high - 1, margin + if enough { most(jump, -4) } else { jump }));
    }
    let best = if let Some((best, _)) = best { best } else { first };
    if best != margin {
        fill(analysis, classes, best);
    }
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
    (analysis.chosen, analysis.settled) = (true, true);
    direct(analysis, classes);
    economise(analysis, classes, margin);
    some!(check(analysis, state));
    // Where the estimate was too hopeful, plain formats are sure to get better with each bit.
    let mut failure = attempt(analysis, classes, margin, state);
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
