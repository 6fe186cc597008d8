//! A gain or a rate as a short binary fraction.

use super::quantise::{nominal, raw};
use crate::arith::layout::Rounding;
use crate::arith::real::{Real, pow2};
use crate::arith::span::{Span, shift};
use crate::blocks::sheet::values;

/// The number `raw / 2^p`.
#[derive(Clone, Copy)]
pub struct Binary {
    pub raw: i128,
    pub p: i32,
}

impl Binary {
    /// The fraction bits that give a number 17 significant ones. `sheet::exponent` would stop short
    /// of a product of two keys, which may be as small as 1e-200.
    const fn places(x: f64) -> i32 {
        if x == 0.0 { 0 } else { 17 + 1022 - (x.abs().to_bits() >> 52) as i32 }
    }

    /// A value to 17 significant bits, so within 2^-17 of itself.
    pub const fn near(value: Real) -> Self {
        let p = Self::places(nominal(value));
        Self { raw: raw(nominal(value), p), p }.reduced()
    }

    /// A positive value to 17 significant bits, rounded down.
    pub const fn at_most(value: Real) -> Self {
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

    pub const fn value(self) -> Real {
        values(Span::point(self.raw), self.p)
    }
}
