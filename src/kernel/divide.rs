//! Correctly rounded quotients and square roots.

// The same source serves every lane, so in one of them each cast is to its own type.
#![allow(clippy::unnecessary_cast)]

use super::{Kind, Lane, Plan, in_lane, lanes};
use crate::arith::layout::Rounding;

/// A constant divisor, as a multiplication and a shift.
///
/// With 0 <= n < 2^N, d <= 2^L and m = ceil(2^(N + L) / d), floor(n / d) = (n m) >> (N + L): the
/// product exceeds n / d by less than 2^-L <= 1 / d, which cannot reach the next integer
/// (Granlund and Montgomery, 1994).
#[derive(Clone, Copy, Debug)]
pub struct Divisor {
    magnitude: i128,
    negative: bool,
    magic: u128,
    shift: u32,
    /// The bits of n m.
    product: u32,
}

impl Divisor {
    /// For a nonzero divisor, and numerators with at most `bits` bits, where `bits <= 127`.
    pub const fn new(divisor: i128, bits: u32) -> Self {
        let d = divisor.unsigned_abs();
        let log = 128u32.wrapping_sub(d.wrapping_sub(1).leading_zeros());
        let mut this = Self { magnitude: d as i128, negative: divisor < 0, magic: 1, shift: log, product: bits };
        if !d.is_power_of_two() {
            this.shift = bits.wrapping_add(log);
            this.product = bits.wrapping_mul(2).wrapping_add(1);
            // Long division of 2^shift. The quotient is below 2^(bits + 1), and rest < d < 2^127.
            let (mut quotient, mut rest, mut left) = (0u128, 1u128, this.shift);
            while left > 0 {
                let fits = rest << 1 >= d;
                rest = (rest << 1).wrapping_sub(if fits { d } else { 0 });
                (quotient, left) = (quotient << 1 | fits as u128, left.wrapping_sub(1));
            }
            this.magic = quotient.wrapping_add(1);
        }
        this
    }

    #[inline(always)]
    const fn floor(&self, n: u128) -> u128 {
        match self.product {
            0..=32 => (n as u32).wrapping_mul(self.magic as u32).unbounded_shr(self.shift) as u128,
            33..=64 => (n as u64).wrapping_mul(self.magic as u64).unbounded_shr(self.shift) as u128,
            65..=128 => n.wrapping_mul(self.magic).unbounded_shr(self.shift),
            // Here the shift is at least 64, so the lowest 64 bits of the product do not matter.
            _ => {
                const LOW: u128 = u64::MAX as u128;
                let (n1, n0, m1, m0) = (n >> 64, n & LOW, self.magic >> 64, self.magic & LOW);
                let first = n1.wrapping_mul(m0).wrapping_add(n0.wrapping_mul(m0) >> 64);
                let second = n0.wrapping_mul(m1).wrapping_add(first & LOW);
                let high = n1.wrapping_mul(m1).wrapping_add(first >> 64).wrapping_add(second >> 64);
                match self.shift.checked_sub(128) {
                    Some(rest) => high.unbounded_shr(rest),
                    None => high << 128u32.wrapping_sub(self.shift) | (second & LOW) >> self.shift.wrapping_sub(64),
                }
            }
        }
    }
}

lanes! {
    /// The plan's lane holds ±(|n| + |d|), so no negation or offset here can wrap.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn quotient(plan: &Plan, a: i128, b: i128) -> i128 {
        let n = (a as Int).unbounded_shl(plan.align[0]);
        let (negative, d) = match plan.kind {
            Kind::DivBy(divisor) => (divisor.negative, divisor.magnitude as Int),
            _ => (b < 0, (b as Int).unbounded_shl(plan.align[1]).wrapping_abs()),
        };
        let n = if negative { n.wrapping_neg() } else { n };
        let n = n.wrapping_add(match plan.rounding {
            Rounding::Nearest | Rounding::NearestEven => d >> 1,
            Rounding::TowardZero if n < 0 => d.wrapping_sub(1),
            _ => 0,
        });
        // floor(n / d) = !(!n / d) for negative n
        let sign = n >> const { Int::BITS - 1 };
        let unsigned = (n ^ sign) as Uint;
        let floor = sign ^ match plan.kind {
            Kind::DivBy(divisor) => divisor.floor(unsigned as u128) as Int,
            _ => match unsigned.checked_div(d as Uint) {
                Some(quotient) => quotient as Int,
                None => 0, // Not reached: the divisor is proved to be nonzero.
            },
        };
        let tie = matches!(plan.rounding, Rounding::NearestEven) && d & 1 == 0 && floor.wrapping_mul(d) == n;
        (if tie { floor & !1 } else { floor }) as i128
    }

    /// One bit at a time: `rest` is the radicand less the square of the bits found so far.
    #[inline]
    pub const fn root(radicand: i128, nearest: bool) -> i128 {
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
        root.wrapping_add((nearest && rest > root) as Uint) as i128
    }
}

#[inline(always)]
pub const fn quotient(plan: &Plan, a: i128, b: i128) -> i128 {
    in_lane!(plan.lane, quotient(plan, a, b))
}

#[inline(always)]
pub const fn root(plan: &Plan, a: i128) -> i128 {
    let nearest = matches!(plan.rounding, Rounding::Nearest | Rounding::NearestEven);
    in_lane!(plan.lane, root(a.unbounded_shl(plan.align[0]), nearest))
}
