//! Proves a stable linear block for all time: chooses its formats, and holds its signals to their types.

use super::design::LinearDesign;
use super::enclosure::{Enclosures, reach_by_intervals};
use super::error::{bound_error, is_within_a_step};
use super::formats::{Attempt, choose};
use super::lowering::finish;
use super::options::Options;
use super::peak_gains::{PeakGains, peak_gains};
use super::reach::{narrow, reach, rounded};
use super::refusal::{overflow, too_wide};
use super::steady;
use crate::analysis::linear::matrix::up;
use crate::arith::dyadic::values;
use crate::arith::int_interval::IntInterval;
use crate::arith::interval::Interval;
use crate::arith::literal::ok;
use crate::arith::text::Text;
use crate::blocks::flow_graph::NODES;
use crate::blocks::warning::Warning;

/// With no input, an output comes as close as one likes to what the noise alone can do.
const fn bound_limit_cycle(design: &mut LinearDesign, noises: &[Interval; NODES]) -> Result<(), Text> {
    let (mut most, mut at) = (0.0f64, design.graph.first_output());
    while at < design.graph.nodes() {
        let (signal, noise) = (&design.graph.bounds.signals[at], noises[at].magnitude());
        let left = if design.graph.inner == 0 {
            IntInterval::ZERO
        } else {
            ok!(rounded(design, at, Interval::around(up(noise))))
        };
        (most, at) = (most.max(values(left.clamp(signal.allowed), signal.p).magnitude()), at + 1);
    }
    design.graph.bounds.limit_cycle = most;
    Ok(())
}

/// Chooses formats in one way, and encloses the signals.
const fn enclose(
    design: &mut LinearDesign,
    gains: &PeakGains,
    options: Options,
    attempt: Attempt,
) -> Result<Enclosures, Text> {
    let planned = ok!(choose(design, gains, options, attempt));
    if design.graph.inner == 0 {
        return reach_by_intervals(design);
    }
    steady::solve(design);
    reach(design, gains, planned, options)
}

/// Holds the signals to their types. `near` is set if an output overflows by no more than its error.
/// Only a refusal that `may_be_shown` is worth a run of its worst-case input.
const fn judge(
    design: &mut LinearDesign,
    gains: &PeakGains,
    options: Options,
    reach: &Enclosures,
    near: &mut bool,
    may_be_shown: bool,
) -> Result<(), Text> {
    ok!(bound_limit_cycle(design, &reach.noises));
    let (first, mut at) = (design.graph.first_output(), design.graph.inputs);
    let end = if options.saturate_output { first } else { design.graph.nodes() };
    while at < end && reach.spans[at].within(design.graph.bounds.signals[at].allowed) {
        at += 1;
    }
    if at < first {
        let is_named = design.graph.bounds.signals[at].layout.is_some();
        return Err(if is_named {
            overflow(design, at, reach.spans[at], reach.noises[at].magnitude(), false, may_be_shown)
        } else {
            too_wide(design)
        });
    }
    // An output that overflows is proved as if it were clamped, to learn whether that is good advice.
    let clamped = match finish(design, reach) {
        Ok(()) => bound_error(design, gains, options),
        Err(text) => Err(text),
    };
    if at == end {
        return clamped;
    }
    let signal = &design.graph.bounds.signals[at];
    let slack = if clamped.is_ok() { signal.error } else { 0.0 };
    let (room, reached) =
        (values(signal.allowed, signal.p).add(Interval::around(slack)), values(reach.spans[at], signal.p));
    *near = design.graph.bounds.warning.is_none() && room.lo <= reached.lo && reached.hi <= room.hi;
    Err(overflow(design, at, reach.spans[at], reach.noises[at].magnitude(), clamped.is_ok(), may_be_shown))
}

/// Judges a loose bound again, after a closer look. The formats stay, so a closer look never changes a block's bits.
const fn reconsider(
    design: &mut LinearDesign,
    gains: &PeakGains,
    options: Options,
    mut reach: Enclosures,
    verdict: Result<(), Text>,
) -> Result<(), Text> {
    // One fraction of high order that is refused, and is not within a step, is better factored.
    let is_delicate = design.taps[1] > 2 && options.is_free() && !is_within_a_step(design);
    if !reach.is_loose || (verdict.is_err() && is_delicate) || design.graph.bounds.warns(Warning::IllConditioned) {
        return verdict;
    }
    narrow(design, &mut reach);
    let (doubt, mut at) = (design.graph.bounds.warning.take(), 0);
    while at < design.graph.nodes() {
        (design.graph.bounds.signals[at].share, at) = (0.0, at + 1);
    }
    let outcome = judge(design, gains, options, &reach, &mut false, true);
    // A warning compares the error with the range, so a narrower range could bring one.
    if verdict.is_ok() && doubt.is_none() {
        design.graph.bounds.warning = None;
    }
    outcome
}

/// Proves the `first` choice of formats or, if an output is just outside its type, another.
const fn prove_from(
    design: &mut LinearDesign,
    gains: &PeakGains,
    options: Options,
    first: Attempt,
) -> Result<(), Text> {
    let (signals, mut near) = (design.graph.bounds.signals, false);
    let mut reach = ok!(enclose(design, gains, options, first));
    let verdict = judge(design, gains, options, &reach, &mut near, true);
    let mut others: &[Attempt] = &[Attempt::TowardZero, Attempt::Widest];
    while let ([attempt, rest @ ..], true, None) = (others, near, options.coefficients) {
        (design.graph.bounds.signals, design.graph.bounds.warning, others) = (signals, None, rest);
        if let Ok(reach) = enclose(design, gains, options, *attempt)
            && judge(design, gains, options, &reach, &mut false, false).is_ok()
            && design.graph.bounds.warning.is_none()
        {
            return reconsider(design, gains, options, reach, Ok(()));
        }
    }
    if others.is_empty() && reach.is_loose {
        (design.graph.bounds.signals, design.graph.bounds.warning) = (signals, None);
        reach = ok!(enclose(design, gains, options, first));
    }
    reconsider(design, gains, options, reach, verdict)
}

pub const fn prove_stable(design: &mut LinearDesign, options: Options) -> Result<(), Text> {
    let mut at = design.graph.inputs;
    while let (true, Some(layout)) = (at < design.graph.first_output(), options.state) {
        let signal = &mut design.graph.bounds.signals[at];
        (signal.layout, signal.p, signal.allowed) = (Some(layout), layout.p as i32, layout.span());
        at += 1;
    }
    let gains = ok!(peak_gains(design));
    let signals = design.graph.bounds.signals;
    let outcome = prove_from(design, &gains, options, Attempt::Cheapest);
    // The formats are chosen by an estimate, which slow poles can belie.
    if design.factored.is_none() || is_within_a_step(design) {
        return outcome;
    }
    (design.graph.bounds.signals, design.graph.bounds.warning) = (signals, None);
    prove_from(design, &gains, options, Attempt::Widest)
}
