//! Each kind of block in plain integers, from its recurrence in `docs/blocks.md`. The shipped code must give the same bits.

use super::flow::ends::real;
use super::linear::Linear;
use crate::blocks::design::linear::steady;
use crate::blocks::design::pid::design::PidDesign;
use crate::blocks::design::rate_limiter::RateLimiterDesign;
use alloc::{collections::VecDeque, vec, vec::Vec};
use num_bigint::BigInt;
use num_traits::ToPrimitive;

/// A block that shows all its signals.
pub trait Machine {
    /// The raw value of each signal of the certificate, and whether a limit acted.
    fn step(&mut self, inputs: &[i128]) -> (Vec<i128>, bool);
    /// As the block's `steady`, where it has one.
    fn steady(&mut self, _inputs: &[i128]) {}
    /// Sets a tunable gain to a raw value of its type.
    fn tune(&mut self, _term: usize, _raw: i128) {}
}

/// A number that is past 128 bits is past every range.
fn narrow(x: &BigInt) -> i128 {
    x.to_i128().unwrap_or(i128::MAX)
}

pub struct LinearMachine<'a> {
    block: &'a Linear,
    /// The terms of each signal: a signal, its delay and its integer.
    terms: Vec<Vec<(usize, usize, i128)>>,
    /// Each stored signal, the newest first.
    past: Vec<VecDeque<i128>>,
}

impl<'a> LinearMachine<'a> {
    pub fn new(block: &'a Linear) -> Self {
        let (mut terms, mut depth) = (vec![Vec::new(); block.signals.len()], 0);
        for (term, &raw) in block.design.graph.terms().iter().zip(&block.design.raws).filter(|(_, raw)| **raw != 0) {
            terms[usize::from(term.to)].push((term.from.into(), term.delay.into(), raw));
            depth = depth.max(usize::from(term.delay));
        }
        Self { block, terms, past: vec![vec![0; depth + 1].into(); block.first] }
    }

    fn signal(&self, at: usize, limited: &mut bool) -> i128 {
        // A stored signal and a coefficient have 64 bits each, so the two halves of a product are summed apart.
        let (mut high, mut low, signal) = (0, 0, &self.block.signals[at]);
        for &(from, delay, raw) in &self.terms[at] {
            let product = raw.saturating_mul(self.past[from][delay]);
            (high, low) = (high + (product >> 64), low + i128::from(product as u64));
        }
        let sum = real((BigInt::from(high) << 64u8) + low, self.block.sum_p(at) - signal.p);
        let value = narrow(&sum.round(0, signal.rounding()));
        let held = value.clamp(signal.allowed.lo, signal.allowed.hi);
        let is_held = held != value && signal.clamps[usize::from(value > held)];
        *limited |= is_held;
        if is_held { held } else { value }
    }
}

impl Machine for LinearMachine<'_> {
    fn step(&mut self, inputs: &[i128]) -> (Vec<i128>, bool) {
        let (block, mut limited) = (self.block, false);
        // A predictive controller updates its plan several times, and reports the limits of the last.
        for _ in 0..block.design.iterations.max(1) {
            limited = false;
            self.past.iter_mut().for_each(|past| past.rotate_right(1));
            for at in 0..block.first {
                self.past[at][0] =
                    inputs.get(at).map_or_else(|| self.signal(at, &mut limited), |raw| raw << block.design.lift);
            }
        }
        let (states, outputs) =
            (self.past[block.inputs..].iter().map(|past| past[0]), block.first..block.signals.len());
        (inputs.iter().copied().chain(states).chain(outputs.map(|at| self.signal(at, &mut limited))).collect(), limited)
    }

    fn steady(&mut self, inputs: &[i128]) {
        let states = self.block.design.steady.chunks(inputs.len()).map(|gains| {
            let sum: BigInt = gains.iter().zip(inputs).map(|(gain, input)| BigInt::from(*gain) * input).sum();
            narrow(&real(sum, steady::BITS as i32).round(0, crate::Rounding::Nearest))
        });
        let values = inputs.iter().map(|raw| raw << self.block.design.lift).chain(states);
        self.past.iter_mut().zip(values).for_each(|(past, value)| past.iter_mut().for_each(|old| *old = value));
    }
}

pub struct PidMachine {
    design: &'static PidDesign,
    gains: [BigInt; 3],
    /// The last error of each term.
    errors: [BigInt; 3],
    integral: BigInt,
    derivative: BigInt,
}

impl PidMachine {
    pub fn new(design: &'static PidDesign) -> Self {
        let gains = design.gains.map(|gain| BigInt::from(gain.factor) * gain.first);
        Self { design, gains, errors: Default::default(), integral: BigInt::ZERO, derivative: BigInt::ZERO }
    }
}

impl Machine for PidMachine {
    fn step(&mut self, inputs: &[i128]) -> (Vec<i128>, bool) {
        let (design, [kp, ki, kd], measurement) = (self.design, &self.gains, inputs.get(1).unwrap_or(&0));
        let errors = design.weights.map(|[r, y]| BigInt::from(r) * inputs[0] - BigInt::from(y) * measurement);
        let lost = match design.leak {
            Some(leak) => real(&self.derivative * leak.raw, leak.p).round(0, crate::Rounding::Nearest),
            None => self.derivative.clone(),
        };
        self.derivative += kd * (&errors[2] - &self.errors[2]) - lost;
        let (rest, wanted) = (kp * &errors[0] + &self.derivative, &self.integral + ki * &errors[1]);
        let (sum, [lo, hi]) = (&rest + &wanted, [design.limits.lo, design.limits.hi].map(BigInt::from));
        // The integral may take the sum to a limit but no further, and may always move back.
        let (least, most) = ((&lo - &rest).min(self.integral.clone()), (&hi - &rest).max(self.integral.clone()));
        (self.integral, self.errors) = (wanted.clamp(least, most), errors);
        let (held, layout) = (sum.clone().clamp(lo, hi), design.output[0].step.facts.layout);
        let output = real(held.clone(), design.p).round(layout.p, layout.rounding);
        let states = [&self.integral, &self.derivative].into_iter().take(inputs.len());
        (inputs.iter().copied().chain(states.chain([&output]).map(narrow)).collect(), held != sum)
    }

    fn tune(&mut self, term: usize, raw: i128) {
        let (gain, span) = (BigInt::from(self.design.gains[term].factor) * raw, self.design.integral);
        if term == 0 {
            let moved = &self.integral + (&self.gains[0] - &gain) * &self.errors[0];
            self.integral = moved.clamp(span.lo.into(), span.hi.into());
        }
        self.gains[term] = gain;
    }
}

pub struct RampMachine {
    design: &'static RateLimiterDesign,
    state: BigInt,
}

impl RampMachine {
    pub fn new(design: &'static RateLimiterDesign) -> Self {
        Self { design, state: design.start[0].into() }
    }
}

impl Machine for RampMachine {
    fn step(&mut self, inputs: &[i128]) -> (Vec<i128>, bool) {
        let (design, layout) = (self.design, self.design.output[0].step.facts.layout);
        let wanted = (BigInt::from(inputs[0]) << design.lift) - &self.state;
        let change = wanted.clone().clamp(design.change.lo.into(), design.change.hi.into());
        self.state += &change;
        let output = real(self.state.clone(), design.bounds.signals[1].p).round(layout.p, layout.rounding);
        (vec![inputs[0], narrow(&self.state), narrow(&output)], change != wanted)
    }

    fn steady(&mut self, inputs: &[i128]) {
        self.state = BigInt::from(inputs[0]) << self.design.lift;
    }
}
