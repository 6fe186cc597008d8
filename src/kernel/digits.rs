//! Long division of magnitudes in 32-bit arithmetic, for a core that would otherwise call a library.
//!
//! Each way gives the exact quotient and remainder. All that depends on the divisor alone is written apart
//! from the numerator, so the optimiser works it out once for several quotients.

// Each shift count and each sum is bounded in the comment beside it.
#![allow(clippy::arithmetic_side_effects)]

use super::product::Factors;
use super::target::Core;

/// What is proved of the magnitudes in `(a << align) / d`.
#[derive(Clone, Copy, Debug)]
pub struct Sizes {
    /// `a` is below 2^numerator, where that is at most 64.
    pub numerator: u32,
    pub align: u32,
    /// The fewest bits of `d`, and the most, which are at most 63.
    pub divisor: [u32; 2],
    /// The quotient is below 2^quotient, where that is from 1 to [`LONGEST`].
    pub quotient: u32,
}

/// The bits of five digits.
pub const LONGEST: u32 = 61;

/// A quotient, with a remainder and a divisor that may both be scaled by one power of two.
pub struct Divided<T> {
    pub quotient: u64,
    pub rest: T,
    pub divisor: T,
}

/// 2^17 / (2 i + 257), less 256: the reciprocal of the middle of each of 128 parts of [1, 2), with 9 fraction bits.
static SEEDS: [u8; 128] = {
    let (mut seeds, mut i) = ([0; 128], 0);
    while i < 128 {
        (seeds[i], i) = (((1u32 << 18) / (2 * i as u32 + 257)).div_ceil(2) as u8, i + 1);
    }
    seeds
};

/// At most 2^46 / d, and short of it by a part in 2^14 at most, for 2^30 <= d < 2^31.
/// It depends on the top 21 bits alone, and a test tries them all.
#[inline(always)]
const fn reciprocal(core: Core, d: u32) -> u32 {
    if core.divides() {
        return u32::MAX / ((d >> 14) + 1);
    }
    // One step of Newton's method, which always falls short: v (2 - d v), where d v is about 2^29.
    let seed = 256 + SEEDS[(d >> 23) as usize & 127] as u32;
    seed.wrapping_mul((1u32 << 30).wrapping_sub(((d >> 10) + 1).wrapping_mul(seed)) >> 7) >> 15
}

/// Divides by D, whose top bit but one is set, from a first remainder below D and the bits that follow it.
///
/// Each digit of k bits is estimated from the top 16 bits of the remainder r, and never too high. It falls short by
/// less than 1 + 2^k (r / D) 2^-14 + 2^(k - 14). That is at most 2 for r < D and k = 13, and for r < 2 D and k = 12.
/// So the next remainder is below 2 D, which fits the type, and wrapping arithmetic gives it. A digit is below 2^13.
macro_rules! digits {
    ($type:ty, $bits:expr, $start:expr, $divisor:ident, $inverse:expr, |$digit:ident| $product:expr) => {{
        let ((mut rest, mut fraction), inverse, mut quotient, mut left): (($type, u64), u32, u64, u32) =
            ($start, $inverse, 0, $bits);
        macro_rules! digit {
            ($most:literal) => {
                if left > 0 {
                    let bits = if left < $most { left } else { $most };
                    let $digit = ((rest >> (<$type>::BITS - 16)) as u32).wrapping_mul(inverse) >> (30 - bits);
                    rest = (rest << bits | (fraction >> (64 - bits)) as $type).wrapping_sub($product);
                    (quotient, fraction, left) =
                        ((quotient << bits).wrapping_add($digit as u64), fraction << bits, left - bits);
                }
            };
        }
        digit!(13);
        digit!(12);
        digit!(12);
        digit!(12);
        digit!(12);
        let _ = (fraction, left);
        if rest >= $divisor {
            (quotient, rest) = (quotient.wrapping_add(1), rest - $divisor);
        }
        Divided { quotient, rest, divisor: $divisor }
    }};
}

impl Sizes {
    /// The bits that the first division of [`Self::by_words`] leaves to later ones.
    const fn left(&self) -> u32 {
        (self.numerator + self.align).saturating_sub(32)
    }

    /// Whether three divisions of words are enough.
    pub const fn suits_words(&self) -> bool {
        self.numerator <= 32 && self.divisor[1] < 32 && self.left() <= 2 * (32 - self.divisor[1])
    }

    /// A remainder is below the divisor, so it has room for as many more bits as the divisor leaves.
    #[inline(always)]
    pub const fn by_words(&self, a: u32, d: u32) -> Divided<u32> {
        let (mut left, room) = (self.left(), 32 - self.divisor[1]);
        let (mut quotient, mut rest) = (0u64, a.unbounded_shl(self.align - left));
        macro_rules! digit {
            ($bits:expr) => {
                let (bits, scaled) = ($bits, rest << $bits);
                // The divisor is proved to be nonzero.
                let Some(digit) = scaled.checked_div(d) else { return Divided { quotient: 0, rest: 0, divisor: 1 } };
                (quotient, rest) = (quotient << bits | digit as u64, scaled.wrapping_sub(digit.wrapping_mul(d)));
            };
        }
        digit!(0);
        if left > room {
            digit!(room);
            left -= room;
        }
        if left > 0 {
            digit!(left);
        }
        Divided { quotient, rest, divisor: d }
    }

    /// `a 2^(shift - quotient)`: its whole part, which is below the scaled divisor, and its fraction.
    #[inline(always)]
    const fn start(&self, a: u64, shift: u32) -> (u32, u64) {
        let (least, down) = (self.align + 31 - self.divisor[1], self.quotient.wrapping_sub(shift));
        if least >= self.quotient || shift >= self.quotient {
            ((a as u32).unbounded_shl(down.wrapping_neg()), 0)
        } else if self.numerator <= 32 && self.quotient - least < 32 {
            ((a as u32).wrapping_shr(down), ((a as u32).wrapping_shl(down.wrapping_neg()) as u64) << 32)
        } else {
            (a.wrapping_shr(down) as u32, a.wrapping_shl(down.wrapping_neg()))
        }
    }

    /// For a divisor of at most 31 bits.
    #[inline(always)]
    pub const fn by_reciprocal(&self, core: Core, a: u64, d: u32) -> Divided<u32> {
        let (divisor, count) = core.normalise(d, [32 - self.divisor[1], 32 - self.divisor[0]], 1);
        let (divisor, shift) = (divisor >> 1, count.wrapping_add(self.align).wrapping_sub(1));
        digits!(u32, self.quotient, self.start(a, shift), divisor, reciprocal(core, divisor), |digit| digit
            .wrapping_mul(divisor))
    }

    /// The same with remainders of two words. The reciprocal of the upper word serves, since its bounds hold for
    /// whatever follows the top 21 bits.
    #[inline(always)]
    pub const fn by_long_reciprocal(&self, core: Core, a: u64, d: u64) -> Divided<u64> {
        let ([high, low], count) = core.normalise_long(d, self.divisor, 1);
        let (divisor, down) =
            (((high as u64) << 32 | low as u64) >> 1, (self.quotient + 1).wrapping_sub(count + self.align));
        let start = if down as i32 <= 0 {
            (a.unbounded_shl(down.wrapping_neg()), 0)
        } else {
            (a.wrapping_shr(down), a.wrapping_shl(down.wrapping_neg()))
        };
        digits!(u64, self.quotient, start, divisor, reciprocal(core, high >> 1), |digit| Factors::Long.times(
            core,
            digit as i16 as i64,
            divisor as i64
        ) as u64)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_reciprocal_is_just_below_the_true_one() {
        for (core, top) in (1 << 20..1 << 21).flat_map(|top: u64| [(Core::Thumb1, top), (Core::Thumb2, top)]) {
            let inverse = u64::from(reciprocal(core, (top << 10) as u32));
            assert!(inverse * ((top + 1) << 10) <= 1 << 46 && inverse * (top << 10) >= (1 << 46) - (1 << 32), "{top}");
        }
    }
}
