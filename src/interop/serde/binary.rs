//! The form for binary encodings: one tuple of a tag, the format, any size, and the raw integers.

use super::{Sink, between};
use crate::arith::int_interval::shift;
use crate::arith::layout::{Layout, Rounding};
use crate::format::table::Raw;
use crate::number::convert::RangeCheck;
use crate::number::error::{Given, to_f64};
use core::fmt;
use serde::de::{Error, SeqAccess, Visitor};
use serde::ser::SerializeTuple;
use serde::{Deserialize, Deserializer, Serializer};

#[derive(Clone, Copy, PartialEq)]
pub enum StoredKind {
    Number,
    Angle,
    Matrix { rows: u32, columns: u32 },
}

impl StoredKind {
    /// The version is in the high four bits.
    fn tag(self) -> u8 {
        match self {
            Self::Number => 0x10,
            Self::Angle => 0x11,
            Self::Matrix { .. } => 0x12,
        }
    }

    /// How many members of the tuple come before the raw integers, and how many those are.
    fn members(self) -> (usize, usize) {
        match self {
            Self::Matrix { rows, columns } => (5, rows as usize * columns as usize),
            _ => (3, 1),
        }
    }
}

pub fn write<S: Serializer>(to: S, kind: StoredKind, layout: Layout, raws: &[impl Raw]) -> Result<S::Ok, S::Error> {
    let mut tuple = to.serialize_tuple(kind.members().0 + raws.len())?;
    // A format has at most 128 bits.
    for byte in [kind.tag(), layout.q as u8, layout.p as u8] {
        tuple.serialize_element(&byte)?;
    }
    if let StoredKind::Matrix { rows, columns } = kind {
        tuple.serialize_element(&rows)?;
        tuple.serialize_element(&columns)?;
    }
    for raw in raws.iter().map(|raw| raw.widen()) {
        match layout.bits() {
            ..=8 => tuple.serialize_element(&(raw as i8)),
            9..=16 => tuple.serialize_element(&(raw as i16)),
            17..=32 => tuple.serialize_element(&(raw as i32)),
            33..=64 => tuple.serialize_element(&(raw as i64)),
            _ => tuple.serialize_element(&raw),
        }?;
    }
    tuple.end()
}

fn next<'de, T: Deserialize<'de>, A: SeqAccess<'de>>(tuple: &mut A) -> Result<T, A::Error> {
    tuple.next_element()?.ok_or_else(|| Error::custom("the stored value ends too soon"))
}

/// Reads a raw integer in the width that its writer used.
fn next_raw<'de, A: SeqAccess<'de>>(tuple: &mut A, stored: Layout) -> Result<i128, A::Error> {
    let raw = match stored.bits() {
        ..=8 => next::<i8, _>(tuple)?.into(),
        9..=16 => next::<i16, _>(tuple)?.into(),
        17..=32 => next::<i32, _>(tuple)?.into(),
        33..=64 => next::<i64, _>(tuple)?.into(),
        65..=128 => next(tuple)?,
        _ => return Err(Error::custom(format_args!("the stored format {stored} has more than 128 bits"))),
    };
    if !stored.span().contains(raw) {
        return Err(Error::custom(format_args!("raw {raw} is not a value of the stored format {stored}")));
    }
    Ok(raw)
}

/// The same number as a raw value behind the range_check.
fn convert<E: Error>(raw: i128, p: u32, range_check: RangeCheck, element: Option<usize>) -> Result<i128, E> {
    let by = range_check.layout.p as i32 - p as i32;
    let converted = match shift(raw, by, Rounding::Floor) {
        Some(floor) if shift(floor, -by, Rounding::Floor) != Some(raw) => {
            return Err(between(to_f64(raw, p), &range_check));
        }
        Some(exact) => range_check.raw(exact),
        None => Err(range_check.refuse(Given::Float(to_f64(raw, p)))),
    };
    converted.map_err(|error| E::custom(crate::RangeError { element, ..error }))
}

struct Tuple<'a, 's>(StoredKind, &'a mut Sink<'s>);

impl<'de> Visitor<'de> for Tuple<'_, '_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            StoredKind::Number => f.write_str("a number"),
            StoredKind::Angle => f.write_str("an angle"),
            StoredKind::Matrix { rows, columns } => write!(f, "a {rows} by {columns} matrix"),
        }?;
        write!(f, " in surefix's stored format 1, with the tag {:#x}", self.0.tag())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut tuple: A) -> Result<(), A::Error> {
        let (kind, tuple, expected): (_, _, &dyn serde::de::Expected) = (self.0, &mut tuple, &self);
        let tag: u8 = next(tuple)?;
        if tag != kind.tag() {
            return Err(Error::custom(format_args!("found the tag {tag:#x}, expected {expected}")));
        }
        let stored = Layout::word(next::<u8, _>(tuple)?.into(), next::<u8, _>(tuple)?.into());
        let is_matrix = matches!(kind, StoredKind::Matrix { .. });
        if is_matrix {
            let (rows, columns) = (next(tuple)?, next(tuple)?);
            if kind != (StoredKind::Matrix { rows, columns }) {
                return Err(Error::custom(format_args!("found a {rows} by {columns} matrix, expected {expected}")));
            }
        }
        for i in 0..kind.members().1 {
            let raw = convert(next_raw(tuple, stored)?, stored.p, (self.1.range_check)(i), is_matrix.then_some(i))?;
            (self.1.put)(i, raw);
        }
        Ok(())
    }
}

pub fn read<'de, D: Deserializer<'de>>(from: D, kind: StoredKind, sink: &mut Sink) -> Result<(), D::Error> {
    let (header, raws) = kind.members();
    from.deserialize_tuple(header + raws, Tuple(kind, sink))
}

pub fn scalar<'de, D: Deserializer<'de>>(from: D, kind: StoredKind, range_check: RangeCheck) -> Result<i128, D::Error> {
    let mut found = None;
    read(from, kind, &mut Sink { range_check: &|_| range_check, put: &mut |_, raw| found = Some(raw) })?;
    found.ok_or_else(|| Error::custom("the deserializer gave no value"))
}
