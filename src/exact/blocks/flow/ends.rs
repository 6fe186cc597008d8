//! Intervals whose ends are exact.

use crate::arith::int_interval::IntInterval;
use crate::exact::fraction::Fraction;
use core::ops::{Add, Mul, Neg, Sub};
use num_bigint::BigInt;

/// `raw / 2^p`, for a `p` of either sign.
pub fn real(raw: impl Into<BigInt>, p: i32) -> Fraction {
    Fraction::integer(raw).scale(-p)
}

/// The numbers from `lo` to `hi`.
#[derive(Clone, Debug)]
pub struct Ends {
    pub lo: Fraction,
    pub hi: Fraction,
}

impl Ends {
    pub fn point(x: Fraction) -> Self {
        Self { lo: x.clone(), hi: x }
    }

    pub fn zero() -> Self {
        Self::point(Fraction::integer(0))
    }

    pub fn one() -> Self {
        Self::point(Fraction::integer(1))
    }

    pub fn around(radius: Fraction) -> Self {
        Self { lo: -&radius, hi: radius }
    }

    /// The values of raw integers with `p` fraction bits.
    pub fn of(span: IntInterval, p: i32) -> Self {
        Self { lo: real(span.lo, p), hi: real(span.hi, p) }
    }

    pub fn is_zero(&self) -> bool {
        self.lo.is_zero() && self.hi.is_zero()
    }

    pub fn is_point(&self) -> bool {
        self.lo == self.hi
    }

    pub fn middle(&self) -> Fraction {
        (&self.lo + &self.hi).scale(-1)
    }

    pub fn reduced(&self) -> Self {
        self.map(Fraction::reduced)
    }

    /// The ends have one sign.
    pub fn reciprocal(&self) -> Self {
        Self { lo: &Fraction::integer(1) / &self.hi, hi: &Fraction::integer(1) / &self.lo }
    }

    /// With its ends moved out to multiples of 2^-bits. That keeps them short, and sums of such quick.
    pub fn outward(&self, bits: u32) -> Self {
        Self { lo: Fraction::dyadic(self.lo.floor(bits), bits), hi: Fraction::dyadic(-(-&self.hi).floor(bits), bits) }
    }

    pub fn magnitude(&self) -> Fraction {
        self.lo.abs().max(self.hi.abs())
    }

    pub fn hull(&self, other: &Self) -> Self {
        Self { lo: (&self.lo).min(&other.lo).clone(), hi: (&self.hi).max(&other.hi).clone() }
    }

    /// The differences of two of its numbers.
    pub fn spread(&self) -> Self {
        Self::around(&self.hi - &self.lo)
    }

    pub fn with_zero(&self) -> Self {
        self.hull(&Self::zero())
    }

    pub fn within(&self, outer: &Self) -> bool {
        outer.lo <= self.lo && self.hi <= outer.hi
    }

    /// The least and the greatest multiple of 2^-p between the ends.
    pub fn on_grid(&self, p: i32) -> Self {
        Self { lo: real(-(-&self.lo).scale(p).floor(0), p), hi: real(self.hi.scale(p).floor(0), p) }
    }

    /// The image under a function that never falls.
    pub fn map(&self, rising: impl Fn(&Fraction) -> Fraction) -> Self {
        Self { lo: rising(&self.lo), hi: rising(&self.hi) }
    }

    pub fn clamp(&self, limits: &Self) -> Self {
        self.map(|x| x.clamp(&limits.lo, &limits.hi).clone())
    }
}

impl Add for &Ends {
    type Output = Ends;

    fn add(self, other: Self) -> Ends {
        Ends { lo: &self.lo + &other.lo, hi: &self.hi + &other.hi }
    }
}

impl Neg for &Ends {
    type Output = Ends;

    fn neg(self) -> Ends {
        Ends { lo: -&self.hi, hi: -&self.lo }
    }
}

impl Sub for &Ends {
    type Output = Ends;

    fn sub(self, other: Self) -> Ends {
        self + &-other
    }
}

impl Mul<&Fraction> for &Ends {
    type Output = Ends;

    fn mul(self, factor: &Fraction) -> Ends {
        let (a, b) = (&self.lo * factor, &self.hi * factor);
        if factor.is_negative() { Ends { lo: b, hi: a } } else { Ends { lo: a, hi: b } }
    }
}

impl Mul for &Ends {
    type Output = Ends;

    fn mul(self, other: Self) -> Ends {
        (self * &other.lo).hull(&(self * &other.hi))
    }
}
