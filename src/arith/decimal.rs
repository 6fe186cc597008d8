//! Exact decimal numbers, and their place on a binary grid.

use super::big::Big;
use super::int_interval::{IntInterval, some};
use super::interval::{Interval, pow2};
use super::layout::Rounding;

/// The number `digits * 10^exp / over`. `digits` has no trailing zero, and `over` is not zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Decimal {
    pub(crate) digits: i128,
    pub(crate) exp: i32,
    pub(crate) over: u64,
}

impl Decimal {
    pub(crate) const ZERO: Self = Self::integer(0);
    pub(crate) const ONE: Self = Self::integer(1);

    pub(crate) const fn integer(digits: i128) -> Self {
        Self { digits, exp: 0, over: 1 }
    }

    pub(crate) const fn same(self, other: Self) -> bool {
        self.digits == other.digits && self.exp == other.exp && self.over == other.over
    }

    /// The number times 2^p, unless that is too large for an `i128`.
    pub(crate) const fn scaled(self, p: u32) -> Option<Scaled> {
        Scaled::of(self.digits < 0, Big::new(self.digits.unsigned_abs()), self.exp, self.over, p)
    }

    /// An enclosure, a few ulps wide.
    pub(crate) const fn real(self) -> Interval {
        let mut value = Interval::of(IntInterval::point(self.digits), 0);
        let mut left = self.exp.unsigned_abs();
        while left > 0 {
            let now = if left < 22 { left } else { 22 };
            // 10^22 is the last power of ten that is an exact f64.
            let power = Interval::point(10u128.pow(now) as f64);
            value = if self.exp < 0 { value.div(power) } else { value.mul(power) };
            left -= now;
        }
        if self.over == 1 { value } else { value.div(Interval::of(IntInterval::point(self.over as i128), 0)) }
    }
}

/// The numbers that the macros' reader has found, from the digits, exponent and divisor of each.
pub const fn decimals<const N: usize>(parts: [(i128, i32, u64); N]) -> [Decimal; N] {
    let (mut values, mut i) = ([Decimal::ZERO; N], 0);
    while i < N {
        let (digits, exp, over) = parts[i];
        assert!(over != 0, "a number divides by zero");
        (values[i], i) = (Decimal { digits, exp, over }, i + 1);
    }
    values
}

/// A real number split at the binary point: `floor + fraction * 2^-128`.
///
/// The top 64 bits of `fraction` are exact. The last one is set if anything lies below those.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Scaled {
    pub floor: i128,
    pub fraction: u128,
}

impl Scaled {
    /// `±magnitude * 10^exp / over * 2^p`.
    pub const fn of(negative: bool, mut magnitude: Big, exp: i32, over: u64, p: u32) -> Option<Self> {
        if !magnitude.scale_up(2, p.saturating_add(64)) {
            return None;
        }
        if exp > 0 && !magnitude.scale_up(10, exp as u32) {
            return None;
        }
        let mut lost = exp < 0 && magnitude.scale_down(10, exp.unsigned_abs());
        lost |= over != 1 && magnitude.divide(over) != 0;
        let (whole, fraction) = some!(magnitude.split());
        Self::signed(negative, whole, (fraction as u128) << 64 | lost as u128)
    }

    /// A float times 2^p, unless that is too large for an `i128` or is not a number.
    pub const fn of_float(x: f64, p: u32) -> Option<Self> {
        // Scaling up by a power of two is exact, and so is taking off the integer part.
        let magnitude = x.abs() * pow2(p as i32);
        if magnitude.is_nan() || magnitude > pow2(127) {
            return None;
        }
        let whole = magnitude as u128;
        let part = (magnitude - whole as f64) * pow2(64);
        let top = part as u64;
        Self::signed(x < 0.0, whole, (top as u128) << 64 | (part > top as f64) as u128)
    }

    const fn signed(negative: bool, whole: u128, fraction: u128) -> Option<Self> {
        if !negative {
            return Some(Self { floor: some!(0i128.checked_add_unsigned(whole)), fraction });
        }
        let floor = some!((-((fraction != 0) as i128)).checked_sub_unsigned(whole));
        Some(Self { floor, fraction: fraction.wrapping_neg() })
    }

    pub const fn ceil(self) -> Option<i128> {
        self.floor.checked_add((self.fraction != 0) as i128)
    }

    pub const fn round(self, mode: Rounding) -> Option<i128> {
        self.floor.checked_add(mode.rounds_up(self.floor, self.fraction) as i128)
    }

    /// Rounds as a constant or a coefficient does in every mode: to nearest, with ties away from zero, so
    /// that its sign does not change its magnitude.
    pub const fn round_constant(self) -> Option<i128> {
        self.round(if self.floor < 0 && self.fraction == 1 << 127 { Rounding::Floor } else { Rounding::Nearest })
    }

    /// Encloses `raw` minus this number, where `raw` is its floor or its ceiling.
    pub const fn distance(self, raw: i128) -> Interval {
        let top = (self.fraction >> 64) as i128;
        let fraction = IntInterval { lo: top, hi: top + (self.fraction as u64 != 0) as i128 };
        let whole = ((raw != self.floor) as i128) << 64;
        Interval::of(IntInterval { lo: whole - fraction.hi, hi: whole - fraction.lo }, 64)
    }
}
