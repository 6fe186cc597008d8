//! Conversions to and from the `fixed` crate. Neither direction rounds.

use crate::arith::int_interval::{IntInterval, shift};
use crate::arith::layout::Rounding;
use crate::arith::text::Text;
use crate::number::error::Given;
use crate::number::fix::TermOf;
use crate::number::term::Term;
use crate::tree::node::Node;
use crate::{Bound, Fix, Format, RangeError, RangeSpec, Within};
use fixed::types::extra::{LeEqU8, LeEqU16, LeEqU32, LeEqU64, LeEqU128};

/// A type of the `fixed` crate.
#[derive(Clone, Copy)]
struct Foreign {
    signed: bool,
    bits: u32,
    p: u32,
}

impl Foreign {
    /// Writes its alias, as in `I16F16`.
    const fn name(self, text: &mut Text) -> &mut Text {
        text.str(if self.signed { "`I" } else { "`U" }).count((self.bits - self.p) as usize);
        text.str("F").count(self.p as usize).str("`")
    }

    /// The integers that it holds when they are multiplied by 2^`by`, as far as an `i128` does.
    const fn room(self, by: u32) -> IntInterval {
        // They have `by` bits fewer. With no bit left, not even a sign, only zero fits.
        let Some(digits) = (self.bits - by).checked_sub(self.signed as u32) else { return IntInterval::ZERO };
        let hi = i128::MAX >> 127u32.saturating_sub(digits);
        IntInterval { lo: if self.signed { !hi } else { 0 }, hi }
    }

    /// The bits by which its raw values grow in a format with `p` fraction bits.
    #[track_caller]
    const fn shift_in(self, p: u32) -> i32 {
        if self.p > p {
            let mut text = Text::new();
            self.name(text.str("converting from ")).str(" would lose fraction bits: the `Fix` has ").count(p as usize);
            text.line("help: convert to a format with ").count(self.p as usize);
            text.str(" fraction bits, then round with `.narrow()`").refuse()
        }
        (p - self.p) as i32
    }

    /// The bits by which a step's raw values grow in this type, which must hold them all.
    #[track_caller]
    const fn shift_out(self, node: &Node) -> u32 {
        let (span, p, mut text) = (node.step.facts.span, node.step.facts.layout.p, Text::new());
        if p > self.p {
            self.name(text.str("converting to ")).str(" would lose fraction bits: the `Fix` has ").count(p as usize);
            text.line("help: first `.narrow()` to a format with ").count(self.p as usize).str(" fraction bits").refuse()
        }
        let (by, room) = (self.p - p, self.room(self.p - p));
        if !node.is_broken() && !span.within(room) {
            self.name(text.str("a value does not fit ")).line("it reaches ").span(span, p);
            self.name(text.str(", but ")).str(" holds ").span(room, p);
            text.line("help: use more integer bits, or `.saturate()` to a range that fits").refuse()
        }
        by
    }
}

macro_rules! conversions {
    ($($name:ident $int:ident $limit:ident;)*) => {$(
        /// The same value, if it is in the range. The build fails if the `Fix` has fewer fraction bits.
        impl<F: Format, R: RangeSpec, Frac: $limit> TryFrom<fixed::$name<Frac>> for Fix<F, Within<R>> {
            type Error = RangeError;

            #[inline]
            fn try_from(value: fixed::$name<Frac>) -> Result<Self, RangeError> {
                let by = const { Foreign { signed: $int::MIN != 0, bits: $int::BITS, p: Frac::U32 }.shift_in(F::LAYOUT.p) };
                #[allow(clippy::unnecessary_fallible_conversions, clippy::useless_conversion, reason = "u128 can fail")]
                let raw = i128::try_from(value.to_bits()).ok();
                match raw.and_then(|raw| shift(raw, by, Rounding::Floor)) {
                    Some(raw) => Self::try_from_raw_int(raw),
                    None => Err(Self::RANGE_CHECK.refuse(Given::Float(value.to_num()))),
                }
            }
        }

        /// The same value. The build fails unless the range and the fraction bits are proved to fit.
        impl<F: Format, B: Bound, Frac: $limit> From<Fix<F, B>> for fixed::$name<Frac> {
            #[inline]
            fn from(value: Fix<F, B>) -> Self {
                let by = const {
                    Foreign { signed: $int::MIN != 0, bits: $int::BITS, p: Frac::U32 }.shift_out(&TermOf::<F, B>::TREE.nodes[0])
                };
                let raw: i128 = value.to_raw().into();
                Self::from_bits((raw as $int).unbounded_shl(by))
            }
        }
    )*};
}

conversions! {
    FixedI8 i8 LeEqU8;
    FixedI16 i16 LeEqU16;
    FixedI32 i32 LeEqU32;
    FixedI64 i64 LeEqU64;
    FixedI128 i128 LeEqU128;
    FixedU8 u8 LeEqU8;
    FixedU16 u16 LeEqU16;
    FixedU32 u32 LeEqU32;
    FixedU64 u64 LeEqU64;
    FixedU128 u128 LeEqU128;
}
