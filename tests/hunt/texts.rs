//! Seeded text that lies on or beside a format's values, ties and ends, some of it damaged.

use num_bigint::BigInt;
use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};

pub struct Texts(pub TestRng);

/// `usual` cases, times `SUREFIX_SEEDS` if that is set.
pub fn cases(usual: u64) -> u64 {
    usual * std::env::var("SUREFIX_SEEDS").map_or(1, |factor| factor.parse().expect("SUREFIX_SEEDS is a count"))
}

impl Texts {
    pub fn new(seed: u64) -> Self {
        Self(TestRng::from_seed(RngAlgorithm::ChaCha, &[seed.to_le_bytes(); 4].concat()))
    }

    pub fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.0.random_range(0..items.len())]
    }

    /// `digits * 10^exp`, with the point anywhere.
    fn spell(&mut self, digits: &BigInt, exp: i32) -> String {
        let text = "0".repeat(self.pick(&[0, 0, 1, 45])) + &digits.magnitude().to_string();
        let (whole, places) = text.split_at(self.0.random_range(0..=text.len()));
        let sign = if *digits < BigInt::ZERO { self.pick(&["-", "-", "- "]) } else { self.pick(&["", "", "+"]) };
        let (zeros, e) = ("0".repeat(self.pick(&[0, 0, 2, 210])), self.pick(&["e", "E"]));
        format!("{sign}{whole}.{places}{zeros}{e}{}", exp + places.len() as i32)
    }

    /// A number on or beside a multiple of half a step, often near zero or one of the raw `ends`.
    pub fn number(&mut self, p: u32, ends: [i128; 2]) -> String {
        let anywhere = self.0.random_range(ends[0]..=ends[1]);
        let small = anywhere >> self.0.random_range(0..128);
        let halves = BigInt::from(self.pick(&[0, ends[0], ends[1], anywhere, anywhere, small])) * 2;
        let over = self.pick(&[1, 1, 1, 3, 70, 1 << 63, u64::MAX]);
        let exact = (halves + self.0.random_range(-2..=2)) * BigInt::from(5).pow(p + 1) * over;
        let further = self.pick(&[0, 1, 5, 25, 70, 190, 260]);
        let mut digits: BigInt = exact * BigInt::from(10).pow(further) + self.pick(&[0, 0, -1, 1]);
        let surplus =
            (digits.magnitude().to_string().len() as u32).saturating_sub(self.pick(&[3, 17, 38, 39, 999, 999]));
        digits /= BigInt::from(10).pow(surplus);
        let text = self.spell(&digits, surplus as i32 - (p + 1 + further) as i32);
        if over == 1 { text } else { text + self.pick(&["/", " / "]) + &self.spell(&over.into(), 0) }
    }

    /// The same, but one time in three with a few pieces put in or taken out.
    pub fn damaged(&mut self, p: u32, ends: [i128; 2]) -> String {
        const PIECES: &str = "_|_|.|e|-|+|/| |\n|0|9|9999|2147483647|99999999999|f|x|,|½|\0";
        let mut text: Vec<char> = self.number(p, ends).chars().collect();
        for _ in 0..self.pick(&[0, 0, 0, 0, 1, 3]) {
            let anywhere = self.0.random_range(0..=text.len());
            let at = self.pick(&[0, anywhere, anywhere, text.len()]);
            let end = (at + self.pick(&[0, 0, 1, 999])).min(text.len());
            text.splice(at..end, self.pick(&PIECES.split('|').chain([""]).collect::<Vec<_>>()).chars());
        }
        text.into_iter().collect()
    }
}
