//! Exact decimal text, both ways.

use super::bound::Within;
use super::error::{Cause, Given, ParseError};
use super::fix::Fix;
use super::ranges::RangeSpec;
use crate::arith::decimal::Scaled;
use crate::arith::literal;
use crate::arith::text::Text;
use crate::format::Format;
use crate::format::integer::Integer;
use core::fmt;

pub fn write(f: &mut fmt::Formatter<'_>, raw: i128, p: u32) -> fmt::Result {
    let mut text = Text::new();
    match f.precision() {
        None => _ = text.trimmed(raw, p, p),
        Some(places) => {
            // No value has more than 127 decimals, so the rest are zeros.
            text.places(raw, p, places.min(128) as u32);
            (128..places).for_each(|_| _ = text.byte(b'0'));
        }
    }
    f.pad_integral(raw >= 0, "", text.as_str().trim_start_matches('-'))
}

/// Every digit of the value. With a precision, as in `{:.3}`, it is rounded with ties to even.
impl<F: Format, B> fmt::Display for Fix<F, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write(f, self.to_raw().widen(), F::LAYOUT.p)
    }
}

impl<F: Format, B> fmt::Debug for Fix<F, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Reads what [`k!`](crate::k) reads, with any number of digits, and rounds as the format says.
/// A number outside the range is refused, and so is one that is not zero but rounds to zero.
impl<F: Format, R: RangeSpec> core::str::FromStr for Fix<F, Within<R>> {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let p = F::LAYOUT.p;
        let scaled = literal::parse_scaled(text, p).map_err(|flaw| ParseError(Cause::Malformed(flaw)))?;
        let declared =
            |x: &Scaled| R::RANGES.first.ends.is_none_or(|[lo, hi]| (lo.scaled(p)..=hi.scaled(p)).contains(&Some(*x)));
        match scaled.filter(declared).and_then(|scaled| Self::RANGE_CHECK.round(scaled)) {
            Some(0) if scaled != Some(Scaled { floor: 0, fraction: 0 }) => Err(ParseError(Cause::Vanishes(p))),
            Some(raw) => Ok(Self::proved(raw)),
            None => Err(ParseError(Cause::Range(Self::RANGE_CHECK.refuse(Given::Float(literal::approximate(text)))))),
        }
    }
}
