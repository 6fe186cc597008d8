//! Exact decimal numbers.

use super::cursor::{Cursor, Flaw, UNKNOWN};
use std::fmt;

/// The number `digits * 10^exp / over`, as the library's type of this name holds it. Neither integer
/// has a trailing zero, so `0.50` and `5e-1` give one type.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Decimal {
    pub digits: i128,
    pub exp: i32,
    pub over: u64,
}

const TOO_LONG: &str = "it has more than 38 significant digits";

/// What to do about a number that is too long or too large.
pub const SHORTEN: &str = "write it with fewer digits, or change the units";

impl Decimal {
    pub const ZERO: Self = Self { digits: 0, exp: 0, over: 1 };
    pub const ONE: Self = Self { digits: 1, exp: 0, over: 1 };

    fn new(digits: Option<i128>, mut exp: i64, over: Option<i128>) -> Result<Self, &'static str> {
        let (mut digits, mut over) = digits.zip(over).ok_or(TOO_LONG)?;
        if over == 0 {
            return Err("it divides by zero");
        }
        if digits == 0 {
            return Ok(Self::ZERO);
        }
        while digits % 10 == 0 {
            (digits, exp) = (digits / 10, exp + 1);
        }
        while over % 10 == 0 {
            (over, exp) = (over / 10, exp - 1);
        }
        if digits.unsigned_abs() >= 10u128.pow(38) {
            return Err(TOO_LONG);
        }
        let size = u64::try_from(over.unsigned_abs()).or(Err("its divisor has more than 19 significant digits"))?;
        if exp.abs() > 20_000 {
            return Err("its exponent is beyond 9999");
        }
        Ok(Self { digits: digits * over.signum(), exp: exp as i32, over: size })
    }

    pub fn negated(self) -> Self {
        Self { digits: -self.digits, ..self }
    }

    pub fn times(self, other: Self) -> Result<Self, &'static str> {
        let over = i128::from(self.over).checked_mul(other.over.into());
        Self::new(self.digits.checked_mul(other.digits), (self.exp + other.exp).into(), over)
    }

    pub fn divided(self, other: Self) -> Result<Self, &'static str> {
        let over = i128::from(self.over).checked_mul(other.digits);
        Self::new(self.digits.checked_mul(other.over.into()), (self.exp - other.exp).into(), over)
    }

    /// Near enough to decide on a warning.
    pub fn approximate(self) -> f64 {
        self.digits as f64 * 10f64.powi(self.exp) / self.over as f64
    }

    /// Reads digits with a point and an exponent, if there are any digits.
    pub fn read(cursor: &mut Cursor) -> Result<Option<Self>, Flaw> {
        fn digits(cursor: &mut Cursor) -> String {
            let found = cursor.peek().is_some_and(|c| c.is_ascii_digit());
            cursor.take_while(|c| found && (c.is_ascii_digit() || c == '_')).replace('_', "")
        }
        let start = *cursor;
        let whole = digits(cursor);
        let places = if !cursor.rest().starts_with("..") && cursor.eat('.') { digits(cursor) } else { String::new() };
        if whole.is_empty() && places.is_empty() {
            *cursor = start;
            return Ok(None);
        }
        let (mut exp, is_open) = (0i64, cursor.text[..cursor.at].ends_with('.'));
        if cursor.take(&["e", "E"]).is_some() {
            // rustfmt takes NumPy's `1.e-05` for a difference, and makes it `1.e - 05`.
            let spaces = |cursor: &mut Cursor| cursor.take_while(|c| is_open && (c == ' ' || c == UNKNOWN)).len();
            let (_, sign, _, size) = (spaces(cursor), cursor.take(&["-", "+"]), spaces(cursor), digits(cursor));
            if size.is_empty() {
                return Err(start.flaw("its exponent has no digits", "write it as 1.5e-3"));
            }
            exp = i64::from(size.parse().unwrap_or(i32::MAX)) * if sign == Some("-") { -1 } else { 1 };
        }
        let all = format!("0{whole}{places}");
        let significant = all.trim_end_matches('0');
        if significant.is_empty() {
            return Ok(Some(Self::ZERO));
        }
        exp += (all.len() - significant.len()) as i64 - places.len() as i64;
        let value = match exp {
            -9999..=9999 => Self::new(significant.parse().ok(), exp, Some(1)),
            _ => Err("its exponent is beyond 9999"),
        };
        value.map(Some).map_err(|cause| start.flaw(cause, SHORTEN))
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (sign, digits) = (if self.digits < 0 { "-" } else { "" }, self.digits.unsigned_abs().to_string());
        let places = self.exp.unsigned_abs() as usize;
        match self.exp {
            0..=9 => write!(f, "{sign}{digits}{}", "0".repeat(places))?,
            ..0 if places < digits.len() + 7 => {
                let padded = format!("{digits:0>width$}", width = places + 1);
                let (whole, fraction) = padded.split_at(padded.len() - places);
                write!(f, "{sign}{whole}.{fraction}")?;
            }
            exp => write!(f, "{sign}{digits}e{exp}")?,
        }
        if self.over == 1 { Ok(()) } else { write!(f, "/{}", self.over) }
    }
}
