//! Encloses one step of a linear block, by interval arithmetic on the raw integers (Moore).

use super::design::LinearDesign;
use super::refusal::too_wide;
use crate::arith::int_interval::IntInterval;
use crate::arith::interval::Interval;
use crate::arith::layout::Layout;
use crate::arith::literal::ok;
use crate::arith::text::Text;
use crate::blocks::flow_graph::NODES;
use crate::ops::facts::Facts;
use crate::ops::product::{Product, accumulate};

/// What each state and output can reach before any clamp.
pub struct Enclosures {
    /// Its raw values.
    pub spans: [IntInterval; NODES],
    /// The part of its value that comes of the states' rounding, if that is known.
    pub noises: [Interval; NODES],
    /// Whether the block has one input and one output, and the gain between them is worth a closer look.
    pub is_loose: bool,
}

/// The raw values of a signal before any clamp, if each term may take any value in its range.
const fn by_intervals(design: &LinearDesign, at: usize) -> Result<IntInterval, Text> {
    // The stage's shift accounts for all the scales, so the factors are plain integers.
    const INTEGER: Layout = Layout::accumulator(0);
    let (mut sum, mut i) = (Facts::exact(INTEGER, IntInterval::ZERO), 0);
    while i < design.graph.len {
        let term = &design.graph.terms[i];
        if term.to as usize == at {
            // Only what is remembered starts at zero. With no states, inputs are not lifted.
            let (from, is_fresh) = (term.from as usize, design.graph.inner == 0 && term.delay == 0);
            let span = if is_fresh { design.graph.bounds.signals[from].span } else { design.stored_span(from) };
            let (coefficient, signal) =
                (Facts::exact(INTEGER, IntInterval::point(design.raws[i])), Facts::exact(INTEGER, span));
            if !accumulate(&mut sum, Product::Mul, &coefficient, &signal) {
                return Err(too_wide(design));
            }
        }
        i += 1;
    }
    match sum.span.shift(-design.shifts[design.stage(at)], design.graph.bounds.signals[at].rounding()) {
        Some(span) => Ok(span),
        None => Err(too_wide(design)),
    }
}

/// The same for every state and output.
pub const fn reach_by_intervals(design: &LinearDesign) -> Result<Enclosures, Text> {
    let (mut spans, mut at) = ([IntInterval::ZERO; NODES], design.graph.inputs);
    while at < design.graph.nodes() {
        (spans[at], at) = (ok!(by_intervals(design, at)), at + 1);
    }
    Ok(Enclosures { spans, noises: [Interval::ZERO; NODES], is_loose: false })
}
