//! Seeded random algorithms.

use proptest::prelude::{Rng, RngExt};
use proptest::test_runner::{RngAlgorithm, TestRng};
use surefix::study::{Algorithm, Builder, Expr};
use surefix::{Layout, Rounding};

pub const MODES: [Rounding; 4] = [Rounding::Nearest, Rounding::NearestEven, Rounding::Floor, Rounding::TowardZero];

/// Which operations an algorithm may use. Each kind includes the ones before it.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Kind {
    Polynomial = 12,
    Algebraic = 24,
    Elementary = 30,
}

pub struct Dice(TestRng);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(TestRng::from_seed(RngAlgorithm::ChaCha, &[seed.to_le_bytes(); 4].concat()))
    }

    pub fn below(&mut self, n: usize) -> usize {
        (self.0.next_u64() % n as u64) as usize
    }

    /// A number of tenths or of quarters, of about the size `scale`.
    fn number(&mut self, scale: i64) -> (i64, i64) {
        let over = [1, 4, 10][self.below(3)];
        (self.0.random_range(-scale * over..=scale * over), over)
    }

    fn constant(&mut self, scale: i64) -> String {
        let (n, over) = self.number(scale);
        format!("{n}/{over}")
    }

    fn range(&mut self, scale: i64) -> (String, String) {
        let (n, over) = self.number(scale);
        let width = self.0.random_range((over + 1) / 2..=2 * scale * over);
        let low = n.min(scale * over - width);
        (format!("{low}/{over}"), format!("{}/{over}", low + width))
    }

    /// Mostly one of the latest values, so that the algorithm is deep and shares its parts.
    fn pick<'b>(&mut self, values: &[Expr<'b>]) -> Expr<'b> {
        let among = if self.below(2) == 0 { values.len().min(2) } else { values.len() };
        values[values.len() - 1 - self.below(among)]
    }

    fn step<'b>(&mut self, b: &'b Builder, values: &[Expr<'b>], kind: Kind, format: Layout) -> Expr<'b> {
        let (x, mut y) = (self.pick(values), self.pick(values));
        match self.below(10) {
            0 | 1 => y = b.constant(self.constant(2)),
            2 => y = b.constant_in(self.constant(1), Layout::word(1, format.fraction_bits() + 3)),
            _ => {}
        }
        let (low, high) = self.range(2);
        match self.below(kind as usize) {
            0 | 1 => x + y,
            2 | 3 => x - y,
            4 => y - x,
            5..=7 => x * y,
            8 => -x,
            9 => x.scale(self.below(5) as i8 - 3),
            10 => (x.wide() * y - self.pick(values)).narrow(),
            11 => x.narrow_to(Layout::word(4, self.below(4) as u32).with_rounding(MODES[self.below(4)])).narrow(),
            12 => x.abs(),
            13 => x.min(y),
            14 => x.max(y),
            15 => x / y,
            16 => y / (x * x + b.constant(0.75)),
            17 => x.sqrt(),
            18 => x.abs().sqrt(),
            19 => x.saturate(low, high),
            20 => x.within(low, high),
            21 => x.below(y).select(self.pick(values), self.pick(values)),
            22 => x.wide(),
            23 => y / x,
            24 | 25 => x.sin(),
            26 => x.cos(),
            27 => x.exp(),
            28 => x.atan2(y),
            _ => y.atan2(x),
        }
    }

    /// An algorithm of up to nine operations.
    pub fn algorithm(&mut self, kind: Kind, format: Layout, inputs: usize) -> Algorithm {
        let build = Algorithm::build("random", format, |b| {
            let mut values = Vec::new();
            for name in &["x", "y", "z"][..inputs] {
                let (low, high) = self.range(if inputs == 1 { 3 } else { 1 });
                let whole = inputs == 1 && self.below(4) == 0;
                values.push(if whole { b.any(name) } else { b.input(name, low, high) });
            }
            for _ in 0..2 + self.below(7) {
                values.push(self.step(b, &values, kind, format));
            }
            let (last, other) = (values[values.len() - 1], self.pick(&values));
            [[last, last - other, last * other][self.below(3)]]
        });
        build.unwrap()
    }

    pub fn small_format(&mut self, inputs: usize) -> Layout {
        let p = [2 + self.below(3), 2 + self.below(2), 2][inputs - 1];
        Layout::word(2 + self.below(2) as u32, p as u32).with_rounding(MODES[self.below(4)])
    }
}

/// The seeds to try: `usual` of them, times `SUREFIX_SEEDS` if that is set.
pub fn seeds(first: u64, usual: u64) -> std::ops::Range<u64> {
    let factor = std::env::var("SUREFIX_SEEDS").map_or(1, |factor| factor.parse().expect("SUREFIX_SEEDS is a count"));
    first << 32..(first << 32) + usual * factor
}
