//! Each bound against sampled runs, and each rule against plain or exact arithmetic.

extern crate std;

mod algebra;
mod boxes;
mod closing;
mod formula;
mod function;
mod graph;
mod read;
mod rounding;
mod runs;
mod search;
mod terms;

use crate::arith::interval::Interval;

/// A seeded source of choices (SplitMix64).
struct Dice(u64);

impl Dice {
    /// One for each of so many trials.
    fn each(trials: u64) -> impl Iterator<Item = (u64, Self)> {
        (0..trials).map(|seed| (seed, Self(seed)))
    }

    fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        (z ^ z >> 27).wrapping_mul(0x94d0_49bb_1331_11eb) >> 11
    }

    fn below(&mut self, count: usize) -> usize {
        (self.next() % count as u64) as usize
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }

    /// From 0 to 1.
    fn unit(&mut self) -> f64 {
        self.next() as f64 / (1u64 << 53) as f64
    }

    /// Mostly an end, since that is where bounds are reached.
    fn within(&mut self, Interval { lo, hi }: Interval) -> f64 {
        match self.below(8) {
            0 | 1 => lo,
            2 | 3 => hi,
            4 => 0f64.clamp(lo, hi),
            5 => 0.5 * (lo + hi),
            _ => (lo + (hi - lo) * self.unit()).min(hi),
        }
    }

    /// Its ends are halves, so that sums and products of them are exact and often tie.
    fn range(&mut self) -> Interval {
        let lo = self.pick(&[-3.0, -2.0, -1.0, -1.0, -0.5, 0.0, 0.0, 0.5, 1.0, 2.0]);
        span(lo, lo + self.pick(&[0.5, 1.0, 1.0, 2.0, 3.0]))
    }
}

/// Runs a test on a stack that holds the deepest elimination in a debug build.
fn roomy(test: fn()) {
    std::thread::Builder::new().stack_size(64 << 20).spawn(test).unwrap().join().unwrap();
}

const fn span(lo: f64, hi: f64) -> Interval {
    Interval { lo, hi }
}

/// Allows for the roundings of an oracle in plain floats.
fn holds(range: Interval, value: f64) -> bool {
    let slack = 1e-10 * (1.0 + value.abs());
    range.lo <= value + slack && value - slack <= range.hi
}
