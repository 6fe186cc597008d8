//! The extremes of one signal's response, which bound a free response, and those of its partial sums, which bound a step.

use alloc::vec::Vec;
use num_bigint::BigInt;

/// The least and the greatest.
pub type Span = [BigInt; 2];

fn widen(span: &mut Span, value: &BigInt) {
    if *value < span[0] {
        span[0].clone_from(value);
    } else if *value > span[1] {
        span[1].clone_from(value);
    }
}

#[derive(Clone, Default)]
pub struct Extremes {
    /// Zero is among them, as their limit.
    pub samples: Span,
    pub partials: Span,
    sum: BigInt,
}

impl Extremes {
    pub fn first(sample: &BigInt) -> Self {
        let mut this =
            Self { samples: Span::default(), partials: [sample.clone(), sample.clone()], sum: sample.clone() };
        widen(&mut this.samples, sample);
        this
    }

    pub fn push(&mut self, sample: &BigInt) {
        self.see(sample);
        self.add(sample);
    }

    /// Notes a sample, without its place in the sum.
    pub fn see(&mut self, sample: &BigInt) {
        widen(&mut self.samples, sample);
    }

    /// Goes past samples of one sign, which have this sum.
    pub fn add(&mut self, sum: &BigInt) {
        self.sum += sum;
        widen(&mut self.partials, &self.sum);
    }

    /// With the sum of all the samples, which is the partial sums' limit.
    pub fn with_total(&self, total: &BigInt) -> Self {
        let mut this = self.clone();
        widen(&mut this.partials, total);
        this
    }

    /// Widens these by the windows `c w0 + d w1` that follow `w0` and `w1` themselves, whose samples are these pairs.
    /// The weights have `bits` fraction bits.
    pub fn cover(&mut self, samples: &[[BigInt; 2]], weights: &[[BigInt; 2]], bits: u64) {
        let windows: Vec<Self> = (0..2)
            .map(|window| {
                let mut own = Self::default();
                samples.iter().for_each(|pair| own.push(&pair[window]));
                own
            })
            .collect();
        let mut sum = &self.sum << bits;
        for [c, d] in weights.iter().skip(2) {
            let combine = |x: &Span, y: &Span, base: &BigInt, span: &mut Span| {
                let [mut x, mut y] = [[c * &x[0], c * &x[1]], [d * &y[0], d * &y[1]]];
                x.sort();
                y.sort();
                widen(span, &((base + &x[0] + &y[0]) >> bits));
                widen(span, &(((base + &x[1] + &y[1]) >> bits) + 1u8));
            };
            combine(&windows[0].samples, &windows[1].samples, &BigInt::ZERO, &mut self.samples);
            combine(&windows[0].partials, &windows[1].partials, &sum, &mut self.partials);
            sum += c * &windows[0].sum + d * &windows[1].sum;
        }
    }

    /// Whether these are within 2^places of those.
    pub fn is_near(&self, other: &Self, places: u64) -> bool {
        let ends = self.samples.iter().chain(&self.partials).zip(other.samples.iter().chain(&other.partials));
        ends.into_iter().all(|(a, b)| (a - b).bits() < places)
    }
}
