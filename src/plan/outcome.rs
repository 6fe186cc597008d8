//! The plan of a function, and the order in which it is made.

use super::analysis::{Analysis, Failure, Flaw};
use super::given::Givens;
use super::lasting::{self, Fields};
use super::lower::lower;
use super::pass::pass;
use super::settle::settle;
use super::summary::Summary;
use super::weights::Class;
use super::{fold, message, rescale, spill, stall, ties};
use crate::arith::interval::Interval;
use crate::arith::text::Text;
use crate::trace::code::{At, Source};
use crate::trace::heap::{Heap, Id};
use crate::trace::record::NONE;

/// The most steps of a trace that gets a thorough pass, or one for its certificate.
const LONGEST: usize = 4096;

/// Why a function is refused. The text is empty if a callee has the error.
pub struct Refusal {
    pub at: At,
    pub text: Text,
    /// A loop may go on past the rounds that were traced.
    pub cut: bool,
}

const fn prepare(analysis: &mut Analysis, rescales: bool) {
    fold::fold(&mut analysis.trace);
    if rescales {
        rescale::rescale(analysis);
    }
    analysis.jumps = analysis.trace.jumps && !analysis.trace.outruns;
    if analysis.trace.len <= LONGEST {
        analysis.census = ties::find(analysis);
    }
}

/// Proves a trace whose function gave `result`, and whose `&mut` parameters have `changed`.
#[expect(clippy::result_large_err, reason = "a constant has no box")]
pub const fn prove<'a>(
    analysis: &mut Analysis<'a>,
    classes: &mut [Class],
    heap: &Heap<'a>,
    (result, changed): (Id, &[Id]),
    sources: &[Source],
) -> Result<Summary, Refusal> {
    prepare(analysis, true);
    let (related, mut restored) = (analysis.census.is_related(), false);
    while let Some(mut failure @ Failure { at, flaw, .. }) = settle(analysis, classes, (heap, changed)) {
        // Gathered factors are given up last, since a thorough pass often makes do with them.
        if matches!(flaw, Flaw::Inaccurate | Flaw::TooWide)
            && (analysis.thorough || !related)
            && !restored
            && rescale::restore(analysis)
        {
            restored = true;
            continue;
        }
        if matches!(flaw, Flaw::Inaccurate) && Fields::of(analysis, heap, changed).has_budget() {
            // A budget that the message suggests must hold with what the other fields gather.
            lasting::gather(analysis, heap, changed);
            if analysis.worst.at == at && matches!(analysis.worst.flaw, Flaw::Inaccurate) {
                failure.values = failure.values.hull(analysis.worst.values);
            }
        }
        let ((text, real), cut) =
            (message::failed(analysis, failure, heap.values, sources), matches!(flaw, Flaw::Unbounded));
        if real || cut || analysis.thorough || !related {
            return Err(Refusal { at: analysis.trace.nodes[at].blame, cut, text });
        }
        analysis.thorough = true;
    }
    let mut summary = Summary { thorough: analysis.thorough, restored, ..Summary::NIL };
    summary.widths = match lower(analysis) {
        Ok(widths) => widths,
        Err(at) => return Err(Refusal { at: at as At, text: message::too_wide(sources[at]), cut: false }),
    };
    (summary.spills, summary.stalls) = (spill::find(analysis), stall::find(analysis, heap, changed));
    summary.givens = Givens::of(&analysis.trace, heap.values);
    summary.bound(analysis, heap, (result, changed));
    summary.loose = analysis.trace.len <= LONGEST
        && (related || analysis.trace.path_count > 1 || Fields::of(analysis, heap, changed).count > 0);
    let mut i = 0;
    while i < analysis.trace.len {
        let (facts, node) = (&analysis.trace.steps[i].facts, &analysis.trace.nodes[i]);
        let bits = facts.span.bits().saturating_sub(facts.layout.p);
        if bits > summary.integer_bits && (node.site != NONE || node.frozen.is_some()) && !node.constant {
            summary.integer_bits = bits;
        }
        i += 1;
    }
    Ok(summary)
}

/// Tightens what was `proved` with the formats that the sites have. With `fresh`, the trace is as it was recorded.
pub const fn certify<'a>(
    analysis: &mut Analysis<'a>,
    heap: &Heap<'a>,
    ends: (Id, &[Id]),
    proved: &Summary,
    fresh: bool,
) -> Summary {
    if fresh {
        prepare(analysis, !proved.restored);
    }
    let (mut summary, mut i) = (*proved, 0);
    (analysis.chosen, analysis.certifying, analysis.thorough) = (true, true, proved.thorough);
    summary.fields = lasting::gather(analysis, heap, ends.1).0;
    if pass(analysis, analysis.trace.len).is_some() {
        // The work has gone elsewhere than it did in the proof.
        analysis.certifying = false;
        pass(analysis, analysis.trace.len);
        return summary;
    }
    summary.bound(analysis, heap, ends);
    // A result that is now known to be out of reach is not counted, and the others then have other numbers.
    while i < summary.results.len() && i < summary.count && summary.count == proved.count {
        (summary.results[i], i) = (tighter(summary.results[i], proved.results[i]), i + 1);
    }
    summary.all = tighter(summary.all, proved.all);
    summary
}

/// Works out the facts of a trace whose formats are all settled.
#[expect(clippy::result_large_err, reason = "a constant has no box")]
pub const fn follow(analysis: &mut Analysis, sources: &[Source]) -> Result<Summary, Refusal> {
    (analysis.chosen, analysis.jumps) = (true, false);
    let Some(failure) = pass(analysis, analysis.trace.len) else { return Ok(Summary::NIL) };
    let at = analysis.trace.nodes[failure.at].blame;
    Err(Refusal { at, text: message::too_wide(sources[at as usize]), cut: false })
}

const fn tighter(a: (Interval, f64), b: (Interval, f64)) -> (Interval, f64) {
    (a.0.meet(b.0), a.1.min(b.1))
}
