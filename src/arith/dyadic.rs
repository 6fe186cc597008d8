//! Dyadic rationals, `raw / 2^p`, and the rounding of a coefficient to one.

use super::decimal::Scaled;
use super::int_interval::{IntInterval, shift};
use super::interval::{Interval, pow2};
use super::layout::Rounding;

/// The values of raw integers with `p` fraction bits.
pub const fn values(span: IntInterval, p: i32) -> Interval {
    Interval::of(span, 0).scale(-p)
}

/// The least e with `|x| < 2^e`, within the range that formats need.
pub const fn exponent(x: f64) -> i32 {
    let e = (x.abs().to_bits() >> 52) as i32 - 1022;
    if e < -400 {
        -400
    } else if e > 400 {
        400
    } else {
        e
    }
}

/// `value / by`, which stays a point if `by` is a power of two.
pub const fn over(value: Interval, by: Interval) -> Interval {
    let power = by.lo == by.hi && by.lo.to_bits() << 12 == 0;
    if power { Interval::point(value.lo / by.lo).hull(Interval::point(value.hi / by.lo)) } else { value.div(by) }
}

/// The float of 48 significant bits nearest to a coefficient. A number that has no more is itself,
/// whichever way its enclosure was rounded.
pub const fn nominal(value: Interval) -> f64 {
    f64::from_bits((value.middle().to_bits() + 16) & !31)
}

/// The same, but no larger in magnitude than the coefficient.
pub const fn truncated(value: Interval) -> f64 {
    f64::from_bits(value.lo.max(value.hi.min(0.0)).to_bits() & !31)
}

/// `x * 2^p` as an integer, rounded as every constant is. It saturates.
pub const fn raw(x: f64, p: i32) -> i128 {
    let scaled = x * pow2(p / 2) * pow2(p - p / 2);
    if let Some(split) = Scaled::of_float(scaled, 0)
        && let Some(raw) = split.round_constant()
    {
        return raw;
    }
    scaled as i128
}

/// The number `raw / 2^p`.
#[derive(Clone, Copy)]
pub struct Dyadic {
    pub raw: i128,
    pub p: i32,
}

impl Dyadic {
    /// The fraction bits that give a number 17 significant ones. [`exponent`] would stop short
    /// of a product of two keys, which may be as small as 1e-200.
    const fn places(x: f64) -> i32 {
        if x == 0.0 { 0 } else { 17 + 1022 - (x.abs().to_bits() >> 52) as i32 }
    }

    /// A value to 17 significant bits, so within 2^-17 of itself.
    pub const fn near(value: Interval) -> Self {
        let p = Self::places(nominal(value));
        Self { raw: raw(nominal(value), p), p }.reduced()
    }

    /// A positive value to 17 significant bits, rounded down.
    pub const fn at_most(value: Interval) -> Self {
        let p = Self::places(nominal(value));
        Self { raw: (nominal(value) * pow2(p)) as i128, p }.reduced()
    }

    /// The integer of a positive number with `p >= self.p` fraction bits, or the largest there is.
    pub const fn saturated(self, p: i32) -> i128 {
        match shift(self.raw, p - self.p, Rounding::Floor) {
            Some(raw) => raw,
            None => i128::MAX,
        }
    }

    /// With as few fraction bits as it needs.
    pub const fn reduced(self) -> Self {
        let zeros = self.raw.trailing_zeros() as i32;
        if self.raw == 0 { Self { raw: 0, p: 0 } } else { Self { raw: self.raw >> zeros, p: self.p - zeros } }
    }

    pub const fn value(self) -> Interval {
        values(IntInterval::point(self.raw), self.p)
    }
}
