//! The errors of the checked ways in.

use crate::arith::int_interval::IntInterval;
use crate::arith::text::Text;
use core::fmt;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Given {
    Raw(i128),
    Integer(i128),
    Float(f64),
}

/// A value outside the range of its type. It prints the value and the range.
///
/// ```
/// use surefix::prelude::*;
///
/// let error = Fix::<Word<U3, U12>, range!(-2, 2)>::try_from_f64(2.5).unwrap_err();
/// assert_eq!(error.to_string(), "2.5 is outside the range [-2, 2]");
/// assert_eq!((error.value(), error.range()), (2.5, (-2.0, 2.0)));
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RangeError {
    pub(crate) given: Given,
    pub(crate) span: IntInterval,
    pub(crate) p: u32,
    pub(crate) element: Option<usize>,
}

impl RangeError {
    /// The value that was refused, as the nearest `f64`.
    pub fn value(&self) -> f64 {
        match self.given {
            Given::Raw(raw) => to_f64(raw, self.p),
            Given::Integer(value) => value as f64,
            Given::Float(value) => value,
        }
    }

    /// The least and greatest values that are allowed, as the nearest `f64`s.
    pub fn range(&self) -> (f64, f64) {
        (to_f64(self.span.lo, self.p), to_f64(self.span.hi, self.p))
    }

    /// For a vector or a matrix, the index of the element that was refused, counting row by row.
    pub fn element(&self) -> Option<usize> {
        self.element
    }

    pub(crate) fn at(self, element: usize) -> Self {
        Self { element: Some(element), ..self }
    }
}

/// A raw value as the nearest `f64`.
pub(crate) const fn to_f64(raw: i128, p: u32) -> f64 {
    raw as f64 * crate::arith::interval::pow2(-(p as i32))
}

impl fmt::Display for RangeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(element) = self.element {
            write!(f, "element {element}: ")?;
        }
        match self.given {
            Given::Raw(raw) => write!(f, "{} (raw {raw})", Text::new().fixed(raw, self.p).as_str())?,
            Given::Integer(value) => write!(f, "{value}")?,
            Given::Float(value) => write!(f, "{value:?}")?,
        }
        write!(f, " is outside the range {}", Text::new().span(self.span, self.p).as_str())
    }
}

impl core::error::Error for RangeError {}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Cause {
    Malformed(&'static str),
    Range(RangeError),
    /// The fraction bits of the format.
    Vanishes(u32),
}

/// Text that is not a value of the type.
///
/// ```
/// use surefix::prelude::*;
///
/// let error = "1,5".parse::<Fix<Word<U3, U12>>>().unwrap_err();
/// assert_eq!(error.to_string(), "not a number: something follows the number");
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ParseError(pub(crate) Cause);

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Cause::Malformed(flaw) => write!(f, "not a number: {flaw}"),
            Cause::Range(error) => error.fmt(f),
            Cause::Vanishes(p) => {
                write!(
                    f,
                    "the number is not zero but rounds to zero: the smallest step is {}",
                    Text::new().fixed(1, p).as_str()
                )
            }
        }
    }
}

impl core::error::Error for ParseError {}
