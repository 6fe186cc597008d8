//! Division by a constant.

use super::product::Factors;
use super::target::Core;

/// A constant divisor, as a multiplication and a shift.
///
/// With 0 <= n < 2^N, d <= 2^L and m = ceil(2^(N + L) / d), floor(n / d) = (n m) >> (N + L): the
/// product exceeds n / d by less than 2^-L <= 1 / d, which cannot reach the next integer
/// (Granlund and Montgomery, 1994).
#[derive(Clone, Copy, Debug)]
pub struct Divisor {
    pub(super) magnitude: i128,
    pub(super) negative: bool,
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

    /// Whether the product takes more than 64 bits.
    pub const fn is_long(&self) -> bool {
        self.product > 64 && self.magic > 1
    }

    #[inline(always)]
    pub(super) const fn floor(&self, core: Core, n: u128) -> u128 {
        match self.product {
            0..=32 => (n as u32).wrapping_mul(self.magic as u32).unbounded_shr(self.shift) as u128,
            33..=64 => {
                (Factors::Long.times(core, n as i64, self.magic as i64) as u64).unbounded_shr(self.shift) as u128
            }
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
