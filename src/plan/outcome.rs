//! The plan of a function, and the order in which it is made.

use super::analysis::{Analysis, Failure, Flaw};
use super::formats::{Class, choose, gather, weigh};
use super::given::Givens;
use super::lower::{Widths, lower};
use super::pass::pass;
use super::{fold, message};
use crate::arith::dyadic::exponent;
use crate::arith::int_interval::IntInterval;
use crate::arith::interval::Interval;
use crate::arith::text::Text;
use crate::ops::op::Op;
use crate::trace::code::{At, Key, Source};
use crate::trace::heap::{AS_LIST, GOOD, Heap, Id, Origin, VOID, Value};
use crate::trace::record::{LAST, NONE};

/// The results whose bounds are kept one by one. Each later one has those of all together.
pub const RESULTS: usize = 64;

/// The real values of a result, and the bound on its error.
pub type Claim = (Interval, f64);

/// What is proved of a function.
#[derive(Clone, Copy)]
pub struct Summary {
    pub results: [Claim; RESULTS],
    pub count: usize,
    pub all: Claim,
    pub integer_bits: u32,
    pub widths: Widths,
    pub rounds: u32,
    /// A left shift to warn of, if there is one.
    pub spills: At,
    pub givens: Givens,
}

/// Why a function is refused. The text is empty if a callee has the error.
pub struct Refusal {
    pub at: At,
    pub text: Text,
    /// A loop may go on past the rounds that were traced.
    pub cut: bool,
}

impl Summary {
    pub const NIL: Self = Self {
        results: [(Interval::ZERO, 0.0); RESULTS],
        count: 0,
        all: (Interval::ZERO, 0.0),
        integer_bits: 0,
        widths: [0; 2],
        rounds: 0,
        spills: NONE,
        givens: Givens::NONE,
    };

    const fn add(&mut self, claim: Claim) {
        if self.count < RESULTS {
            self.results[self.count] = claim;
        }
        self.all = if self.count == 0 { claim } else { (self.all.0.hull(claim.0), self.all.1.max(claim.1)) };
        self.count += 1;
    }

    /// The exact run may have other numbers in place of those from `first` on.
    const fn forget_errors(&mut self, mut first: usize) {
        while first < self.count {
            self.all.1 = f64::INFINITY;
            if first < RESULTS {
                self.results[first].1 = f64::INFINITY;
            }
            first += 1;
        }
    }

    /// Adds the numbers in a value: those of an `Option`'s `Some`, and the fields that were set of a struct.
    /// `old` is what its place held at the start, or void.
    ///
    /// Gives the error of any part that was copied whole. The trace never saw its type, so it has no range.
    const fn gather(&mut self, analysis: &Analysis, heap: &Heap, [value, old]: [Id; 2], depth: u32) -> Option<f64> {
        let (before, depth, mut copied) = (self.count, depth + 1, None);
        match heap.values[value as usize] {
            _ if value == old => {}
            Value::Whole(known) => self.add((Interval::of(IntInterval::point(known), 0), 0.0)),
            Value::Number(at, _) if !analysis.known[at as usize].dead => {
                let facts = &analysis.trace.steps[at as usize].facts;
                self.add((facts.values(), facts.error.magnitude()));
            }
            Value::Unknown(_, _, Origin::Argument) => copied = Some(0.0),
            Value::Unknown(..) => copied = Some(f64::INFINITY),
            Value::Entry(..) | Value::Either(..) if depth > 64 => copied = Some(f64::INFINITY),
            Value::List(start, count) => {
                let mut i = 0;
                while i < count {
                    let pair = [heap.links[(start + i) as usize], old_part(heap, old, Key(i as u64, ""))];
                    (copied, i) = (worse(copied, self.gather(analysis, heap, pair, depth)), i + 1);
                }
            }
            Value::Maybe([_, inner, _]) => {
                copied = self.gather(analysis, heap, [inner, old_part(heap, old, GOOD)], depth)
            }
            Value::Matrix(inner, _) => copied = self.gather(analysis, heap, [inner, VOID], depth),
            Value::Patched(base, entries) => {
                copied = self.gather(analysis, heap, [entries, old], depth);
                copied = worse(copied, self.gather(analysis, heap, [base, old], depth));
            }
            // The latest entry comes first in its list.
            Value::Entry(key, field, earlier) => {
                copied = self.gather(analysis, heap, [earlier, old], depth);
                copied = worse(copied, self.gather(analysis, heap, [field, old_part(heap, old, key)], depth));
            }
            Value::Either(fork, [first, second]) => {
                copied = self.gather(analysis, heap, [first, old], depth);
                copied = worse(copied, self.gather(analysis, heap, [second, old], depth));
                if !analysis.trace.steps[fork.condition as usize].facts.error.is_zero() {
                    self.forget_errors(before);
                    copied = if copied.is_some() { Some(f64::INFINITY) } else { None };
                }
                let mut i = before;
                while let (Some(error), true) = (copied, i < self.count && i < RESULTS) {
                    (self.results[i], i) = ((Interval::ALL, self.results[i].1.max(error)), i + 1);
                }
            }
            Value::Void | Value::Number(..) | Value::Built(_) => {}
            Value::Variable(_) | Value::Field(..) | Value::Element(..) | Value::Reference(_) | Value::Closure(_) => {}
            Value::Range(..) | Value::Elements(..) | Value::Adapted(..) | Value::Cursor(..) => {}
        }
        copied
    }
}

const fn worse(a: Option<f64>, b: Option<f64>) -> Option<f64> {
    match (a, b) {
        (Some(a), Some(b)) => Some(a.max(b)),
        (None, one) | (one, None) => one,
    }
}

/// A part of a parameter as it was at the start, or void if the trace did not read it.
const fn old_part(heap: &Heap, of: Id, key: Key) -> Id {
    match (heap.recall(of, &key), heap.recall(of, &AS_LIST)) {
        (NONE, list @ ..=LAST) if let Value::List(start, _) = heap.values[list as usize] => {
            heap.links[start as usize + key.0 as usize]
        }
        (NONE, _) => VOID,
        (part, _) => part,
    }
}

/// A parameter as it was at the start. The parameters are the first values that have no parent.
const fn parameter(heap: &Heap, index: usize) -> Id {
    let mut id = 0;
    while !matches!(heap.values[id], Value::Unknown(VOID, Key(own, _), _) if own == index as u64) {
        id += 1;
    }
    id as Id
}

/// Proves the formats that have some bits beyond what the weights ask for.
const fn attempt(analysis: &mut Analysis, classes: &[Class], margin: i32) -> Option<Failure> {
    choose(analysis, classes, margin);
    match pass(analysis, analysis.trace.len) {
        None if analysis.load > 1.0 => Some(analysis.worst),
        failure => failure,
    }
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

/// Looks for the fewest bits that are proved, and leaves the analysis at them.
const fn settle(analysis: &mut Analysis, classes: &mut [Class]) -> Option<Failure> {
    weigh(analysis);
    // At first each class has an equal share of the allowance, up to a point.
    let count = gather(analysis, classes);
    let (mut margin, mut tries) = (if count > 16 { 3 } else { exponent(count as f64 + 0.5) - 1 }, 0);
    analysis.chosen = true;
    let mut failure = attempt(analysis, classes, margin);
    let spare = -exponent(analysis.load) - 1;
    if failure.is_none()
        && analysis.load > 0.0
        && spare > 0
        && analysis.trace.len < 500
        && saves_a_word(analysis, spare as u32)
    {
        let fewer = margin - spare;
        return if attempt(analysis, classes, fewer).is_none() { None } else { attempt(analysis, classes, margin) };
    }
    while let Some(Failure { flaw, .. }) = failure
        && tries < 4
        && !matches!(flaw, Flaw::TooWide | Flaw::TooPrecise | Flaw::Flips(_) | Flaw::Unbounded)
    {
        let short = if matches!(flaw, Flaw::Inaccurate) && analysis.load < 1e9 { exponent(analysis.load) } else { 4 };
        (margin, tries) = (margin + short + [0, 1, 6, 40][tries], tries + 1);
        failure = attempt(analysis, classes, margin);
    }
    failure
}

/// Proves a trace whose function gave `result`, and whose `&mut` parameters have `changed`.
#[expect(clippy::result_large_err, reason = "a constant has no box")]
pub const fn prove(
    analysis: &mut Analysis,
    classes: &mut [Class],
    heap: &Heap,
    (result, changed): (Id, &[Id]),
    sources: &[Source],
) -> Result<Summary, Refusal> {
    fold::fold(&mut analysis.trace);
    analysis.jumps = analysis.trace.jumps && !analysis.trace.outruns;
    let mut failure = pass(analysis, analysis.trace.len);
    if failure.is_none() {
        failure = settle(analysis, classes);
    }
    if let Some(failure) = failure {
        return Err(Refusal {
            at: analysis.trace.nodes[failure.at].blame,
            cut: matches!(failure.flaw, Flaw::Unbounded),
            text: message::failed(analysis, failure, heap.values, sources),
        });
    }
    let mut summary = Summary::NIL;
    summary.widths = match lower(analysis) {
        Ok(widths) => widths,
        Err(at) => return Err(Refusal { at: at as At, text: message::too_wide(sources[at]), cut: false }),
    };
    summary.spills = super::spill::find(analysis);
    summary.givens = Givens::of(&analysis.trace, heap.values);
    let mut copied = summary.gather(analysis, heap, [result, VOID], 0);
    let (gives_nothing, mut i) = (summary.count == 0, 0);
    while gives_nothing && i < changed.len() {
        if changed[i] != VOID {
            copied = worse(copied, summary.gather(analysis, heap, [changed[i], parameter(heap, i)], 0));
        }
        i += 1;
    }
    if let Some(error) = copied {
        summary.all = (Interval::ALL, summary.all.1.max(error));
    }
    i = 0;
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
