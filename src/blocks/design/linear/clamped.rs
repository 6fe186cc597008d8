//! A linear block whose state is clamped. Its limits are an inductive invariant: intervals prove one step
//! from any state within them, and so every step.

use super::design::LinearDesign;
use super::enclosure::reach_by_intervals;
use super::formats::{WordLengths, place};
use super::lowering::finish;
use super::options::Options;
use super::quantise::{Nominal, quantise};
use super::refusal::too_wide;
use crate::arith::dyadic::{exponent, raw, values};
use crate::arith::interval::{Interval, pow2};
use crate::arith::layout::Layout;
use crate::arith::literal::ok;
use crate::arith::text::{Text, write_range};
use crate::blocks::declared::admit_without_budget;
use crate::blocks::design::{least, most};
use crate::blocks::flow_graph::BranchKind;
use crate::blocks::keys::table::largest;

/// A format in which the largest coefficient has 30 bits, or more to give the least 16.
const fn coefficient_format(design: &LinearDesign) -> Option<Layout> {
    let (mut top, mut bottom, mut terms) = (0, 0, design.graph.terms());
    while let [term, rest @ ..] = terms {
        let e = exponent(term.ideal.magnitude() * 1.0001);
        if matches!(term.kind, BranchKind::Coefficient) {
            (top, bottom) = (most(e, top), least(e, bottom));
        }
        terms = rest;
    }
    let p = most(30 - top, 16 - bottom);
    if top + p > 62 { None } else { Some(Layout::word(top as u32, p as u32)) }
}

/// The states' fraction bits: enough to take each input's products exactly, so that a state
/// that integrates does not drift, and 12 below the output's if the feedback is rounded.
const fn exact_p(design: &LinearDesign, wanted: &Nominal, grid: i32) -> i32 {
    let (output, mut i) = (design.output[0].step.facts.layout.p as i32, 0);
    let mut p = output;
    while i < design.graph.len && (design.graph.terms[i].to as usize) < design.graph.first_output() {
        let (from, raw) = (design.graph.terms[i].from as usize, raw(wanted.values[i], grid));
        let places = grid - raw.trailing_zeros() as i32;
        let needed = match from < design.graph.inputs {
            true => design.graph.bounds.signals[from].p + places,
            false if places > 0 => output + 12,
            false => output,
        };
        (p, i) = (most(needed, p), i + 1);
    }
    p
}

/// Gives the states `p` fraction bits, and their limits.
const fn limit_states(
    design: &mut LinearDesign,
    limits: &[Interval],
    p: i32,
    format: Option<Layout>,
) -> Result<(), Text> {
    let (inputs, keys, mut i) = (design.graph.inputs, design.graph.bounds.keys, 0);
    while i < limits.len() {
        let mut span = limits[i].scale(p).grid(0);
        if let Some(layout) = format {
            // A limit is a float, which cannot name the last value of a format past 53 bits.
            if !span.within(values(layout.span(), p).grid(layout.p)) {
                refuse!(keys.place() => .str("the state's limits ").span(span, layout.p).str(" do not fit ").layout(layout)
                    .line("help: give `state` more integer bits, or leave that key out"));
            }
            span = span.meet(layout.span());
        }
        if span.is_empty() {
            let mut text = keys.place();
            write_range(text.str("the state's limits "), limits[i]).str(" have no value of its format between them");
            refuse!(text => .line(if format.is_some() { "help: give `state` more fraction bits" } else { "help: widen that range" }));
        }
        let signal = &mut design.graph.bounds.signals[inputs + i];
        (signal.layout, signal.p, signal.allowed, signal.span) = (format, p, span, span);
        i += 1;
    }
    Ok(())
}

/// Sets the integers, with the least shifts that keep them exact. Whether none is lost.
const fn quantise_exactly(design: &mut LinearDesign, wanted: &Nominal) -> bool {
    design.lift = 0;
    let Some([first, second]) = quantise(design, wanted, [-1000; 2]) else { return false };
    // Each bit that the inputs are lifted by is one less in their coefficients.
    let excess = (if first > second { first } else { second }).saturating_sub(64);
    let spare = 64 - design.input[0].step.facts.layout.bits();
    design.lift = if excess < spare { excess } else { spare };
    design.lift == 0 || quantise(design, wanted, [-1000; 2]).is_some()
}

/// Proves one step, for states with `p` fraction bits.
const fn prove_step(
    design: &mut LinearDesign,
    limits: &[Interval],
    wanted: &Nominal,
    p: i32,
    bits: Option<i32>,
    options: Options,
) -> Result<(), Text> {
    ok!(limit_states(design, limits, p, options.state));
    let fits = match bits {
        Some(bits) => place(design, wanted, WordLengths(bits, 32, 64), [bits; 2]).is_some(),
        None => quantise_exactly(design, wanted),
    };
    if !fits {
        return Err(too_wide(design));
    }
    let mut at = design.graph.inputs;
    while at < design.graph.nodes() {
        (design.graph.bounds.signals[at].noise, at) = (design.rounding_noise(at), at + 1);
    }
    let reach = ok!(reach_by_intervals(design));
    finish(design, &reach)
}

/// Holds state i in `limits[i]`. With `bits`, the states have that many, and need not be exact.
pub const fn prove_limited(
    design: &mut LinearDesign,
    limits: &[Interval],
    bits: Option<i32>,
    options: Options,
) -> Result<(), Text> {
    ok!(admit_without_budget(&design.graph.bounds.keys, design.output));
    let format = if options.coefficients.is_some() { options.coefficients } else { coefficient_format(design) };
    let Some(format) = format else { return Err(too_wide(design)) };
    let wanted = ok!(Nominal::of(design, Some(format), false));
    let top = exponent(largest(limits).max(pow2(-100)));
    let (mut p, fewest) = match (options.state, bits) {
        (Some(layout), _) => (layout.p as i32, i32::MAX),
        (None, Some(bits)) => (bits - 1 - top, i32::MAX),
        (None, None) => {
            let exact = exact_p(design, &wanted, format.p as i32);
            let fine = design.output[0].step.facts.layout.p as i32 + 12;
            (least(exact, 62 - top), most(fine, 24 - top))
        }
    };
    // If a sum or a coefficient is too wide, the states give up bits. They keep 24, and 12 below
    // the output's.
    loop {
        match prove_step(design, limits, &wanted, p, bits, options) {
            Err(_) if p > fewest => p = most(p - 4, fewest),
            outcome => return outcome,
        }
    }
}
