//! Bounds a stable block's distance from the ideal one, for all time.

use super::design::LinearDesign;
use super::options::Options;
use super::peak_gains::PeakGains;
use super::quantise::quantisation_error;
use super::refusal::over_budget;
use crate::analysis::linear::matrix::up;
use crate::arith::dyadic::values;
use crate::arith::interval::pow2;
use crate::arith::text::Text;
use crate::blocks::declared::budget;
use crate::blocks::flow_graph::NODES;
use crate::blocks::signal::Signal;
use crate::blocks::transfer::cascade::Cascade;
use crate::blocks::warning::Warning;

/// Whether an error is over both four steps of an output and 1% of its range.
const fn is_gross(error: f64, output: &Signal) -> bool {
    let range = values(output.span, output.p);
    error > pow2(2 - output.p) && error > 0.01 * (range.hi - range.lo)
}

/// The doubt about an output with no budget, to which the inner roundings and the coefficients add `added`.
const fn doubt(design: &LinearDesign, output: &Signal, added: f64, options: Options) -> Option<Warning> {
    let is_long = design.graph.transposed && design.taps[1] > 2;
    if options.state.is_some() || options.coefficients.is_some() {
        return if is_gross(added, output) { Some(Warning::CoarseFormats) } else { None };
    }
    // What the manual promises. The formats were chosen by an estimate, which the proof may pass by a little.
    if added <= 1.1 * pow2(-1 - output.p).max(pow2(-24) * output.values().magnitude()) {
        return None;
    }
    Some(if is_long { Warning::IllConditioned } else { Warning::Inaccurate })
}

/// Whether a block with one output got as far as its error bound, and is as accurate as was asked.
pub const fn is_faithful(design: &LinearDesign) -> bool {
    let error = design.graph.bounds.signals[design.graph.first_output()].error;
    match budget(&design.output[0]) {
        Some(budget) => error <= budget.lo,
        None => error.is_finite() && design.graph.bounds.warning.is_none(),
    }
}

/// The same, but with no budget it may add only half a step to its last rounding and its clamp, however wide it is.
pub const fn is_within_a_step(design: &LinearDesign) -> bool {
    let output = &design.graph.bounds.signals[design.graph.first_output()];
    let steps = if output.is_clamped() { 1.5 } else { 0.5 };
    let is_close = output.error <= output.noise.magnitude() + steps * pow2(-output.p);
    is_faithful(design) && (is_close || budget(&design.output[0]).is_some() || budget(&design.input[0]).is_some())
}

/// The difference from the ideal block obeys the ideal recurrence, driven by the rounding noise
/// and by each coefficient's error times its actual signal.
pub const fn bound_error(design: &mut LinearDesign, gains: &PeakGains, options: Options) -> Result<(), Text> {
    let (inputs, first) = (design.graph.inputs, design.graph.first_output());
    let (mut sizes, mut at) = ([0.0; NODES], 0);
    while at < first {
        (sizes[at], at) = (design.graph.bounds.signals[at].values().magnitude(), at + 1);
    }
    let quantisation_error = quantisation_error(design, &sizes, None);
    while at < design.graph.nodes() {
        let (noise, signals) = (design.rounding_noise(at), &mut design.graph.bounds.signals);
        // Past a limit, the ideal output stops at the declared end and ours at the snapped one.
        let gap = if signals[at].is_clamped() { pow2(-signals[at].p) } else { 0.0 };
        (signals[at].noise, signals[at].share) = (noise, noise.magnitude() + quantisation_error[at] + gap);
        // What the inputs bring with them, and what the block adds beside its last rounding.
        let (mut given, mut added, mut i) = (0.0, quantisation_error[at] + gap, 0);
        while i < first {
            let own = match (i < inputs, budget(&design.input[i % inputs])) {
                (true, Some(budget)) => budget.hi,
                (true, None) => 0.0,
                (false, _) => signals[i].noise.magnitude() + quantisation_error[i],
            };
            let share = if own == 0.0 { 0.0 } else { gains.to_output[at - first][i] * own };
            *(if i < inputs { &mut given } else { &mut added }) += share;
            (signals[i].share, i) = (signals[i].share.max(share), i + 1);
        }
        if let Some(Cascade { residual, .. }) = &design.factored {
            // The ideal block so far is the sections. The fraction as written differs by a filter of this peak gain.
            let gain = residual.absolute + residual.relative * gains.to_output[0][0];
            added += gain * (sizes[0] + if let Some(budget) = budget(&design.input[0]) { budget.hi } else { 0.0 });
        }
        // The last rounding alone is a power of two, which a budget may equal.
        let last = noise.magnitude();
        signals[at].error = if given == 0.0 && added == 0.0 { last } else { up(last + given + added) };
        if let Some(budget) = budget(&design.output[at - first])
            && (signals[at].error.is_nan() || signals[at].error > budget.lo)
        {
            return Err(over_budget(design, at, budget, [given, added], options));
        }
        if budget(&design.output[at - first]).is_none() && design.graph.bounds.warning.is_none() {
            design.graph.bounds.warning = doubt(design, &design.graph.bounds.signals[at], added - gap, options);
        }
        at += 1;
    }
    Ok(())
}
