//! An approximation `g` of the response to one sample in one source, and a bound on its residual.
//!
//! The residual is what `g` lacks of obeying the graph's equations. It comes of the truncations, of the rounded gains,
//! and of the end. Past the last step, `g` repeats its last window for ever, each time `ratio` times as large.
//! That is nearly the truth once one real pole or one pair is left, however slow it is.

use super::graph::{Rounded, Stepper};
use crate::exact::fraction::Fraction;
use alloc::{vec, vec::Vec};
use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive, Zero};

/// The sums of the positive samples of one signal, and of the negative ones.
#[derive(Clone, Default)]
pub struct Sums {
    pub positive: BigInt,
    pub negative: BigInt,
}

impl Sums {
    /// The sum of the magnitudes.
    pub fn size(&self) -> BigInt {
        &self.positive - &self.negative
    }
}

/// All numbers are in units of 2^-bits.
pub struct Response<'a> {
    graph: &'a Rounded,
    pub stepper: Stepper<'a>,
    /// For each signal, of the steps so far.
    seen: Vec<Sums>,
    /// For each signal, of all of `g`. Each is within `rounding` of the true sum.
    pub sums: Vec<Sums>,
    pub rounding: u8,
    /// For each signal, bounds the sum of the residual's magnitudes.
    pub residual: Vec<BigInt>,
    /// Whether more steps would gain nothing without more bits.
    pub is_spent: bool,
}

/// `n / d`, rounded up, for numbers that are not negative.
pub fn ceiling(n: BigInt, d: &BigInt) -> BigInt {
    (n + d - 1u8) / d
}

impl<'a> Response<'a> {
    pub fn new(graph: &'a Rounded, source: usize) -> Self {
        let (mut stepper, seen) = (Stepper::new(graph), vec![Sums::default(); graph.taps.len()]);
        stepper.add(source, &Fraction::integer(1));
        Self { graph, stepper, sums: seen.clone(), seen, rounding: 0, residual: Vec::new(), is_spent: false }
    }

    fn step(&mut self) {
        self.stepper.step();
        for (sums, value) in self.seen.iter_mut().zip(&self.stepper.now) {
            match value.sign() {
                num_bigint::Sign::Plus => sums.positive += value,
                num_bigint::Sign::Minus => sums.negative += value,
                num_bigint::Sign::NoSign => {}
            }
        }
    }

    /// Takes `steps` steps, and guesses after how many, of at least half that, the state is most nearly a multiple of
    /// what it was. It compares the phase of the largest signal with a memory. No bound depends on the guess.
    fn find_period(&mut self, steps: usize) -> usize {
        self.step();
        let kept = (0..self.seen.len()).filter(|&node| self.graph.depths[node] > 1);
        let probe = kept.max_by_key(|&node| self.stepper.now[node].bits()).unwrap_or(0);
        let read = |this: &Self| this.stepper.now[probe].to_f64().unwrap_or(0.0);
        let (mut first, mut last, mut best) = ([read(self), 0.0], 0.0, (f64::INFINITY, steps));
        for period in 0..=steps {
            self.step();
            if period == 0 {
                first[1] = read(self);
            } else if 2 * period >= steps {
                let now = read(self);
                let (across, along) = (first[0] * now - first[1] * last, first[0] * last + first[1] * now);
                if 2 * period > steps + 1 && across.abs() < best.0 * along {
                    best = (across.abs() / along, period);
                }
                last = now;
            }
        }
        best.1
    }

    /// For each signal, bounds the sum of `|after - ratio * before|`.
    fn mismatch(&self, before: &[Vec<BigInt>], after: &[Vec<BigInt>], ratio: &BigInt) -> Vec<BigInt> {
        let bits = self.graph.bits;
        let of_ring = |node: usize| {
            let pairs = before[node].iter().zip(&after[node]).filter(|(x, y)| !(x.is_zero() && y.is_zero()));
            let sum: BigInt = pairs.map(|(x, y)| ((y << bits) - ratio * x).abs()).sum();
            -(-sum >> (bits + self.graph.places[node]))
        };
        (0..before.len()).map(of_ring).collect()
    }

    /// The ratio in [0, 1) that fits best, by least squares, with the mismatch that it leaves. Zero cuts `g` off.
    fn fit(&self, before: &[Vec<BigInt>], after: &[Vec<BigInt>]) -> (BigInt, Vec<BigInt>) {
        let (one, cut) = (BigInt::from(1u8) << self.graph.bits, self.mismatch(before, after, &BigInt::ZERO));
        let dot = |other: &[Vec<BigInt>]| -> BigInt {
            let of_ring = |node: usize| before[node].iter().zip(&other[node]).map(|(x, y)| x * y).sum::<BigInt>();
            (0..before.len()).map(|node| of_ring(node) >> (2 * self.graph.places[node])).sum()
        };
        let ratio = (dot(after) << self.graph.bits).checked_div(&dot(before)).unwrap_or_default();
        if ratio.is_positive() && ratio < one {
            let left = self.mismatch(before, after, &ratio);
            if left.iter().sum::<BigInt>() * &one < cut.iter().sum::<BigInt>() * (&one - &ratio) {
                return (ratio, left);
            }
        }
        (BigInt::ZERO, cut)
    }

    /// Takes up to about twice `steps` more steps, and closes `g` anew.
    pub fn extend(&mut self, steps: usize) {
        let period = self.find_period(steps);
        let (before, head) = (self.stepper.state(), self.seen.clone());
        (0..period).for_each(|_| self.step());
        let (ratio, mismatch) = self.fit(&before, &self.stepper.state());

        // The window takes in the state `before` and leaves `after`, while its next copy takes in `ratio * before`.
        // So each copy leaves the window's truncations and that mismatch, and the copies add up to 1 / (1 - ratio).
        let (bits, rest) = (self.graph.bits, (BigInt::from(1u8) << self.graph.bits) - &ratio);
        let whole = |head: &BigInt, seen: &BigInt| head + ((seen - head) << bits) / &rest;
        let close = |(head, seen): (&Sums, &Sums)| Sums {
            positive: whole(&head.positive, &seen.positive),
            negative: whole(&head.negative, &seen.negative),
        };
        (self.sums, self.rounding) = (head.iter().zip(&self.seen).map(close).collect(), u8::from(!ratio.is_zero()));
        self.is_spent = mismatch.iter().all(|left| ((left << bits) / &rest).bits() < bits / 2);
        let each = mismatch.into_iter().zip(&self.stepper.cuts);
        self.residual = each.map(|(left, cuts)| ceiling((left + cuts) << bits, &rest)).collect();

        // A gain that is off by `doubt` adds at most that times the size of its signal.
        for (taps, sums) in self.graph.taps.iter().zip(&self.sums) {
            let size = sums.size() + 2 * self.rounding;
            for tap in taps.iter().filter(|tap| !tap.doubt.is_zero()) {
                self.residual[tap.to] -= -(&tap.doubt * &size) >> bits;
            }
        }
    }
}
