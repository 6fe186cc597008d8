//! A format as a value.

use super::int_interval::IntInterval;
pub use super::mode::Rounding;

/// A format chosen at run time: what [`Word`](crate::Word) and [`Wide`](crate::Wide) are as types.
///
/// ```
/// use surefix::{prelude::*, Layout};
///
/// assert_eq!(Layout::word(3, 12), Layout::of::<Word<U3, U12>>());
/// assert_eq!(Layout::word(3, 12).to_string(), "Word<U3, U12>");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Layout {
    pub(crate) q: u32,
    pub(crate) p: u32,
    pub(crate) rounding: Rounding,
    pub(crate) wide: bool,
}

impl Layout {
    /// A sign, `integer_bits` and `fraction_bits`, rounding to nearest.
    pub const fn word(integer_bits: u32, fraction_bits: u32) -> Self {
        Self { q: integer_bits, p: fraction_bits, rounding: Rounding::Nearest, wide: false }
    }

    /// The same widths with another rounding mode.
    #[must_use]
    pub const fn with_rounding(self, rounding: Rounding) -> Self {
        Self { rounding, ..self }
    }

    /// The integer bits, q. The sign is not counted.
    pub const fn integer_bits(self) -> u32 {
        self.q
    }

    /// The fraction bits, p.
    pub const fn fraction_bits(self) -> u32 {
        self.p
    }

    /// The rounding mode.
    pub const fn rounding(self) -> Rounding {
        self.rounding
    }

    /// The widest exact format with `p` fraction bits: an accumulator.
    pub(crate) const fn accumulator(p: u32) -> Self {
        Self { q: 127u32.saturating_sub(p), p, rounding: Rounding::Nearest, wide: true }
    }

    /// All the bits, with the sign.
    pub(crate) const fn bits(self) -> u32 {
        self.q.saturating_add(self.p).saturating_add(1)
    }

    /// The raw values that the format holds, as far as an `i128` does.
    pub(crate) const fn span(self) -> IntInterval {
        let hi = i128::MAX >> 128u32.saturating_sub(self.bits());
        IntInterval { lo: !hi, hi }
    }

    pub(crate) const fn same(self, other: Self) -> bool {
        self.q == other.q && self.p == other.p && self.rounding as u8 == other.rounding as u8 && self.wide == other.wide
    }
}

impl core::fmt::Display for Layout {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.pad(super::text::Text::new().layout(*self).as_str())
    }
}
