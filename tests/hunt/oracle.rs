//! What a number's text means, found by splitting it. It shares nothing with the library's reader.

use num_bigint::BigInt;
use num_rational::BigRational as Q;
use num_traits::{Signed, Zero};
use surefix::Rounding;

/// `digits * 10^exp`, where `digits` has no trailing zero.
pub struct Decimal {
    digits: BigInt,
    exp: i128,
}

/// A decimal over a positive one.
pub struct Number(Decimal, Decimal);

/// Digits, with underscores anywhere but in front.
fn digits(text: &str) -> Option<String> {
    let plain = text.replace('_', "");
    (!text.starts_with('_') && plain.bytes().all(|byte| byte.is_ascii_digit())).then_some(plain)
}

fn signed(text: &str) -> (i128, &str) {
    text.strip_prefix('-').map_or((1, text.strip_prefix('+').unwrap_or(text)), |rest| (-1, rest))
}

fn decimal(text: &str) -> Option<Decimal> {
    let (sign, text) = signed(text.trim_ascii());
    let text = text.trim_ascii_start();
    let (mantissa, exp) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, places) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let (all, (direction, exp)) = (digits(whole)? + &digits(places)?, signed(exp));
    let exp: BigInt = digits(exp)?.parse().ok()?;
    let (exp, kept) = (i64::try_from(exp).unwrap_or(i64::MAX), all.trim_end_matches('0'));
    let exp = direction * i128::from(exp) + (all.len() - kept.len()) as i128 - digits(places)?.len() as i128;
    let digits = format!("0{kept}").parse::<BigInt>().ok()? * sign;
    (!all.is_empty()).then_some(Decimal { exp: if digits.is_zero() { 0 } else { exp }, digits })
}

impl Decimal {
    fn fits_a_literal(&self) -> bool {
        self.digits.magnitude().to_string().len() <= 38 && self.exp.abs() <= 9999
    }
}

impl Number {
    /// `None` if the text is malformed.
    pub fn read(text: &str) -> Option<Self> {
        let (top, bottom) = text.split_once('/').unwrap_or((text, "1"));
        let (top, bottom) = (decimal(top)?, decimal(bottom)?);
        let allowed = bottom.fits_a_literal() && u64::try_from(&bottom.digits).is_ok_and(|over| over > 0);
        allowed.then_some(Self(top, bottom))
    }

    /// `FromStr` takes any number of digits, but `k!` does not.
    pub fn fits_a_literal(&self) -> bool {
        self.0.fits_a_literal()
    }

    /// The number times 2^p. No text here has 1,000 digits, so a greater exponent acts as that.
    pub fn scaled(&self, p: u32) -> Q {
        let power = Q::from_integer(10.into()).pow((self.0.exp - self.1.exp).clamp(-1000, 1000) as i32);
        Q::new(&self.0.digits << p, self.1.digits.clone()) * power
    }
}

pub fn round(x: &Q, mode: Rounding) -> BigInt {
    let up = (x + Q::new(1.into(), 2.into())).floor();
    let is_tie = (&up - x).abs() == Q::new(1.into(), 2.into());
    match mode {
        Rounding::Floor => x.floor().to_integer(),
        Rounding::TowardZero => x.trunc().to_integer(),
        Rounding::NearestEven if is_tie && up.to_integer().bit(0) => up.to_integer() - 1,
        _ => up.to_integer(),
    }
}
