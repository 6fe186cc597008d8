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
use crate::trace::code::{At, Source};
use crate::trace::heap::{Heap, Id, VOID, Value};
use crate::trace::record::NONE;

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
    const fn gather(&mut self, analysis: &Analysis, heap: &Heap, value: Id, depth: u32) {
        match heap.values[value as usize] {
            Value::Whole(known) => self.add((Interval::of(IntInterval::point(known), 0), 0.0)),
            Value::Number(at, _) if !analysis.known[at as usize].dead => {
                let facts = &analysis.trace.steps[at as usize].facts;
                self.add((facts.values(), facts.error.magnitude()));
            }
            Value::List(start, count) => {
                let mut i = 0;
                while i < count {
                    self.gather(analysis, heap, heap.links[(start + i) as usize], depth + 1);
                    i += 1;
                }
            }
            Value::Maybe([_, inner, _]) | Value::Patched(_, inner) | Value::Matrix(inner, _) => {
                self.gather(analysis, heap, inner, depth + 1)
            }
            // The latest entry comes first in its list.
            Value::Entry(_, second, first) | Value::Either(_, [first, second]) if depth < 64 => {
                let before = self.count;
                self.gather(analysis, heap, first, depth + 1);
                self.gather(analysis, heap, second, depth + 1);
                if let Value::Either(fork, _) = heap.values[value as usize]
                    && !analysis.trace.steps[fork.condition as usize].facts.error.is_zero()
                {
                    self.forget_errors(before);
                }
            }
            Value::Void
            | Value::Number(..)
            | Value::Unknown(..)
            | Value::Built(_)
            | Value::Entry(..)
            | Value::Either(..) => {}
            Value::Variable(_) | Value::Field(..) | Value::Element(..) | Value::Reference(_) | Value::Closure(_) => {}
            Value::Range(..) | Value::Elements(..) | Value::Adapted(..) | Value::Cursor(..) => {}
        }
    }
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
    summary.givens = Givens::of(&analysis.trace, heap.values);
    summary.gather(analysis, heap, result, 0);
    let (gives_nothing, mut i) = (summary.count == 0, 0);
    while gives_nothing && i < changed.len() {
        if changed[i] != VOID {
            summary.gather(analysis, heap, changed[i], 0);
        }
        i += 1;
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
