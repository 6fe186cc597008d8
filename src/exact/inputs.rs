//! The inputs to try: all of them where they are few, and otherwise edges and random ones.

use crate::arith::int_interval::IntInterval;
use alloc::vec::Vec;

/// SplitMix64 (Steele, Lea and Flood, 2014).
pub struct Random(pub u64);

impl Random {
    pub fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        z ^ (z >> 31)
    }

    fn bits(&mut self) -> u128 {
        u128::from(self.next()) << 64 | u128::from(self.next())
    }

    fn uniform(&mut self, IntInterval { lo, hi }: IntInterval) -> i128 {
        let bits = self.bits();
        lo.wrapping_add_unsigned(hi.abs_diff(lo).checked_add(1).map_or(bits, |count| bits % count))
    }

    /// An end, a neighbour of an end or of zero, a value of any magnitude, or a uniform one.
    fn awkward(&mut self, span: IntInterval) -> i128 {
        let value = match self.next() % 8 {
            0 => span.lo,
            1 => span.hi,
            2 => [span.lo.saturating_add(1), span.hi.saturating_sub(1)][self.next() as usize % 2],
            3 | 4 => i128::from(self.next() % 3) - 1,
            5 | 6 => self.uniform(span) >> (self.next() % u64::from(span.bits().max(1))),
            _ => self.uniform(span),
        };
        value.clamp(span.lo, span.hi)
    }
}

/// The number of inputs in a box, if it is at most `most`.
pub fn count(sides: &[IntInterval], most: u64) -> Option<u64> {
    sides.iter().try_fold(1u64, |count, side| {
        let values = u64::try_from(side.hi.abs_diff(side.lo)).ok()?.checked_add(1)?;
        count.checked_mul(values).filter(|count| *count <= most)
    })
}

/// Input `index` of all that a small box has.
pub fn nth(sides: &[IntInterval], mut index: u64) -> Vec<i128> {
    let digit = |side: &IntInterval| {
        let values = side.hi.abs_diff(side.lo) as u64 + 1;
        let digit = index % values;
        index /= values;
        side.lo + i128::from(digit)
    };
    sides.iter().map(digit).collect()
}

/// Sample `index` of a large box. Corners, awkward values and uniform ones take turns.
pub fn sample(sides: &[IntInterval], index: u64, random: &mut Random) -> Vec<i128> {
    let corner = index / 3;
    let pick = |(i, side): (usize, &IntInterval)| match index % 3 {
        0 if sides.len() > 10 => [side.lo, side.hi][if corner < 2 { corner } else { random.next() % 2 } as usize],
        0 if corner >> sides.len() == 0 => [side.lo, side.hi][(corner >> i & 1) as usize],
        1 if index == 1 => 0.clamp(side.lo, side.hi),
        1 => random.awkward(*side),
        _ => random.uniform(*side),
    };
    sides.iter().enumerate().map(pick).collect()
}
