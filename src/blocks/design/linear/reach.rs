//! Encloses the signals of a stable linear block for all time, from its worst-case peak gains. Each rounding is a
//! source of bounded noise, as in the additive model of round-off.

use super::design::LinearDesign;
use super::enclosure::Enclosures;
use super::options::Options;
use super::peak_gains::PeakGains;
use super::refusal::{too_wide, unstable};
use super::scales;
use crate::analysis::linear::closer;
use crate::analysis::linear::gramian::WorkLimit;
use crate::arith::int_interval::IntInterval;
use crate::arith::interval::Interval;
use crate::arith::literal::ok;
use crate::arith::text::Text;
use crate::blocks::flow_graph::NODES;

/// The raw values of an output whose exact sum is in `sum`. That sum is an integer before its
/// shift, and rounding is monotone.
pub const fn rounded(design: &LinearDesign, at: usize, sum: Interval) -> Result<IntInterval, Text> {
    let (signal, shift) = (&design.graph.bounds.signals[at], design.shifts[1]);
    let sum = sum.scale(signal.p).scale(shift).hull(Interval::ZERO).grid(0);
    match sum.shift(-shift, signal.rounding()) {
        Some(span) if sum.bits() < 127 => Ok(span),
        _ => Err(too_wide(design)),
    }
}

/// The raw values of every signal, from the rounded coefficients and the noise that is fed back.
pub const fn reach(
    design: &LinearDesign,
    gains: &PeakGains,
    planned: u32,
    options: Options,
) -> Result<Enclosures, Text> {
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
    let (mut efforts, mut again, mut is_loose) = ([None; NODES], true, false);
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
                    let (gain, in_doubt) = response.sums(&forms[at], effort);
                    fresh[at] = fresh[at].add(gain.output(ranges[input]));
                    is_loose |= at == first && inputs == 1 && design.graph.outputs == 1 && in_doubt;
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
    Ok(Enclosures { spans: reach, noises, is_loose })
}

/// Narrows the one output, by a closer look at its response to the one input.
pub const fn narrow(design: &mut LinearDesign, reach: &mut Enclosures) {
    let (at, scales) = (design.graph.first_output(), design.graph.scales);
    if design.graph.transposed && matches!(design.taps, [3, 2]) {
        design.graph.scales = scales::of_noise(&design.graph);
    }
    let (system, forms) = design.graph.open(false);
    design.graph.scales = scales;
    let Some(sums) = closer::look(&system, 0, &forms[at]) else { return };
    let sum = sums.output(design.graph.bounds.signals[0].values().hull(Interval::ZERO)).add(reach.noises[at]);
    if let Ok(span) = rounded(design, at, sum) {
        reach.spans[at] = reach.spans[at].meet(span);
    }
    if design.graph.transposed {
        let last = sum.scale(design.graph.bounds.signals[at - 1].p).hull(Interval::ZERO).grid(0);
        reach.spans[at - 1] = reach.spans[at - 1].meet(last);
    }
}
