//! Chooses the cheapest formats that make a stable block accurate enough.
//!
//! Nothing here is trusted: ranges and errors are proved afterwards, for whatever was chosen.

use super::linear::{Design, Options};
use super::quantise::Wanted;
use super::survey::Survey;
use super::{least, most, steady};
use crate::arith::literal::ok;
use crate::arith::real::pow2;
use crate::arith::text::Text;
use crate::blocks::sheet::{budget, exponent};

/// The bits, with the sign, of a state, of a coefficient and of a sum.
#[derive(Clone, Copy)]
pub struct Tier(pub i32, pub i32, pub i32);

/// From the cheapest on.
const TIERS: [Tier; 11] = [
    Tier(16, 16, 32),
    Tier(16, 32, 32),
    Tier(12, 32, 32),
    Tier(14, 32, 32),
    Tier(18, 32, 32),
    Tier(20, 32, 32),
    Tier(24, 32, 32),
    Tier(28, 32, 32),
    Tier(32, 16, 64),
    Tier(32, 32, 64),
    Tier(56, 50, 128),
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

impl Design {
    /// Lifts the inputs and rounds the coefficients, as finely as a tier allows, for results of
    /// `widths` bits. Whether the outcome fits the tier; `None` if a coefficient is lost.
    pub(crate) const fn place(&mut self, wanted: &Wanted, tier: Tier, widths: [i32; 2]) -> Option<bool> {
        let Tier(signal, coefficient, lane) = tier;
        // For each stage, the largest shift that the states' coefficients allow, and the inputs'.
        let (mut states, mut inputs, mut i) = ([lane - widths[0], lane - widths[1]], [1000; 2], 0);
        self.lift = 0;
        while i < self.network.len {
            let term = &self.network.terms[i];
            let room = coefficient - 1 - exponent(wanted.values[i] * 1.0001) - self.gap(i);
            let limits = if (term.from as usize) < self.network.inputs { &mut inputs } else { &mut states };
            let stage = self.stage(term.to as usize);
            if wanted.values[i] != 0.0 {
                limits[stage] = least(limits[stage], room);
            }
            i += 1;
        }
        let spare = if self.network.inner == 0 { 0 } else { signal - self.input[0].step.facts.layout.bits() as i32 };
        let lift = most(0, least(spare, most(states[0] - inputs[0], states[1] - inputs[1])));
        self.lift = lift as u32;
        let shifts = [least(states[0], inputs[0] + lift), least(states[1], inputs[1] + lift)];
        let Some(bits) = self.quantise(wanted, shifts) else { return None };
        let narrow = bits[0] as i32 <= coefficient && bits[1] as i32 <= coefficient;
        Some(narrow && widths[0] + self.shifts[0] <= lane && widths[1] + self.shifts[1] <= lane)
    }

    /// Gives the states `bits` bits each, unless they have a format. Returns each stage's width.
    const fn scale(&mut self, bits: i32, survey: &Survey, options: Options) -> [i32; 2] {
        let (mut widths, mut at) = ([1; 2], self.network.inputs);
        while at < self.network.nodes() {
            let (stage, top) = (self.stage(at), exponent(MARGIN * survey.sizes[at]));
            let signal = &mut self.network.sheet.signals[at];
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
    /// to choose must add less than half a step of the output, or 2^-24 of its size.
    const fn is_accurate(&self, survey: &Survey, wanted: &Wanted, options: Options) -> bool {
        let (first, mut sizes, mut i) = (self.network.first_output(), survey.sizes, self.network.inputs);
        while i < first {
            (sizes[i], i) = (MARGIN * sizes[i], i + 1);
        }
        let (to_ideal, to_wanted) = (self.misfit(&sizes, None), self.misfit(&sizes, Some(wanted)));
        let (unsettled, mut output) = (steady::unsettled(self), 0);
        while output < self.network.outputs {
            let (at, carry, mut i) = (first + output, &survey.carry[output], 0);
            let (mut given, mut noise, mut ideal, mut ours) =
                (self.rounding_noise(at).magnitude(), 0.0, to_ideal[at], to_wanted[at]);
            while i < first {
                if i >= self.network.inputs {
                    noise += carry[i] * self.rounding_noise(i).magnitude().max(unsettled[i]);
                    (ideal, ours) = (ideal + carry[i] * to_ideal[i], ours + carry[i] * to_wanted[i]);
                } else if let Some(budget) = budget(&self.input[i]) {
                    given += carry[i] * budget.hi;
                }
                i += 1;
            }
            let goal = pow2(-1 - self.network.sheet.signals[at].p).max(pow2(-24) * survey.sizes[at]);
            let met = match budget(&self.output[output]) {
                Some(budget) => given + 1.001 * (noise + ideal) <= budget.lo,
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
    pub(crate) const fn choose(&mut self, survey: &Survey, options: Options, attempt: Attempt) -> Result<u32, Text> {
        let wanted = ok!(Wanted::of(self, options.coefficients, matches!(attempt, Attempt::TowardZero)));
        let mut tiers = TIERS.split_at(if matches!(attempt, Attempt::Widest) { TIERS.len() - 1 } else { 0 }).1;
        while let [tier, rest @ ..] = tiers {
            let Tier(mut bits, coefficient, lane) = *tier;
            tiers = rest;
            // These tiers differ from another only in the states' bits.
            if lane == 32 && bits != 16 && (self.network.inner == 0 || options.state.is_some()) {
                continue;
            }
            if let Some(layout) = options.state {
                bits = layout.bits() as i32;
            }
            let widths = self.scale(bits, survey, options);
            match self.place(&wanted, Tier(bits, coefficient, lane), widths) {
                Some(fits) if rest.is_empty() || (fits && self.is_accurate(survey, &wanted, options)) => {
                    return Ok(bits as u32);
                }
                _ => {}
            }
        }
        Err(self.too_wide())
    }
}
