//! Proves a stable linear block for all time, from its worst-case peak gains. Each rounding is a source of
//! bounded noise, as in the additive model of round-off.

use super::design::LinearDesign;
use super::enclosure::{Enclosures, reach_by_intervals};
use super::error::bound_error;
use super::formats::{Attempt, choose};
use super::lowering::finish;
use super::options::Options;
use super::peak_gains::{PeakGains, peak_gains};
use super::refusal::{overflow, too_wide, unstable};
use super::steady;
use crate::analysis::linear::gramian::WorkLimit;
use crate::analysis::linear::matrix::up;
use crate::arith::dyadic::values;
use crate::arith::int_interval::IntInterval;
use crate::arith::interval::Interval;
use crate::arith::literal::ok;
use crate::arith::text::Text;
use crate::blocks::flow_graph::NODES;

/// The raw values of an output whose exact sum is in `sum`. That sum is an integer before its
/// shift, and rounding is monotone.
const fn rounded(design: &LinearDesign, at: usize, sum: Interval) -> Result<IntInterval, Text> {
    let (signal, shift) = (&design.graph.bounds.signals[at], design.shifts[1]);
    let sum = sum.scale(signal.p).scale(shift).hull(Interval::ZERO).grid(0);
    match sum.shift(-shift, signal.rounding()) {
        Some(span) if sum.bits() < 127 => Ok(span),
        _ => Err(too_wide(design)),
    }
}

/// The raw values of every signal, from the rounded coefficients and the noise that is fed back.
const fn reach(design: &LinearDesign, gains: &PeakGains, planned: u32, options: Options) -> Result<Enclosures, Text> {
    let (inputs, first, nodes) = (design.graph.inputs, design.graph.first_output(), design.graph.nodes());
    let (system, forms) = design.graph.open(false);
    let stable = match system.stable(gains.basis) {
        Ok(stable) => stable,
        Err(cause) => return Err(unstable(design, cause, Some(options))),
    };
    let (mut ranges, mut at) = ([Interval::ZERO; NODES], 0);
    while at < first {
        let signal = &design.graph.bounds.signals[at];
        (ranges[at], at) = (if at < inputs { signal.values().hull(Interval::ZERO) } else { signal.noise }, at + 1);
    }
    let noise = stable.response(inputs, ranges.split_at(first).0.split_at(inputs).1);
    let (mut sums, mut noises, mut reach) =
        ([Interval::ALL; NODES], [Interval::ZERO; NODES], [IntInterval::ZERO; NODES]);
    let fine = WorkLimit::tight(system.states, inputs * design.graph.outputs);
    let (mut efforts, mut again) = ([None; NODES], true);
    at = inputs;
    while at < nodes {
        let careful = if design.graph.inner == 1 { WorkLimit::BRIEF } else { WorkLimit::COARSE };
        (noises[at], efforts[at]) =
            (noise.at(&forms[at], careful), Some(if at < first { WorkLimit::COARSE } else { fine }));
        at += 1;
    }
    // A state gets a second, closer look if its first bound does not fit.
    while again {
        let (mut fresh, mut input) = (noises, 0);
        while input < inputs {
            let response = stable.response(input, core::slice::from_ref(&ranges[input]));
            at = inputs;
            while at < nodes {
                if let Some(effort) = efforts[at] {
                    fresh[at] = fresh[at].add(response.at(&forms[at], effort));
                }
                at += 1;
            }
            input += 1;
        }
        (again, at) = (false, nodes);
        while at > inputs {
            at -= 1;
            let Some(effort) = efforts[at].take() else { continue };
            sums[at] = sums[at].meet(fresh[at]);
            if at >= first {
                reach[at] = ok!(rounded(design, at, sums[at]));
                // A cascade's output is its last section.
                sums[at - 1] = if design.graph.transposed { sums[at] } else { sums[at - 1] };
            } else {
                reach[at] = sums[at].scale(design.graph.bounds.signals[at].p).hull(Interval::ZERO).grid(0);
                if reach[at].bits() >= planned && effort.careful == 0 {
                    (efforts[at], again) = (Some(WorkLimit::tight(system.states, inputs * design.graph.inner)), true);
                }
            }
        }
    }
    Ok(Enclosures { spans: reach, noises })
}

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

/// Chooses formats in one way, and proves them. `near` is set if an output overflows by no more than its error.
const fn prove_choice(
    design: &mut LinearDesign,
    gains: &PeakGains,
    options: Options,
    attempt: Attempt,
    near: &mut bool,
) -> Result<(), Text> {
    let planned = ok!(choose(design, gains, options, attempt));
    let reach = ok!(if design.graph.inner == 0 {
        reach_by_intervals(design)
    } else {
        steady::solve(design);
        reach(design, gains, planned, options)
    });
    ok!(bound_limit_cycle(design, &reach.noises));
    let (first, mut at) = (design.graph.first_output(), design.graph.inputs);
    let end = if options.saturate_output { first } else { design.graph.nodes() };
    while at < end && reach.spans[at].within(design.graph.bounds.signals[at].allowed) {
        at += 1;
    }
    if at < first {
        let is_named = design.graph.bounds.signals[at].layout.is_some();
        return Err(if is_named {
            overflow(design, at, reach.spans[at], reach.noises[at].magnitude(), false)
        } else {
            too_wide(design)
        });
    }
    // An output that overflows is proved as if it were clamped, to learn whether that is good advice.
    let clamped = match finish(design, &reach) {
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
    Err(overflow(design, at, reach.spans[at], reach.noises[at].magnitude(), clamped.is_ok()))
}

pub const fn prove_stable(design: &mut LinearDesign, options: Options) -> Result<(), Text> {
    let mut at = design.graph.inputs;
    while let (true, Some(layout)) = (at < design.graph.first_output(), options.state) {
        let signal = &mut design.graph.bounds.signals[at];
        (signal.layout, signal.p, signal.allowed) = (Some(layout), layout.p as i32, layout.span());
        at += 1;
    }
    let gains = ok!(peak_gains(design));
    let (signals, mut near) = (design.graph.bounds.signals, false);
    let outcome = prove_choice(design, &gains, options, Attempt::Cheapest, &mut near);
    let mut others: &[Attempt] = &[Attempt::TowardZero, Attempt::Widest];
    while let ([attempt, rest @ ..], true, None) = (others, near, options.coefficients) {
        (design.graph.bounds.signals, design.graph.bounds.warning, others) = (signals, None, rest);
        if prove_choice(design, &gains, options, *attempt, &mut false).is_ok() && design.graph.bounds.warning.is_none()
        {
            return Ok(());
        }
    }
    outcome
}
