//! Rationals that are not reduced after each operation, since the gcd would take most of the time.

use crate::arith::decimal::Decimal;
use crate::arith::layout::Rounding;
use core::cmp::Ordering;
use core::ops::{Add, Div, Mul, Neg, Sub};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::float::FloatCore;
use num_traits::{Euclid, Signed, ToPrimitive, Zero};

/// The denominator is positive.
#[derive(Clone, Debug)]
pub struct Fraction(pub BigRational);

impl Fraction {
    fn new(numerator: BigInt, denominator: BigInt) -> Self {
        Self(BigRational::new_raw(numerator, denominator))
    }

    pub fn integer(n: impl Into<BigInt>) -> Self {
        Self::dyadic(n, 0)
    }

    /// `raw / 2^p`.
    pub fn dyadic(raw: impl Into<BigInt>, p: u32) -> Self {
        Self::new(raw.into(), BigInt::from(1u8) << p)
    }

    pub fn decimal(value: Decimal) -> Self {
        let power = BigInt::from(10u8).pow(value.exp.unsigned_abs());
        match value.exp {
            ..0 => Self::new(value.digits.into(), power * value.over),
            _ => Self::new(power * value.digits, value.over.into()),
        }
    }

    /// `None` unless the float is finite.
    pub fn float(x: f64) -> Option<Self> {
        if x == 0.0 {
            return Some(Self::integer(0));
        }
        let (mantissa, exp, sign) = FloatCore::integer_decode(x);
        x.is_finite().then(|| Self::integer(i128::from(mantissa) * i128::from(sign)).scale(exp.into()))
    }

    pub fn to_f64(&self) -> f64 {
        self.0.to_f64().unwrap_or(f64::NAN)
    }

    /// Times 2^n.
    pub fn scale(&self, n: i32) -> Self {
        match n {
            ..0 => Self::new(self.0.numer().clone(), self.0.denom() << n.unsigned_abs()),
            _ => Self::new(self.0.numer() << n, self.0.denom().clone()),
        }
    }

    pub fn reduced(&self) -> Self {
        Self(self.0.reduced())
    }

    pub fn is_zero(&self) -> bool {
        self.0.numer().is_zero()
    }

    pub fn is_negative(&self) -> bool {
        self.0.numer().is_negative()
    }

    pub fn abs(&self) -> Self {
        Self::new(self.0.numer().abs(), self.0.denom().clone())
    }

    /// The number times 2^p, rounded to an integer.
    pub fn round(&self, p: u32, mode: Rounding) -> BigInt {
        let (floor, rest) = (self.0.numer() << p).div_rem_euclid(self.0.denom());
        let half = || (&rest << 1u8).cmp(self.0.denom());
        let up = !rest.is_zero()
            && match mode {
                Rounding::Nearest => half().is_ge(),
                Rounding::NearestEven => half().is_gt() || (half().is_eq() && floor.bit(0)),
                Rounding::Floor => false,
                Rounding::TowardZero => self.is_negative(),
            };
        if up { floor + 1u8 } else { floor }
    }

    pub fn floor(&self, p: u32) -> BigInt {
        self.round(p, Rounding::Floor)
    }
}

impl Add for &Fraction {
    type Output = Fraction;

    fn add(self, other: Self) -> Fraction {
        let (a, b) = (&self.0, &other.0);
        if a.denom() == b.denom() {
            return Fraction::new(a.numer() + b.numer(), a.denom().clone());
        }
        Fraction::new(a.numer() * b.denom() + b.numer() * a.denom(), a.denom() * b.denom())
    }
}

impl Neg for &Fraction {
    type Output = Fraction;

    fn neg(self) -> Fraction {
        Fraction::new(-self.0.numer(), self.0.denom().clone())
    }
}

impl Sub for &Fraction {
    type Output = Fraction;

    fn sub(self, other: Self) -> Fraction {
        self + &-other
    }
}

impl Mul for &Fraction {
    type Output = Fraction;

    fn mul(self, other: Self) -> Fraction {
        Fraction::new(self.0.numer() * other.0.numer(), self.0.denom() * other.0.denom())
    }
}

/// The divisor is not zero.
impl Div for &Fraction {
    type Output = Fraction;

    fn div(self, other: Self) -> Fraction {
        let (n, d) = (self.0.numer() * other.0.denom(), self.0.denom() * other.0.numer());
        if d.is_negative() { Fraction::new(-n, -d) } else { Fraction::new(n, d) }
    }
}

impl Ord for Fraction {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.0.numer() * other.0.denom()).cmp(&(other.0.numer() * self.0.denom()))
    }
}

impl PartialOrd for Fraction {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Fraction {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Fraction {}
