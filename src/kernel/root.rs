//! Correctly rounded square roots: an estimate that is within half a unit, and one exact test.

// Each shift count and each sum is bounded in the comment beside it. The same source serves every width,
// so in one of them each cast is to its own type.
#![allow(clippy::arithmetic_side_effects, clippy::unnecessary_cast)]

use super::lowering::Lowering;
use super::product::Factors;
use super::target::Core;
use super::width::{Width, in_width, widths};
use crate::arith::layout::Rounding;

widths! {
    /// One bit at a time: `rest` is the radicand less the square of the bits found so far.
    #[inline]
    pub const fn by_bits(lowering: &Lowering, a: i128, nearest: bool) -> i128 {
        let radicand = a.unbounded_shl(lowering.align[0]);
        let (mut rest, mut root, mut bit) = (radicand as Uint, 0 as Uint, const { 1 << (Uint::BITS - 2) });
        while bit != 0 {
            let trial = root | bit;
            root >>= 1;
            if rest >= trial {
                (rest, root) = (rest.wrapping_sub(trial), root | bit);
            }
            bit >>= 2;
        }
        // n > (r + 1/2)^2 exactly when n - r^2 > r, and there are no ties.
        root.wrapping_add((nearest && rest > root) as Uint) as Int as i128
    }
}

/// The reciprocal root of the middle of each 256th from 1/4 to 1, less 1, with 8 fraction bits.
/// The first quarter is never read, and saves a test of the index.
static SEEDS: [u8; 256] = {
    let (mut seeds, mut i) = ([0; 256], 64);
    while i < 256 {
        (seeds[i], i) = (((1u32 << 27) / (2 * i as u32 + 1)).isqrt().div_ceil(2) as u8, i + 1);
    }
    seeds
};

/// For m = x / 2^32 in [1/4, 1): 1 / √m with 15 fraction bits, within a part in 2^14; and √m with 16, within
/// 7 of them. Both depend on the top 20 bits alone, and a test tries them all.
#[inline(always)]
const fn coarse(x: u32) -> (i32, u32) {
    let seed = 256 + SEEDS[(x >> 24) as usize] as u32;
    // One step of Newton's method. m seed² is within 2^-6 of 1, so modulo 2^32 its 36 fraction bits are the excess.
    let excess = (x >> 12).wrapping_mul(seed).wrapping_mul(seed) as i32;
    let inverse = ((seed << 7) as i32).wrapping_sub((seed as i32).wrapping_mul(excess >> 10) >> 20);
    (inverse, (x >> 16).wrapping_mul(inverse as u32) >> 15)
}

/// √m with `bits <= 31` fraction bits, rounded down from an estimate that is within half of one.
///
/// A root g that errs by e becomes g + (m - g²) / 2√m, which errs by at most e². The reciprocal's error adds
/// e 2^-14. From e = 7 2^-16, these and the truncation of m - g² come to 0.77, 0.44 and 1.1 of 2^-26: under 2^-24.
/// From e = 2^-24 they come to under 2^-36.
#[inline(always)]
const fn estimate([high, low]: [u32; 2], bits: u32) -> u32 {
    let (inverse, root) = coarse(high);
    // |m - g²| <= 14 2^-16, which is under 2^14 with 26 fraction bits.
    let rest = high.wrapping_sub(root.wrapping_mul(root)) as i32 >> 6;
    let root = (root << 14).wrapping_add((rest.wrapping_mul(inverse) >> 12) as u32);
    if bits <= 23 {
        return root >> (30 - bits);
    }
    // With 26 fraction bits, |m - g²| <= 2^-23, which is 2^15 with 38. The product is at most 2^30.1.
    let root = root >> 4;
    let rest = (high << 20 | low >> 12).wrapping_sub(root.wrapping_mul(root)) as i32 >> 14;
    (root << 5).wrapping_add((rest.wrapping_mul(inverse) >> 23) as u32) >> (31 - bits)
}

/// The same for `bits <= 41`, by one more step. From e = 1.5 2^-31 the errors come to under 2^-43.
#[inline(always)]
const fn long_estimate(core: Core, words: [u32; 2], bits: u32) -> u64 {
    let root = estimate(words, 31) as i64;
    // |m - g²| <= 3 2^-31, which is under 2^15 with 44 fraction bits.
    let rest = (((words[0] as i64) << 32 | words[1] as i64).wrapping_sub(Factors::Long.times(core, root, root) << 2)
        >> 20) as i32;
    ((root << 29) + rest.wrapping_mul(coarse(words[0]).0) as i64) as u64 >> (60 - bits)
}

/// The root of `a << align`, which is below 2^82. `a` has from `bits[0]` to `bits[1]` bits.
#[inline(always)]
const fn by_estimate(core: Core, a: u64, align: u32, bits: [u32; 2], nearest: bool) -> i64 {
    if bits[0] == 0 && a == 0 {
        return 0;
    }
    let (odd, half) = (align & 1, (bits[1] + align).div_ceil(2));
    let (words, count) =
        core.normalise_long(a << odd, [if bits[0] == 0 { 1 } else { bits[0] } + odd, bits[1] + odd], 2);
    let down = (count / 2 + half).wrapping_sub(32 + align / 2);
    let root = if half <= 31 {
        estimate(words, half).wrapping_shr(down) as i64
    } else {
        long_estimate(core, words, half).wrapping_shr(down) as i64
    };
    // The true root is between root - 1/2 and root + 3/2, so the nearest is root or the next, and |n - root²| < 3 root + 3.
    let rest = less_square(core, a.unbounded_shl(align), root, half);
    let up = rest > root;
    let above = !nearest && rest < if up { 2 * root + 1 } else { 0 };
    root + up as i64 - above as i64
}

#[inline(always)]
const fn less_square(core: Core, n: u64, root: i64, bits: u32) -> i64 {
    if bits <= 29 {
        return (n as u32).wrapping_sub((root as u32).wrapping_mul(root as u32)) as i32 as i64;
    }
    (n as i64).wrapping_sub(Factors::Long.times(core, root, root))
}

/// The operand has from `bits[0]` to `bits[1]` bits.
#[inline(always)]
pub const fn root(lowering: &Lowering, bits: [u32; 2], a: i128) -> i128 {
    let (align, nearest) = (lowering.align[0], matches!(lowering.rounding, Rounding::Nearest | Rounding::NearestEven));
    if bits[1] > 0 && bits[1] < 64 && bits[1] + align <= 82 && !matches!(lowering.core, Core::Bare) {
        let a = if bits[1] <= 32 { a as u32 as u64 } else { a as u64 };
        return by_estimate(lowering.core, a, align, bits, nearest) as i128;
    }
    in_width!(lowering.width, by_bits(lowering, a, nearest))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_estimate_is_as_near_as_is_claimed() {
        for top in 1 << 18..1 << 20 {
            for x in [top << 12, top << 12 | 0xfff] {
                let ((inverse, root), exact) = (coarse(x), (f64::from(x) / 2f64.powi(32)).sqrt());
                assert!((f64::from(inverse) / 32768.0 * exact - 1.0).abs() < 2f64.powi(-14), "{x}");
                assert!((f64::from(root) - exact * 65536.0).abs() < 7.0, "{x}");
                let long = long_estimate(Core::Wide, [x, 0], 41);
                for (bits, root) in [(23, estimate([x, 0], 23).into()), (31, estimate([x, 0], 31).into()), (41, long)] {
                    let short = exact * 2f64.powi(bits) - root as f64;
                    assert!(-0.5 < short && short < 1.5, "{x}");
                }
            }
        }
    }
}
