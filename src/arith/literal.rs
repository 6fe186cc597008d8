//! Reads a number from text at run time. Nothing passes through a float. The macros have their own reader.

use super::big::Big;
use super::decimal::{Decimal, Scaled};
use super::text::Text;

/// Why text is not a number.
pub type Flaw = &'static str;

const EXPECTED: Flaw = "expected a decimal number";

/// `?` for `Result` in a `const fn`.
macro_rules! ok {
    ($result:expr) => {
        match $result {
            Ok(value) => value,
            Err(flaw) => return Err(flaw),
        }
    };
}
pub(crate) use ok;

/// A number as written: `±mantissa * 10^exp`, where the mantissa's point and underscores are
/// to be skipped.
struct Written<'a> {
    negative: bool,
    mantissa: &'a [u8],
    exp: i32,
}

impl Written<'_> {
    const fn decimal(&self) -> Result<Decimal, Flaw> {
        let (mut digits, mut zeros, mut rest) = (0i128, 0, self.mantissa);
        while let [byte, tail @ ..] = rest {
            rest = tail;
            match *byte {
                b'0' => zeros += 1,
                b'1'..=b'9' => {
                    while zeros >= 0 {
                        if digits >= const { 10i128.pow(37) } {
                            return Err("it has more than 38 significant digits");
                        }
                        (digits, zeros) = (digits * 10, zeros - 1);
                    }
                    (digits, zeros) = (digits + (*byte - b'0') as i128, 0);
                }
                _ => {}
            }
        }
        let exp = if digits == 0 { 0 } else { self.exp.saturating_add(zeros) };
        if exp < -9999 || exp > 9999 {
            return Err("its exponent is beyond 9999");
        }
        Ok(Decimal { digits: if self.negative { -digits } else { digits }, exp, over: 1 })
    }

    /// The number times 2^p, however many digits it has.
    fn scaled(&self, over: u64, exp: i32, p: u32) -> Option<Scaled> {
        // A value or a tie on any grid has under 170 significant digits, and under 190 when
        // multiplied by `over`. Later digits count only as "something more".
        let (mut kept, mut count, mut dropped, mut more) = (Big::new(0), 0, 0i32, false);
        for digit in self.mantissa.iter().filter(|byte| byte.is_ascii_digit()).map(|byte| byte - b'0') {
            if count < 200 {
                kept.mul_add(10, digit.into()).then_some(())?;
                count += i32::from(!kept.is_zero());
            } else {
                (dropped, more) = (dropped.saturating_add(1), more || digit != 0);
            }
        }
        kept.mul_add(10, more.into()).then_some(())?;
        let exp = self.exp.saturating_add(dropped - 1).saturating_sub(exp);
        Scaled::of(self.negative, kept, exp, over, p)
    }
}

/// A position in text.
struct Reader<'a> {
    rest: &'a [u8],
}

impl<'a> Reader<'a> {
    const fn new(text: &'a str) -> Self {
        Self { rest: text.as_bytes() }
    }

    const fn take(&mut self, wanted: u8) -> bool {
        match self.rest {
            [byte, tail @ ..] if *byte == wanted => {
                self.rest = tail;
                true
            }
            _ => false,
        }
    }

    /// Skips white space, and then `wanted` if it is next.
    const fn eat(&mut self, wanted: u8) -> bool {
        self.rest = self.rest.trim_ascii_start();
        self.take(wanted)
    }

    const fn at_end(&self) -> bool {
        self.rest.trim_ascii_start().is_empty()
    }

    /// Skips digits and the underscores after the first. Returns how many digits there were.
    const fn digits(&mut self) -> i32 {
        let mut count = 0i32;
        loop {
            match self.rest {
                [b'0'..=b'9', tail @ ..] if count < i32::MAX => (self.rest, count) = (tail, count + 1),
                [b'_', tail @ ..] if count > 0 => self.rest = tail,
                _ => return count,
            }
        }
    }

    const fn sign(&mut self) -> bool {
        let negative = self.eat(b'-');
        if !negative {
            self.take(b'+');
        }
        self.rest = self.rest.trim_ascii_start();
        negative
    }

    const fn written(&mut self) -> Result<Written<'a>, Flaw> {
        let negative = self.sign();
        let start = self.rest;
        let whole = self.digits();
        let places = if self.take(b'.') { self.digits() } else { 0 };
        if whole == 0 && places == 0 {
            return Err(EXPECTED);
        }
        let mantissa = start.split_at(start.len() - self.rest.len()).0;
        let mut exp = 0i32;
        if self.take(b'e') || self.take(b'E') {
            let (down, start) = (self.take(b'-'), self.rest);
            if !down {
                self.take(b'+');
            }
            if self.digits() == 0 {
                return Err("its exponent has no digits");
            }
            let mut i = 0;
            while i < start.len() - self.rest.len() {
                if start[i].is_ascii_digit() {
                    exp = exp.saturating_mul(10).saturating_add((start[i] - b'0') as i32);
                }
                i += 1;
            }
            exp = if down { -exp } else { exp };
        }
        match self.rest {
            [b'.' | b'_' | b'a'..=b'z' | b'A'..=b'Z', ..] => Err("it has a suffix, or is not in base ten"),
            _ => Ok(Written { negative, mantissa, exp: exp.saturating_sub(places) }),
        }
    }

    /// What follows a numerator: a positive divisor, or 1.
    const fn divisor(&mut self) -> Result<Decimal, Flaw> {
        let [b'/', tail @ ..] = self.rest.trim_ascii_start() else {
            return Ok(Decimal::ONE);
        };
        self.rest = tail;
        let divisor = ok!(ok!(self.written()).decimal());
        match divisor.digits {
            0 => Err("it divides by zero"),
            ..0 => Err("the sign of a ratio belongs in front"),
            digits if digits > u64::MAX as i128 => Err("its divisor has more than 19 significant digits"),
            _ => Ok(divisor),
        }
    }
}

/// Reads text that is one decimal number, or a ratio of two.
#[cfg(any(test, feature = "alloc"))]
pub const fn parse(text: &str) -> Result<Decimal, Flaw> {
    let mut reader = Reader::new(text);
    let value = ok!(ok!(reader.written()).decimal());
    let divisor = ok!(reader.divisor());
    if !reader.at_end() {
        return Err("expected one number, not an expression");
    }
    if value.digits == 0 {
        return Ok(value);
    }
    Ok(Decimal { digits: value.digits, exp: value.exp - divisor.exp, over: divisor.digits as u64 })
}

/// Reads one number of any length, times 2^p. `None` if that is too large for an `i128`.
pub fn parse_scaled(text: &str, p: u32) -> Result<Option<Scaled>, Flaw> {
    let mut reader = Reader::new(text);
    let (value, divisor) = (reader.written()?, reader.divisor()?);
    if !reader.at_end() {
        return Err("something follows the number");
    }
    Ok(value.scaled(divisor.digits as u64, divisor.exp, p))
}

/// A well-formed number to about 15 digits, for an error to show.
pub fn approximate(text: &str) -> f64 {
    let mut reader = Reader::new(text);
    let (Ok(value), Ok(divisor)) = (reader.written(), reader.divisor()) else { return f64::NAN };
    let digits = || value.mantissa.iter().filter(|byte| byte.is_ascii_digit()).skip_while(|byte| **byte == b'0');
    let leading = digits().take(30).fold(0i128, |sum, digit| sum * 10 + i128::from(digit - b'0'));
    let exp = i64::from(value.exp) + digits().skip(30).count() as i64 - i64::from(divisor.exp);
    let mut written = Text::new();
    written.decimal(Decimal { digits: leading, exp: exp.clamp(-9999, 9999) as i32, over: 1 });
    let magnitude = written.as_str().parse().unwrap_or(f64::NAN) / divisor.digits as f64;
    if value.negative { -magnitude } else { magnitude }
}
