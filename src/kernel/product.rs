//! The 64-bit product of two 32-bit numbers.
//!
//! A Cortex-M0 has no instruction for it, and the compiler's routine multiplies all 64 bits of each
//! factor. Here it is built from 16-bit halves instead. The result is exact either way.

use super::target::Core;

/// What is proved of the sizes of two factors.
#[derive(Clone, Copy, Debug)]
pub enum Factors {
    /// One may need more than an `i32`.
    Long,
    /// Each fits an `i32`.
    Words,
    /// So they do, and this one is the narrower, with a bit to spare.
    SlimFirst,
    SlimSecond,
}

impl Factors {
    /// For factors with this many bits beside their signs.
    pub const fn of(first: u32, second: u32) -> Self {
        match (first, second) {
            (32.., _) | (_, 32..) => Self::Long,
            (31, 31) => Self::Words,
            _ if first <= second => Self::SlimFirst,
            _ => Self::SlimSecond,
        }
    }

    /// The product, modulo 2^64.
    #[inline(always)]
    pub const fn times(self, core: Core, a: i64, b: i64) -> i64 {
        match self {
            _ if core.by_halves() => self.by_halves(a, b),
            // These may have been shifted since they were last seen to be words.
            Self::Words if core.has_long_mac() => (a as i32 as i64).wrapping_mul(b as i32 as i64),
            _ => a.wrapping_mul(b),
        }
    }

    #[inline(always)]
    const fn by_halves(self, a: i64, b: i64) -> i64 {
        let high = match self {
            Self::Long => {
                // Each is a signed lower word, and an upper one that makes up the rest.
                let (a0, b0) = (a as i32, b as i32);
                let (a1, b1) = ((a.wrapping_sub(a0 as i64) >> 32) as i32, (b.wrapping_sub(b0 as i64) >> 32) as i32);
                high(a0, b0).wrapping_add(a1.wrapping_mul(b0)).wrapping_add(a0.wrapping_mul(b1))
            }
            Self::Words => high(a as i32, b as i32),
            Self::SlimFirst => slim_high(a as i32, b as i32),
            Self::SlimSecond => slim_high(b as i32, a as i32),
        };
        (high as i64) << 32 | (a as u32).wrapping_mul(b as u32) as i64
    }
}

/// floor(a b / 2^32), by long multiplication.
#[inline(always)]
const fn high(a: i32, b: i32) -> i32 {
    let (a1, a0, b1, b0) = (a >> 16, a & 0xffff, b >> 16, b & 0xffff);
    // A signed half times an unsigned one is in [-2^31 + 2^15, 2^31 - 2^16), and each carry in [0, 2^16).
    let first = a1.wrapping_mul(b0).wrapping_add(((a0 as u32).wrapping_mul(b0 as u32) >> 16) as i32);
    let second = a0.wrapping_mul(b1).wrapping_add(first & 0xffff);
    a1.wrapping_mul(b1).wrapping_add(first >> 16).wrapping_add(second >> 16)
}

/// The same for -2^30 <= a < 2^30, where both middle products fit one sum. The lower half of `a` is
/// signed, so a 16-bit `a` has no upper half.
#[inline(always)]
const fn slim_high(a: i32, b: i32) -> i32 {
    let (a0, b1, b0) = (a as i16 as i32, b >> 16, b & 0xffff);
    let a1 = a.wrapping_sub(a0) >> 16;
    // |a1 b0| <= 2^14 (2^16 - 1) < 2^30. The other two terms are floor(a0 b / 2^16), within ±2^30.
    let middle = a1.wrapping_mul(b0).wrapping_add(a0.wrapping_mul(b1)).wrapping_add(a0.wrapping_mul(b0) >> 16);
    a1.wrapping_mul(b1).wrapping_add(middle >> 16)
}

#[cfg(test)]
#[allow(clippy::arithmetic_side_effects)]
mod tests {
    use super::Factors;
    use crate::arith::int_interval::IntInterval;

    /// Every pair of numbers whose halves are near an end, zero or a quarter, and scattered ones.
    #[test]
    fn halves_give_the_exact_product() {
        let halves = [0, 0x4000, 0x8000, 0xc000u16].into_iter().flat_map(|h| [h.wrapping_sub(1), h, h + 1]);
        let edges =
            halves.clone().flat_map(|high| halves.clone().map(move |low| u32::from(high) << 16 | u32::from(low)));
        let numbers = edges.chain((0..300).map(|i: u32| i.wrapping_mul(0x9e37_79b9))).map(|n| i64::from(n as i32));
        let numbers = numbers.chain([1 << 31, -1 - (1 << 31), i64::MAX]);
        for (a, b) in numbers.clone().flat_map(|a| numbers.clone().map(move |b| (a, b))) {
            let (first, second) = (IntInterval::point(a.into()).bits(), IntInterval::point(b.into()).bits());
            // A proved range may be wider than the value.
            for (first, second) in [(first, second), (first.max(31), second), (first.max(31), second.max(31))] {
                assert_eq!(Factors::of(first, second).by_halves(a, b), a.wrapping_mul(b), "{a} {b}");
            }
        }
    }
}
