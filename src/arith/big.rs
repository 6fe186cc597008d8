//! The few operations on long unsigned integers that exact decimal conversion needs.
//!
//! The length varies, so that a short number costs the const evaluator a few limbs only.

const LIMBS: usize = 16;

/// An unsigned integer of up to 1024 bits. Limbs from `len` on are zero.
#[derive(Clone, Copy)]
pub struct Big {
    limbs: [u64; LIMBS],
    len: usize,
}

impl Big {
    pub const fn new(value: u128) -> Self {
        let mut limbs = [0; LIMBS];
        limbs[0] = value as u64;
        limbs[1] = (value >> 64) as u64;
        let len = if limbs[1] != 0 { 2 } else { (value != 0) as usize };
        Self { limbs, len }
    }

    pub const fn is_zero(&self) -> bool {
        self.len == 0
    }

    /// `self = self * factor + addend`, for a nonzero factor. False if that does not fit.
    #[must_use]
    pub const fn mul_add(&mut self, factor: u64, addend: u64) -> bool {
        let (mut carry, mut i) = (addend as u128, 0);
        while i < self.len {
            // (2^64 - 1)^2 + 2^64 - 1 < 2^128
            carry += self.limbs[i] as u128 * factor as u128;
            self.limbs[i] = carry as u64;
            carry >>= 64;
            i += 1;
        }
        if carry != 0 {
            if self.len == LIMBS {
                return false;
            }
            self.limbs[self.len] = carry as u64;
            self.len += 1;
        }
        true
    }

    /// `self = self / divisor`, rounded down. Returns the remainder.
    pub const fn divide(&mut self, divisor: u64) -> u64 {
        let (mut rest, mut i) = (0u128, self.len);
        while i > 0 {
            i -= 1;
            let part = rest << 64 | self.limbs[i] as u128;
            self.limbs[i] = (part / divisor as u128) as u64;
            rest = part % divisor as u128;
        }
        if self.len > 0 && self.limbs[self.len - 1] == 0 {
            self.len -= 1;
        }
        rest as u64
    }

    /// `self = self * base^power`, for base 2 or 10. False if that does not fit.
    #[must_use]
    pub const fn scale_up(&mut self, base: u64, mut power: u32) -> bool {
        while power > 0 && self.len > 0 {
            if !self.mul_add(next_factor(base, &mut power), 0) {
                return false;
            }
        }
        true
    }

    /// `self = self / base^power`, rounded down, for base 2 or 10. True if anything was lost.
    pub const fn scale_down(&mut self, base: u64, mut power: u32) -> bool {
        // floor(floor(n / a) / b) = floor(n / (a b))
        let mut lost = false;
        while power > 0 && self.len > 0 {
            lost |= self.divide(next_factor(base, &mut power)) != 0;
        }
        lost
    }

    /// Reads the number as `whole * 2^64 + fraction`, if `whole` fits.
    pub const fn split(&self) -> Option<(u128, u64)> {
        if self.len > 3 {
            return None;
        }
        Some(((self.limbs[2] as u128) << 64 | self.limbs[1] as u128, self.limbs[0]))
    }
}

/// Takes as much of `base^power` as one limb holds.
const fn next_factor(base: u64, power: &mut u32) -> u64 {
    let most = if base == 2 { 63 } else { 19 };
    let now = if *power < most { *power } else { most };
    *power -= now;
    if base == 2 { 1 << now } else { base.pow(now) }
}
