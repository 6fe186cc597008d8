//! Stored format version 1, which `docs/features.md` defines and `tests/interop/fixtures` pins.
//!
//! What is stored says which number it is, whatever type wrote it. Reading gives that same number
//! or an error: it never rounds, and never takes one format's raw integer for another's.

mod binary;
mod text;

use crate::number::angle::{HalfTurns, Turn};
use crate::number::convert::RangeCheck;
use crate::number::scope::History;
use crate::{Angle, Fix, Format, Length, Matrix, RangeSpec, Within};
use binary::StoredKind;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// Why a stored number is refused if it lies between two values of the format.
fn between<E: serde::de::Error>(value: impl core::fmt::Display, range_check: &RangeCheck) -> E {
    let p = range_check.layout.p;
    E::custom(format_args!("{value} is not a multiple of 2^-{p}: read it with more fraction bits, then `.narrow()`"))
}

/// The exact decimal as a string or, in a binary encoding, the format and the raw integer.
impl<F: Format, B> Serialize for Fix<F, B> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if serializer.is_human_readable() {
            text::ExactText(self.to_raw().into(), F::LAYOUT.p, "").serialize(serializer)
        } else {
            binary::write(serializer, StoredKind::Number, F::LAYOUT, &[self.to_raw()])
        }
    }
}

/// A number stored from any format, if this type holds it exactly and it is in the range.
impl<'de, F: Format, R: RangeSpec> Deserialize<'de> for Fix<F, Within<R>> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let raw = if deserializer.is_human_readable() {
            text::number(deserializer, Self::RANGE_CHECK)
        } else {
            binary::scalar(deserializer, StoredKind::Number, Self::RANGE_CHECK)
        };
        raw.map(Self::proved)
    }
}

/// The exact degrees as a string or, in a binary encoding, the width and the raw integer.
impl<I: Turn, H: History> Serialize for Angle<I, H> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (raw, layout) = (self.to_raw(), HalfTurns::<I>::LAYOUT);
        if serializer.is_human_readable() {
            text::ExactText(raw.widen() * 180, layout.p, text::DEGREES).serialize(serializer)
        } else {
            binary::write(serializer, StoredKind::Angle, layout, &[raw])
        }
    }
}

/// An angle stored from any width, if this one holds it exactly.
impl<'de, I: Turn> Deserialize<'de> for Angle<I> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let range_check = Fix::<HalfTurns<I>>::RANGE_CHECK;
        let raw = if deserializer.is_human_readable() {
            text::angle(deserializer, range_check)
        } else {
            binary::scalar(deserializer, StoredKind::Angle, range_check)
        };
        raw.map(|raw| Self::from_raw(I::truncate(raw)))
    }
}

/// A list of numbers or of rows or, in a binary encoding, the format, the size and the raw integers.
impl<F: Format, R: Length, C: Length, B> Serialize for Matrix<F, R, C, B> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if serializer.is_human_readable() {
            text::ExactRows { raws: self.as_raw(), p: F::LAYOUT.p, columns: C::USIZE }.serialize(serializer)
        } else {
            binary::write(serializer, StoredKind::Matrix { rows: R::U32, columns: C::U32 }, F::LAYOUT, self.as_raw())
        }
    }
}

/// A matrix of the same size, each element read as a `Fix` of its own range is.
impl<'de, F: Format, R: Length, C: Length, L: RangeSpec> Deserialize<'de> for Matrix<F, R, C, Within<L>> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        use crate::format::integer::Integer;
        use generic_array::GenericArray;

        let mut rows = GenericArray::<GenericArray<F::Raw, C>, R>::default();
        let raws = GenericArray::slice_from_chunks_mut(&mut rows);
        let mut sink = Sink { range_check: &Self::range_check, put: &mut |i, raw| raws[i] = F::Raw::truncate(raw) };
        if deserializer.is_human_readable() {
            text::table(deserializer, R::USIZE, C::USIZE, &mut sink)?;
        } else {
            binary::read(deserializer, StoredKind::Matrix { rows: R::U32, columns: C::U32 }, &mut sink)?;
        }
        Self::checked(|i| raws[i].widen()).map_err(serde::de::Error::custom)
    }
}

/// Where the elements go as they are read, and the limits of each.
struct Sink<'a> {
    range_check: &'a dyn Fn(usize) -> RangeCheck,
    put: &'a mut dyn FnMut(usize, i128),
}
