//! The form for human-readable encodings: every digit of the value, in a string.
//!
//! A bare number is refused. It could be a raw integer, or have been through a float.

use super::{Sink, between};
use crate::arith::literal;
use crate::arith::text::Text;
use crate::format::table::Raw;
use crate::number::convert::RangeCheck;
use crate::number::error::Given;
use core::fmt;
use serde::de::{self, DeserializeSeed, Error, IgnoredAny, SeqAccess, Unexpected, Visitor};
use serde::{Deserializer, Serialize, Serializer};

pub const DEGREES: &str = "°";

/// A raw value, its fraction bits and its unit.
pub struct ExactText(pub i128, pub u32, pub &'static str);

impl Serialize for ExactText {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(Text::new().trimmed(self.0, self.1, self.1).str(self.2).as_str())
    }
}

/// A list of rows, or of numbers if there is one column.
pub struct ExactRows<'a, R> {
    pub raws: &'a [R],
    pub p: u32,
    pub columns: usize,
}

impl<R: Raw> Serialize for ExactRows<'_, R> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if self.columns == 1 {
            serializer.collect_seq(self.raws.iter().map(|raw| ExactText(raw.widen(), self.p, "")))
        } else {
            serializer.collect_seq(self.raws.chunks(self.columns).map(|raws| ExactRows { raws, p: self.p, columns: 1 }))
        }
    }
}

/// Reads a number, which is element `.1` if it is in a matrix.
struct NumberVisitor(RangeCheck, Option<usize>);

impl Visitor<'_> for NumberVisitor {
    type Value = i128;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a decimal number in a string, such as \"1.25\"")
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<i128, E> {
        let Self(range_check, element) = self;
        match literal::parse_scaled(text, range_check.layout.p) {
            Err(_) => Err(E::invalid_value(Unexpected::Str(text), &self)),
            Ok(Some(x)) if range_check.span.contains(x.floor) && x.fraction == 0 => Ok(x.floor),
            Ok(Some(x)) if range_check.span.contains(x.floor) && x.floor < range_check.span.hi => {
                Err(between(text, &range_check))
            }
            Ok(_) => Err(E::custom(crate::RangeError {
                element,
                ..range_check.refuse(Given::Float(literal::approximate(text)))
            })),
        }
    }
}

impl<'de> DeserializeSeed<'de> for NumberVisitor {
    type Value = i128;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<i128, D::Error> {
        deserializer.deserialize_str(self)
    }
}

pub fn number<'de, D: Deserializer<'de>>(deserializer: D, range_check: RangeCheck) -> Result<i128, D::Error> {
    NumberVisitor(range_check, None).deserialize(deserializer)
}

struct AngleVisitor(RangeCheck);

impl Visitor<'_> for AngleVisitor {
    type Value = i128;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a multiple of 180/2^{} degrees from -180 up to 180, such as \"-22.5°\"", self.0.layout.p)
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<i128, E> {
        match text.strip_suffix(DEGREES).map(|number| literal::parse_scaled(number, self.0.layout.p)) {
            Some(Ok(Some(x))) if x.fraction == 0 && x.floor % 180 == 0 && self.0.span.contains(x.floor / 180) => {
                Ok(x.floor / 180)
            }
            _ => Err(E::invalid_value(Unexpected::Str(text), &self)),
        }
    }
}

pub fn angle<'de, D: Deserializer<'de>>(deserializer: D, half_turns: RangeCheck) -> Result<i128, D::Error> {
    deserializer.deserialize_str(AngleVisitor(half_turns))
}

/// Whether a list is a CSV record. That has no mark for the end of a list, so what follows is the next field.
/// serde cannot say so, and in any other encoding a list that goes on is too long.
fn is_csv<A>() -> bool {
    core::any::type_name::<A>().split(|c: char| !c.is_alphanumeric()).any(|word| word == "csv")
}

/// Reads [`ExactRows`] whose first element is number `start`.
struct ListVisitor<'a, 's> {
    start: usize,
    rows: usize,
    columns: usize,
    sink: &'a mut Sink<'s>,
}

impl<'de> Visitor<'de> for ListVisitor<'_, '_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a list of {} {}", self.rows, if self.columns == 1 { "numbers" } else { "rows" })
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<(), A::Error> {
        for row in 0..self.rows {
            let start = self.start + row * self.columns;
            let found = if self.columns == 1 {
                let raw = list.next_element_seed(NumberVisitor((self.sink.range_check)(start), Some(start)))?;
                raw.map(|raw| (self.sink.put)(start, raw))
            } else {
                list.next_element_seed(ListVisitor { start, rows: self.columns, columns: 1, sink: self.sink })?
            };
            found.ok_or_else(|| de::Error::invalid_length(row, &self))?;
        }
        let mut len = self.rows;
        while !is_csv::<A>() && list.next_element::<IgnoredAny>()?.is_some() {
            len += 1;
        }
        if len == self.rows { Ok(()) } else { Err(de::Error::invalid_length(len, &self)) }
    }
}

impl<'de> DeserializeSeed<'de> for ListVisitor<'_, '_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_seq(self)
    }
}

pub fn table<'de, D: Deserializer<'de>>(from: D, rows: usize, columns: usize, sink: &mut Sink) -> Result<(), D::Error> {
    ListVisitor { start: 0, rows, columns, sink }.deserialize(from)
}
