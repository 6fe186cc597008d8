//! Chooses the cheapest word lengths that make a stable block accurate enough, with L1-norm scaling.
//!
//! Nothing here is trusted: ranges and errors are proved afterwards, for whatever was chosen.

use super::design::LinearDesign;
use super::options::Options;
use super::peak_gains::PeakGains;
use super::quantise::{Nominal, gap, quantisation_error, quantise};
use super::refusal::too_wide;
use super::steady;
use crate::arith::dyadic::exponent;
use crate::arith::interval::pow2;
use crate::arith::literal::ok;
use crate::arith::text::Text;
use crate::blocks::declared::budget;
use crate::blocks::design::{least, most};

/// The bits, with the sign, of a state, of a coefficient and of a sum.
#[derive(Clone, Copy)]
pub struct WordLengths(pub i32, pub i32, pub i32);

/// From the cheapest on. The last is only for a factored filter, whose coefficients are known to that many bits.
const WORD_LENGTHS: [WordLengths; 12] = [
    WordLengths(16, 16, 32),
    WordLengths(16, 32, 32),
    WordLengths(12, 32, 32),
    WordLengths(14, 32, 32),
    WordLengths(18, 32, 32),
    WordLengths(20, 32, 32),
    WordLengths(24, 32, 32),
    WordLengths(28, 32, 32),
    WordLengths(32, 16, 64),
    WordLengths(32, 32, 64),
    WordLengths(56, 50, 128),
    WordLengths(62, 64, 126),
];

/// A way to choose. The later ones are tried only where the first leaves an output just outside its type.
#[derive(Clone, Copy)]
pub enum Attempt {
    Cheapest,
    /// With the coefficients rounded toward zero, so that an FIR filter's gain cannot grow.
    TowardZero,
    Widest,
}

/// Room for the rounding noise, which the ideal sizes lack.
const MARGIN: f64 = 1.05;

/// Lifts the inputs and rounds the coefficients, as finely as `lengths` allow, for results of
/// `widths` bits. Whether the outcome fits them; `None` if a coefficient is lost.
pub const fn place(
    design: &mut LinearDesign,
    wanted: &Nominal,
    lengths: WordLengths,
    widths: [i32; 2],
) -> Option<bool> {
    let WordLengths(signal, coefficient, width) = lengths;
    // For each stage, the largest shift that the states' coefficients allow, and the inputs'.
    let (mut states, mut inputs, mut i) = ([width - widths[0], width - widths[1]], [1000; 2], 0);
    design.lift = 0;
    while i < design.graph.len {
        let term = &design.graph.terms[i];
        let room = coefficient - 1 - exponent(wanted.values[i] * 1.0001) - gap(design, i);
        let limits = if (term.from as usize) < design.graph.inputs { &mut inputs } else { &mut states };
        let stage = design.stage(term.to as usize);
        if wanted.values[i] != 0.0 {
            limits[stage] = least(limits[stage], room);
        }
        i += 1;
    }
    let spare = if design.graph.inner == 0 { 0 } else { signal - design.input[0].step.facts.layout.bits() as i32 };
    let lift = most(0, least(spare, most(states[0] - inputs[0], states[1] - inputs[1])));
    design.lift = lift as u32;
    let shifts = [least(states[0], inputs[0] + lift), least(states[1], inputs[1] + lift)];
    let Some(bits) = quantise(design, wanted, shifts) else { return None };
    let narrow = bits[0] as i32 <= coefficient && bits[1] as i32 <= coefficient;
    Some(narrow && widths[0] + design.shifts[0] <= width && widths[1] + design.shifts[1] <= width)
}

/// Gives the states `bits` bits each, unless they have a format. Returns each stage's width.
const fn scale(design: &mut LinearDesign, bits: i32, gains: &PeakGains, options: Options) -> [i32; 2] {
    let (mut widths, mut at) = ([1; 2], design.graph.inputs);
    while at < design.graph.nodes() {
        let (stage, top) = (design.stage(at), exponent(MARGIN * gains.sizes[at]));
        let signal = &mut design.graph.bounds.signals[at];
        if signal.layout.is_none() {
            signal.p = bits - 1 - top;
        }
        let held = if stage == 1 && options.saturate_output { 128 } else { signal.allowed.bits() as i32 + 1 };
        widths[stage] = most(widths[stage], least(top + signal.p + 1, held));
        at += 1;
    }
    widths
}

/// Whether each output is expected to meet its budget. Without one, the formats that are ours
/// to choose must add less than half a step of the output, or 2^-24 of its size. A factored filter has no such
/// allowance, and keeps a little in hand, so that it is proved within one step.
const fn is_accurate(design: &LinearDesign, gains: &PeakGains, wanted: &Nominal, options: Options) -> bool {
    let (first, mut sizes, mut i) = (design.graph.first_output(), gains.sizes, design.graph.inputs);
    while i < first {
        (sizes[i], i) = (MARGIN * sizes[i], i + 1);
    }
    let (to_ideal, to_wanted) =
        (quantisation_error(design, &sizes, None), quantisation_error(design, &sizes, Some(wanted)));
    let (unsettled, mut output) = (steady::unsettled(design), 0);
    while output < design.graph.outputs {
        let (at, to_output, mut i) = (first + output, &gains.to_output[output], 0);
        let (mut given, mut noise, mut ideal, mut ours) =
            (design.rounding_noise(at).magnitude(), 0.0, to_ideal[at], to_wanted[at]);
        while i < first {
            if i >= design.graph.inputs {
                noise += to_output[i] * design.rounding_noise(i).magnitude().max(unsettled[i]);
                (ideal, ours) = (ideal + to_output[i] * to_ideal[i], ours + to_output[i] * to_wanted[i]);
            } else if let Some(budget) = budget(&design.input[i]) {
                given += to_output[i] * budget.hi;
            }
            i += 1;
        }
        let step = pow2(-design.graph.bounds.signals[at].p);
        let goal = (0.5 * step).max(pow2(-24) * gains.sizes[at]);
        // A clamp may add a step to the error.
        given += if design.factored.is_some() && options.saturate_output { step } else { 0.0 };
        let met = match budget(&design.output[output]) {
            Some(budget) => given + 1.001 * (noise + ideal) <= budget.lo,
            None if design.factored.is_some() => ours + noise < 0.45 * step,
            None if options.state.is_some() => ours < goal.max(noise),
            None => ours + noise < goal,
        };
        if !met {
            return false;
        }
        output += 1;
    }
    true
}

/// Returns the bits that were planned for each state.
pub const fn choose(
    design: &mut LinearDesign,
    gains: &PeakGains,
    options: Options,
    attempt: Attempt,
) -> Result<u32, Text> {
    let wanted = ok!(Nominal::of(design, options.coefficients, matches!(attempt, Attempt::TowardZero)));
    let all = WORD_LENGTHS.split_at(WORD_LENGTHS.len() - design.factored.is_none() as usize).0;
    let mut choices = all.split_at(if matches!(attempt, Attempt::Widest) { all.len() - 1 } else { 0 }).1;
    while let [lengths, rest @ ..] = choices {
        let WordLengths(mut bits, coefficient, width) = *lengths;
        choices = rest;
        // These word lengths differ from another only in the states' bits.
        if width == 32 && bits != 16 && (design.graph.inner == 0 || options.state.is_some()) {
            continue;
        }
        if let Some(layout) = options.state {
            bits = layout.bits() as i32;
        }
        let widths = scale(design, bits, gains, options);
        match place(design, &wanted, WordLengths(bits, coefficient, width), widths) {
            Some(fits) if rest.is_empty() || (fits && is_accurate(design, gains, &wanted, options)) => {
                return Ok(bits as u32);
            }
            _ => {}
        }
    }
    Err(too_wide(design))
}
