//! Enclosures of the elementary functions, from their Taylor series in big integers.
//!
//! A series has under 200 terms, each of which loses a few units of 2^-BITS, and no later step
//! magnifies that by more than 2^16. So 2^-SURE is a safe radius.

use super::enclosure::Enclosure::{self, Between, Point};
use super::fraction::Fraction;
use crate::ops::elementary::Elementary;
use core::cell::OnceCell;
use num_bigint::BigInt;
use num_traits::{Signed, Zero};

const BITS: u32 = 160;
const SURE: u32 = 128;
/// π has enough bits to reduce any argument that a format holds.
const PI_BITS: u32 = 320;

fn near(sum: BigInt) -> Enclosure {
    Enclosure::around(&Fraction::dyadic(sum, BITS), &Fraction::dyadic(1, SURE))
}

/// x - x^3/3 + x^5/5 - ..., for 0 <= x < 1/2 with `bits` fraction bits.
fn arctan_series(x: BigInt, bits: u32) -> BigInt {
    let square = (&x * &x) >> bits;
    let (mut sum, mut power, mut n) = (BigInt::zero(), x, 1u32);
    while !power.is_zero() {
        sum += if n % 4 == 1 { &power / n } else { -(&power / n) };
        (power, n) = ((power * &square) >> bits, n + 2);
    }
    sum
}

/// Holds π once it is needed.
#[derive(Default)]
pub struct Series(OnceCell<Fraction>);

impl Series {
    /// Machin's formula, within 2^-300.
    fn pi_nearly(&self) -> &Fraction {
        let arccot = |n: u8| arctan_series((BigInt::from(1) << PI_BITS) / n, PI_BITS);
        self.0.get_or_init(|| Fraction::dyadic(16 * arccot(5) - 4 * arccot(239), PI_BITS))
    }

    /// A function's value, or `None` where it has none that a format could hold.
    pub fn apply(&self, function: Elementary, x: &[&Enclosure]) -> Option<Enclosure> {
        Some(match function {
            Elementary::Sin => self.wave(x[0], false, false),
            Elementary::Cos => self.wave(x[0], false, true),
            Elementary::SinPi => self.wave(x[0], true, false),
            Elementary::CosPi => self.wave(x[0], true, true),
            Elementary::Exp => exp(x[0])?,
            Elementary::Ln => ln(x[0])?,
            Elementary::Atan2 => self.atan2(x[0], x[1]),
        })
    }

    pub fn pi(&self) -> Enclosure {
        Enclosure::around(self.pi_nearly(), &Fraction::dyadic(1, 300))
    }

    /// The sine, or the cosine, of radians or of half turns.
    fn wave(&self, x: &Enclosure, angle: bool, cosine: bool) -> Enclosure {
        let half_turns = if angle { x.lo().clone() } else { x.lo() / self.pi_nearly() };
        let half_turns = &half_turns + &Fraction::dyadic(u8::from(cosine), 1);
        let whole = half_turns.floor(0);
        let radians = (&(&half_turns - &Fraction::integer(whole.clone())) * self.pi_nearly()).floor(BITS);
        let square = (&radians * &radians) >> BITS;
        let (mut sum, mut term, mut n) = (BigInt::zero(), radians, 1u32);
        while !term.is_zero() {
            sum += &term;
            (term, n) = (-((term * &square) >> BITS) / ((n + 1) * (n + 2)), n + 2);
        }
        // The slope is below 4 in either unit.
        let radius = &(x.hi() - x.lo()).scale(2) + &Fraction::dyadic(1, SURE);
        Enclosure::around(&Fraction::dyadic(if whole.bit(0) { -sum } else { sum }, BITS), &radius)
    }

    /// The angle of the point (x, y) in (-π, π]; 0 at the origin.
    fn atan2(&self, y: &Enclosure, x: &Enclosure) -> Enclosure {
        if y.lo().is_negative() && y.has_zero() && (x.lo().is_negative() || x.has_zero()) {
            return Between(-self.pi().hi(), self.pi().hi().clone());
        }
        y.map(|y| x.map(|x| self.angle(y, x)))
    }

    fn angle(&self, y: &Fraction, x: &Fraction) -> Enclosure {
        if y.is_zero() && !x.is_negative() {
            return Point(y.clone());
        }
        let (pi, steep, one) = (self.pi_nearly().floor(BITS), y.abs() > x.abs(), BigInt::from(1) << BITS);
        let mut t = if steep { x / y } else { y / x }.abs().floor(BITS);
        // tan(a / 2) = tan a / (1 + sqrt(1 + tan^2 a)), three times
        for _ in 0..3 {
            t = (&t << BITS) / (&one + (&one * &one + &t * &t).sqrt());
        }
        let mut angle = arctan_series(t, BITS) << 3u8;
        if steep {
            angle = (&pi >> 1u8) - angle;
        }
        if x.is_negative() {
            angle = pi - angle;
        }
        near(if y.is_negative() { -angle } else { angle })
    }
}

/// `None` above e^128, which no format holds.
fn exp(x: &Enclosure) -> Option<Enclosure> {
    let limit = Fraction::integer(128);
    let at = |x: &Fraction| {
        if x.abs() > limit {
            return near(BigInt::zero());
        }
        // e^|x| = (e^(|x| / 2^10))^(2^10), which is at least 1, so the error is a relative one.
        let small = x.abs().floor(BITS - 10);
        let (mut sum, mut term, mut n) = (BigInt::zero(), BigInt::from(1) << BITS, 1u32);
        while term.is_positive() {
            sum += &term;
            (term, n) = (((term * &small) >> BITS) / n, n + 1);
        }
        let power = Fraction::dyadic((0..10).fold(sum, |power, _| (&power * &power) >> BITS), BITS);
        let value = if x.is_negative() { &Fraction::integer(1) / &power } else { power };
        Enclosure::around(&value, &value.scale(-(SURE as i32)))
    };
    (*x.hi() <= limit).then(|| x.map(at))
}

/// 2 (t + t^3/3 + t^5/5 + ...) = ln((1 + t) / (1 - t)), for 0 <= t <= 1/3.
fn artanh_series(t: &Fraction) -> BigInt {
    let (mut sum, mut power, mut n) = (BigInt::zero(), t.floor(BITS), 1u32);
    let square = (&power * &power) >> BITS;
    while !power.is_zero() {
        sum += &power / n;
        (power, n) = ((power * &square) >> BITS, n + 2);
    }
    sum << 1u8
}

/// `None` unless the argument is positive.
fn ln(x: &Enclosure) -> Option<Enclosure> {
    let one = Fraction::integer(1);
    let at = |x: &Fraction| {
        // x = m 2^n, with m in (1/2, 2) and then in [1, 2).
        let n = x.0.numer().bits() as i32 - x.0.denom().bits() as i32;
        let n = n - i32::from(x.scale(-n) < one);
        let m = x.scale(-n);
        near(artanh_series(&(&(&m - &one) / &(&m + &one))) + n * artanh_series(&(&one / &Fraction::integer(3))))
    };
    (!x.has_zero() && !x.lo().is_negative()).then(|| x.map(at))
}

/// The root of a negative number is zero. The root of a rational square is exact.
pub fn sqrt(x: &Enclosure) -> Enclosure {
    x.map(|x| {
        if x.is_negative() {
            return Point(Fraction::integer(0));
        }
        // sqrt(n / d) = sqrt(n d) / d
        let radicand = (x.0.numer() * x.0.denom()) << (2 * BITS);
        let (root, unit) = (radicand.sqrt(), Fraction::integer(x.0.denom() << BITS));
        let below = &Fraction::integer(root.clone()) / &unit;
        if &root * &root == radicand { Point(below) } else { Between(below, &Fraction::integer(root + 1) / &unit) }
    })
}
