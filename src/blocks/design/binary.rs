//! A gain or a rate as a short binary fraction.

use super::quantise::{nominal, raw};
use crate::arith::real::{Real, pow2};
use crate::arith::span::Span;
use crate::blocks::sheet::{exponent, values};

/// The number `raw / 2^p`.
#[derive(Clone, Copy)]
pub struct Binary {
    pub raw: i128,
    pub p: i32,
}

impl Binary {
    /// A value to 17 significant bits, so within 2^-17 of itself.
    pub const fn near(value: Real) -> Self {
        let p = 17 - exponent(nominal(value));
        Self { raw: raw(nominal(value), p), p }.reduced()
    }

    /// A positive value to 17 significant bits, rounded down.
    pub const fn at_most(value: Real) -> Self {
        let p = 17 - exponent(nominal(value));
        Self { raw: (nominal(value) * pow2(p)) as i128, p }.reduced()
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
