//! Fixed-point numbers with 300 fraction bits, for the few sums that cancel more digits than a float has.

use super::big::Big;
use super::decimal::Decimal;
use super::int_interval::IntInterval;
use super::interval::{Interval, pow2};

/// The bits of a digit.
const BITS: i32 = 60;
const BASE: i128 = 1 << BITS;
const MASK: i128 = BASE - 1;

/// The sum of `digits[i] / 2^(60 i)`. The first is within ±2^60, and the others are in `0..2^60`.
#[derive(Clone, Copy)]
pub struct Extended([i128; 6]);

impl Extended {
    pub const ZERO: Self = Self([0; 6]);
    pub const ONE: Self = Self([1, 0, 0, 0, 0, 0]);
    /// Bounds the error of a product, and of a decimal that is read.
    pub const ROUNDING: f64 = pow2(3 - 5 * BITS);
    /// A result that is truly below this, in magnitude, does not saturate.
    pub const LARGE: f64 = pow2(BITS - 1);
    /// The fraction bits of [`leading`](Self::leading).
    pub const LEADING: i32 = 2 * BITS;

    /// Carries columns that are below 2^126. It saturates.
    const fn carried([c0, c1, c2, c3, c4, c5]: [i128; 6]) -> Self {
        let c4 = c4 + (c5 >> BITS);
        let c3 = c3 + (c4 >> BITS);
        let c2 = c2 + (c3 >> BITS);
        let c1 = c1 + (c2 >> BITS);
        let c0 = match c0 + (c1 >> BITS) {
            BASE.. => BASE,
            c0 if c0 < -BASE => -BASE,
            c0 => c0,
        };
        Self([c0, c1 & MASK, c2 & MASK, c3 & MASK, c4 & MASK, c5 & MASK])
    }

    /// `value * 2^shift`, unless that is too large.
    pub const fn of_decimal(value: Decimal, shift: i32) -> Option<Self> {
        let (mut big, p) = (Big::new(value.digits.unsigned_abs()), 5 * BITS + shift);
        if (p > 0 && !big.scale_up(2, p as u32)) || (value.exp > 0 && !big.scale_up(10, value.exp as u32)) {
            return None;
        }
        // floor(floor(n / a) / b) = floor(n / (a b)), so less than one last bit is lost in all.
        big.scale_down(2, if p < 0 { p.unsigned_abs() } else { 0 });
        big.scale_down(10, if value.exp < 0 { value.exp.unsigned_abs() } else { 0 });
        big.divide(value.over);
        let (mut digits, mut i) = ([0; 6], 6);
        while i > 0 {
            i -= 1;
            digits[i] = big.divide(BASE as u64) as i128 * value.digits.signum();
        }
        if big.is_zero() && digits[0].abs() < BASE / 2 { Some(Self::carried(digits)) } else { None }
    }

    /// A number near a float. It saturates, and takes a NaN as zero.
    pub const fn near(x: f64) -> Self {
        let (mut rest, mut digits, mut i) = (x, [0; 6], 0);
        while i < 6 {
            digits[i] = rest as i64 as i128;
            (rest, i) = ((rest - digits[i] as f64) * BASE as f64, i + 1);
        }
        Self::carried(digits)
    }

    /// A float that is within 2^-50 of it, for each unit of its size.
    pub const fn float(self) -> f64 {
        const UNIT: f64 = pow2(-BITS);
        // The digits of a magnitude have one sign, so nothing cancels.
        let (Self([a, b, c, d, e, f]), sign) = if self.0[0] < 0 { (self.neg(), -1.0) } else { (self, 1.0) };
        let low = d as f64 + UNIT * (e as f64 + UNIT * f as f64);
        sign * (a as f64 + UNIT * (b as f64 + UNIT * (c as f64 + UNIT * low)))
    }

    /// The integers on each side of it, with [`LEADING`](Self::LEADING) fraction bits. `None` past ±32.
    pub const fn leading(self) -> Option<IntInterval> {
        let Self([a @ -32..32, b, c, d, e, f]) = self else { return None };
        let lo = (a * BASE + b) * BASE + c;
        Some(IntInterval { lo, hi: lo + (d | e | f != 0) as i128 })
    }

    /// An enclosure, which is as narrow as floats allow from 2^-60 to 32.
    pub const fn enclosure(self) -> Interval {
        match self.leading() {
            Some(span) => Interval::of(span, Self::LEADING as u32),
            None => Interval::ALL,
        }
    }

    #[cfg(test)]
    pub const fn digits(self) -> [i128; 6] {
        self.0
    }

    pub const fn neg(self) -> Self {
        let Self([a, b, c, d, e, f]) = self;
        Self::carried([-a, -b, -c, -d, -e, -f])
    }

    pub const fn add(self, other: Self) -> Self {
        let (Self([a0, a1, a2, a3, a4, a5]), Self([b0, b1, b2, b3, b4, b5])) = (self, other);
        Self::carried([a0 + b0, a1 + b1, a2 + b2, a3 + b3, a4 + b4, a5 + b5])
    }

    /// `self + a b`. Each product of digits is at most 2^120, so a column is below 2^123.
    ///
    /// Column 7 is left out, which is below 4 last bits, and so are the far smaller ones after it. Column 6 loses
    /// less than one more.
    pub const fn add_product(self, a: Self, b: Self) -> Self {
        let (Self([s0, s1, s2, s3, s4, s5]), Self([a0, a1, a2, a3, a4, a5]), Self([b0, b1, b2, b3, b4, b5])) =
            (self, a, b);
        let c6 = a1 * b5 + a2 * b4 + a3 * b3 + a4 * b2 + a5 * b1;
        Self::carried([
            s0 + a0 * b0,
            s1 + a0 * b1 + a1 * b0,
            s2 + a0 * b2 + a1 * b1 + a2 * b0,
            s3 + a0 * b3 + a1 * b2 + a2 * b1 + a3 * b0,
            s4 + a0 * b4 + a1 * b3 + a2 * b2 + a3 * b1 + a4 * b0,
            s5 + a0 * b5 + a1 * b4 + a2 * b3 + a3 * b2 + a4 * b1 + a5 * b0 + (c6 >> BITS),
        ])
    }

    pub const fn mul(self, other: Self) -> Self {
        Self::ZERO.add_product(self, other)
    }

    /// A number near the quotient, by long division with floats for digits.
    pub const fn over(self, divisor: Self) -> Self {
        let (mut quotient, mut digits) = (Self::ZERO, 7);
        while digits > 0 {
            let rest = self.add_product(quotient, divisor.neg());
            (quotient, digits) = (quotient.add(Self::near(rest.float() / divisor.float())), digits - 1);
        }
        quotient
    }
}
