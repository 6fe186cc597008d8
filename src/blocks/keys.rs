//! The `key: value` pairs of a block's macro, and how they are read.

use crate::analysis::node::Node;
use crate::arith::decimal::Decimal;
use crate::arith::layout::Layout;
use crate::arith::list::{self, Size};
use crate::arith::literal;
use crate::arith::real::Real;
use crate::arith::text::Text;

/// The most numbers in a list.
pub const NUMBERS: usize = 1024;

/// A key with its value.
#[derive(Clone, Copy)]
pub struct Entry {
    /// The key.
    pub key: &'static str,
    /// The value as written.
    pub text: &'static str,
    /// What the value has beside its text.
    pub extra: Extra,
}

/// What a value has beside its text.
#[derive(Clone, Copy)]
pub enum Extra {
    /// Nothing.
    Plain,
    /// It is a format.
    Format(Layout),
    /// It is the first value of a gain of this type.
    Tuned(&'static [Node]),
    /// It has keys of its own.
    Group(&'static [Entry]),
}

/// A block's name and keys.
#[derive(Clone, Copy)]
pub struct Keys {
    /// The name.
    pub name: &'static str,
    /// The keys.
    pub entries: &'static [Entry],
}

/// A list or a table, row by row.
pub struct Table {
    pub size: Size,
    pub values: [Real; NUMBERS],
}

pub const fn same(a: &str, b: &str) -> bool {
    let (mut a, mut b) = (a.as_bytes(), b.as_bytes());
    while let ([x, left @ ..], [y, right @ ..]) = (a, b)
        && *x == *y
    {
        (a, b) = (left, right);
    }
    a.is_empty() && b.is_empty()
}

const fn position(words: &[&str], word: &str) -> Option<usize> {
    let mut i = 0;
    while i < words.len() && !same(words[i], word) {
        i += 1;
    }
    if i < words.len() { Some(i) } else { None }
}

const fn listed<'a>(text: &'a mut Text, words: &[&str]) -> &'a mut Text {
    let mut i = 0;
    while i < words.len() {
        text.str(if i == 0 { "`" } else { ", `" }).str(words[i]).str("`");
        i += 1;
    }
    text
}

/// An enclosure, which is a point for a short binary fraction. `None` far outside the usual sizes.
const fn real(value: Decimal) -> Option<Real> {
    let places = value.exp.unsigned_abs();
    if value.exp <= 0 && places < 50 && value.over.is_power_of_two() && value.digits % 5i128.pow(places) == 0 {
        let whole = Decimal::integer(value.digits / 5i128.pow(places));
        return Some(whole.real().scale(value.exp - value.over.trailing_zeros() as i32));
    }
    let real = value.real();
    if 1e-100 < real.magnitude() && real.magnitude() < 1e100 { Some(real) } else { None }
}

impl Keys {
    /// The start of an error: "in `Smooth`, ".
    pub(crate) const fn place(&self) -> Text {
        let mut text = Text::new();
        text.str("in `").str(self.name).str("`, ");
        text
    }

    /// The start of an error: "in `Smooth`, `b` ".
    pub(crate) const fn about(&self, key: &str) -> Text {
        let mut text = self.place();
        text.str("`").str(key).str("` ");
        text
    }

    /// The start of an error: "`Smooth` ".
    pub(crate) const fn subject(&self) -> Text {
        let mut text = Text::new();
        text.str("`").str(self.name).str("` ");
        text
    }

    /// Refuses an unknown key, a repeated one, and a type where none belongs.
    pub(crate) const fn allow(&self, known: &[&str]) -> Result<(), Text> {
        let mut entries = self.entries;
        while let [entry, rest @ ..] = entries {
            if position(known, entry.key).is_none() {
                let mut text = self.about(entry.key);
                listed(text.str("is not a key").line("help: the keys are "), known);
                return Err(text);
            }
            if (Self { entries: rest, ..*self }).find(entry.key).is_some() {
                refuse!(self.about(entry.key) => .str("is given twice").line("help: remove one"));
            }
            if matches!(entry.extra, Extra::Tuned(_)) && position(&["kp", "ki", "kd", "gain"], entry.key).is_none() {
                refuse!(self.about(entry.key) => .str("cannot be tuned at run time").line("help: give just a number"));
            }
            entries = rest;
        }
        Ok(())
    }

    pub(crate) const fn find(&self, key: &str) -> Option<&'static Entry> {
        let mut entries = self.entries;
        while let [entry, rest @ ..] = entries {
            if same(entry.key, key) {
                return Some(entry);
            }
            entries = rest;
        }
        None
    }

    pub(crate) const fn has(&self, key: &str) -> bool {
        self.find(key).is_some()
    }

    pub(crate) const fn required(&self, key: &str) -> Result<&'static Entry, Text> {
        match self.find(key) {
            Some(entry) => Ok(entry),
            None => refuse!(self.about(key) => .str("is missing").line("help: add `").str(key).str(": ...`")),
        }
    }

    const fn extreme(&self, key: &str) -> Text {
        let mut text = self.about(key);
        text.str("has a number above 1e100, or below 1e-100 but not zero").line("help: change the units");
        text
    }

    /// A number; `default` if the key is absent, where there is one.
    pub(crate) const fn number(&self, key: &str, default: Option<f64>) -> Result<Real, Text> {
        if let (None, Some(default)) = (self.find(key), default) {
            return Ok(Real::point(default));
        }
        match literal::parse(ok!(self.required(key)).text) {
            Ok(value) => match real(value) {
                Some(value) => Ok(value),
                None => Err(self.extreme(key)),
            },
            Err(flaw) => refuse!(self.about(key) => .str("is not a number: ").str(flaw)
                .line("help: write it as 2, -0.5, 1e-4 or 1/6")),
        }
    }

    pub(crate) const fn positive(&self, key: &str, default: Option<f64>) -> Result<Real, Text> {
        let value = ok!(self.number(key, default));
        if value.lo <= 0.0 && self.has(key) {
            refuse!(self.about(key) => .str("must be above zero, but is ").float(value.middle(), 6, true)
                .line("help: give its size, with no sign"));
        }
        Ok(value)
    }

    /// A whole number from 1 to `most`.
    pub(crate) const fn count(&self, key: &str, most: usize) -> Result<usize, Text> {
        let value = ok!(self.number(key, None)).middle();
        let whole = (value + 0.5) as usize;
        if whole == 0 || whole > most || (value - whole as f64).abs() > 1e-9 {
            refuse!(self.about(key) => .str("must be a whole number from 1 to ").count(most)
                .line("help: choose one in that range"));
        }
        Ok(whole)
    }

    /// A list or a table. A bare number is a list of one.
    pub(crate) const fn table(&self, key: &str) -> Result<Table, Text> {
        let (text, mut read) = (ok!(self.required(key)).text, [Decimal::ZERO; NUMBERS]);
        let mut table = Table { size: Size { rows: 1, columns: 1 }, values: [Real::ZERO; NUMBERS] };
        if !matches!(text.as_bytes(), [b'[', ..]) {
            table.values[0] = ok!(self.number(key, None));
            return Ok(table);
        }
        table.size = match list::read(text, &mut read) {
            Ok(size) => size,
            Err(flaw) => refuse!(self.about(key) => .str("is not a list of numbers: ").str(flaw)
                .line("help: write it as [1, -0.5] or [[1, 0], [0, 1]]")),
        };
        let mut i = table.size.len();
        if i > NUMBERS {
            refuse!(self.about(key) => .str("has ").count(i).str(" numbers, but the most is ").count(NUMBERS)
                .line("help: split the block in two"));
        }
        while i > 0 {
            i -= 1;
            let Some(value) = real(read[i]) else { return Err(self.extreme(key)) };
            table.values[i] = value;
        }
        Ok(table)
    }

    /// A table of this size. A flat list serves for a single row or column.
    pub(crate) const fn sized(&self, key: &str, rows: usize, columns: usize) -> Result<Table, Text> {
        let mut table = ok!(self.table(key));
        let found = table.size;
        if found.len() != rows * columns || (found.rows != rows && (found.columns > 1 || rows > 1)) {
            refuse!(self.about(key) => .str("is ").count(found.rows).str(" by ").count(found.columns)
                .str(", but must be ").count(rows).str(" by ").count(columns)
                .line("help: check it against the numbers of states, inputs and outputs"));
        }
        table.size = Size { rows, columns };
        Ok(table)
    }

    /// The ends of `count` ranges: `[low, high]` for all, or a row for each.
    pub(crate) const fn ranges(&self, key: &str, count: usize) -> Result<Table, Text> {
        let mut table = ok!(self.table(key));
        let (shared, mut i) = (table.size.len() == 2, 0);
        if !shared {
            table = ok!(self.sized(key, count, 2));
        }
        while i < count {
            if shared {
                (table.values[2 * i], table.values[2 * i + 1]) = (table.values[0], table.values[1]);
            }
            if table.values[2 * i].lo > table.values[2 * i + 1].hi {
                refuse!(self.about(key) => .str("has an empty range").line("help: write it as [low, high]"));
            }
            i += 1;
        }
        Ok(table)
    }

    /// Which of `words` the value is.
    pub(crate) const fn word(&self, key: &str, words: &[&str]) -> Result<Option<usize>, Text> {
        let Some(entry) = self.find(key) else { return Ok(None) };
        match position(words, entry.text) {
            Some(which) => Ok(Some(which)),
            None => {
                let mut text = self.about(key);
                listed(text.str("cannot be `").str(entry.text).str("`").line("help: use one of "), words);
                Err(text)
            }
        }
    }

    pub(crate) const fn format(&self, key: &str) -> Result<Option<Layout>, Text> {
        match self.find(key) {
            None => Ok(None),
            Some(Entry { extra: Extra::Format(layout), .. }) if layout.bits() <= 64 => Ok(Some(*layout)),
            Some(_) => refuse!(self.about(key) => .str("must be a format of at most 64 bits")
                .line("help: write it as `Word<U1, U14>`")),
        }
    }
}

impl Table {
    pub const fn at(&self, row: usize, column: usize) -> Real {
        self.values[row * self.size.columns + column]
    }

    pub const fn zeros(rows: usize, columns: usize) -> Self {
        Self { size: Size { rows, columns }, values: [Real::ZERO; NUMBERS] }
    }

    /// The length without trailing zeros; at least one.
    pub const fn trimmed(&self) -> usize {
        let mut len = self.size.len();
        while len > 1 && self.values[len - 1].is_zero() {
            len -= 1;
        }
        len
    }
}

/// The largest magnitude.
pub const fn largest(mut values: &[Real]) -> f64 {
    let mut most = 0.0f64;
    while let [value, rest @ ..] = values {
        (most, values) = (most.max(value.magnitude()), rest);
    }
    most
}
