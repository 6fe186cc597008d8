//! An approximation `g` of the response to one sample in one source, and a bound on its residual.
//!
//! The residual is what `g` lacks of obeying the graph's equations. It comes of the truncations, of the rounded gains,
//! and of the [tail](super::tail) that stands for all that is past the last step.

use super::extremes::Extremes;
use super::graph::{Rounded, Stepper};
use super::strides::Strides;
use super::tail::{Sums, Tail, Weights, above, magnitudes};
use crate::exact::fraction::Fraction;
use alloc::{vec, vec::Vec};
use num_bigint::{BigInt, Sign};
use num_traits::Zero;

/// All numbers are in units of 2^-bits.
pub struct Response<'a> {
    graph: &'a Rounded,
    pub stepper: Stepper<'a>,
    /// For each signal: of the steps so far, and of all of `g`.
    seen: Vec<Sums>,
    pub sums: Vec<Sums>,
    /// If the source is watched, for each signal: of the steps so far; and an inner and an outer bound for all of `g`.
    watched: Option<Vec<Extremes>>,
    pub extremes: Vec<[Extremes; 2]>,
    /// For each signal, bounds the sum of the residual's magnitudes.
    pub residual: Vec<BigInt>,
    /// Whether more steps would gain nothing without more bits.
    pub is_spent: bool,
    /// What is left by a tail of strides, if `g` has had one.
    pub strided: Option<BigInt>,
}

impl<'a> Response<'a> {
    pub fn new(graph: &'a Rounded, source: usize, is_watched: bool) -> Self {
        let (mut stepper, seen) = (Stepper::new(graph), vec![Sums::default(); graph.taps.len()]);
        stepper.add(source, &Fraction::integer(1));
        let (watched, extremes) = (is_watched.then(Vec::new), Vec::new());
        Self {
            graph,
            stepper,
            sums: seen.clone(),
            seen,
            watched,
            extremes,
            residual: Vec::new(),
            is_spent: false,
            strided: None,
        }
    }

    fn run(&mut self, steps: usize) {
        for _ in 0..steps {
            self.stepper.step();
            match &mut self.watched {
                Some(all) if all.is_empty() => all.extend(self.stepper.now.iter().map(Extremes::first)),
                Some(all) => all.iter_mut().zip(&self.stepper.now).for_each(|(own, value)| own.push(value)),
                None => {}
            }
            for (sums, value) in self.seen.iter_mut().zip(&self.stepper.now) {
                match value.sign() {
                    Sign::Plus => sums.positive += value,
                    Sign::Minus => sums.negative += value,
                    Sign::NoSign => {}
                }
            }
        }
    }

    /// The sums of `g`, if the steps since `head` are repeated for ever, each time `ratio` times as large.
    fn repeated(&self, head: &[Sums], ratio: &BigInt) -> Vec<Sums> {
        let (bits, rest) = (self.graph.bits, (BigInt::from(1u8) << self.graph.bits) - ratio);
        let whole = |head: &BigInt, seen: &BigInt| head + ((seen - head) << bits) / &rest;
        let close = |(head, seen): (&Sums, &Sums)| Sums {
            positive: whole(&head.positive, &seen.positive),
            negative: whole(&head.negative, &seen.negative),
            rounding: if ratio.is_zero() || head.size() == seen.size() { 0 } else { 2 }.into(),
            unsure: BigInt::ZERO,
        };
        head.iter().zip(&self.seen).map(close).collect()
    }

    /// The sums of `g`, if the two windows that `from` takes after `head` are combined with each pair of weights in turn.
    fn combined(&mut self, head: &[Sums], mut from: Stepper, steps: usize, weights: &[[BigInt; 2]]) -> Vec<Sums> {
        let (bits, mut samples) = (self.graph.bits, vec![vec![[BigInt::ZERO, BigInt::ZERO]; steps]; head.len()]);
        for t in 0..2 * steps {
            from.step();
            samples
                .iter_mut()
                .zip(&from.now)
                .for_each(|(samples, value)| samples[t % steps][t / steps].clone_from(value));
        }
        let [c, d] = [0, 1].map(|window| weights.iter().map(|pair| &pair[window]).sum::<BigInt>());
        let close = |(node, (head, samples)): (usize, (&Sums, Vec<[BigInt; 2]>))| {
            if samples.iter().flatten().all(Zero::is_zero) {
                return head.clone();
            }
            self.stepper.work += 4 * (steps + weights.len()) as u64;
            if let Some([_, outer]) = self.extremes.get_mut(node) {
                outer.cover(&samples, weights, bits);
            }
            let [x, y] = [0, 1].map(|window| samples.iter().map(|pair| &pair[window]).sum::<BigInt>());
            let (total, [size, doubt]) = (&c * x + &d * y, magnitudes(samples, weights, bits));
            Sums {
                positive: &head.positive + ((&total + &size) >> (bits + 1)),
                negative: &head.negative + ((total - size) >> (bits + 1)),
                rounding: above(doubt, bits) + 2u8,
                unsure: BigInt::ZERO,
            }
        };
        head.iter().zip(samples).enumerate().map(close).collect()
    }

    /// Takes two more windows of `steps` steps, and closes `g` anew, unless the tail that it has is better.
    pub fn extend(&mut self, steps: usize, strides: Option<&Strides>) {
        let (bits, start, first) = (self.graph.bits, self.stepper.clone(), self.seen.clone());
        self.run(steps);
        let (middle, second) = (self.stepper.state(), self.seen.clone());
        self.run(steps);
        let tail = Tail::fit(self.graph, &[start.state(), middle, self.stepper.state()], steps);
        if self.strided.as_ref().is_some_and(|left| *left < tail.total()) {
            return;
        }
        let path = strides
            .filter(|_| self.strided.is_none())
            .and_then(|strides| Some((strides, strides.follow(&self.stepper.state())?)));
        if let Some((strides, path)) =
            path.filter(|(_, path)| path.residual.iter().sum::<BigInt>() << 4u8 < tail.total())
        {
            let mut extremes = self.watched.clone().unwrap_or_default();
            self.sums.clone_from(&self.seen);
            strides.close(&path, &mut self.sums, &mut extremes, &mut self.stepper.work);
            self.extremes = extremes.into_iter().map(|own| [own.clone(), own]).collect();
            self.strided = Some(path.residual.iter().sum());
            self.residual = path.residual.into_iter().zip(&self.stepper.cuts).map(|(tail, cuts)| tail + cuts).collect();
            return self.add_doubts();
        }
        self.extremes = self.watched.iter().flatten().map(|seen| [seen.clone(), seen.clone()]).collect();
        self.sums = match &tail.weights {
            Weights::Geometric(ratio) => self.repeated(&second, ratio),
            Weights::Listed(weights) => self.combined(&first, start, steps, weights),
        };
        // In a geometric tail, each sample is between one that was seen and zero, and each partial sum between one and the total.
        for (both, sums) in self.extremes.iter_mut().zip(&self.sums) {
            both.iter_mut().for_each(|own| *own = own.with_total(&(&sums.positive + &sums.negative)));
        }
        self.is_spent =
            tail.total().bits() < bits / 2 && self.extremes.iter().all(|[inner, outer]| inner.is_near(outer, bits / 2));
        // Each window of the tail has the truncations of the two that it is made of. The weight is at least one.
        let each = tail.residual.into_iter().zip(&self.stepper.cuts);
        self.residual = each.map(|(between, cuts)| between + above(&tail.weight * cuts, bits)).collect();
        self.add_doubts();
    }

    /// A gain that is off by `doubt` adds at most that times the size of its signal.
    fn add_doubts(&mut self) {
        for (taps, sums) in self.graph.taps.iter().zip(&self.sums) {
            for tap in taps.iter().filter(|tap| !tap.doubt.is_zero()) {
                self.residual[tap.to] += above(&tap.doubt * sums.size(), self.graph.bits);
            }
        }
    }
}
