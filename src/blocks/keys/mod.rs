//! The `key: value` pairs of a block's macro, and how they are read.

mod number;
pub mod table;

use crate::arith::decimal::Decimal;
use crate::arith::layout::Layout;
use crate::arith::text::Text;
use crate::tree::node::Node;

/// A key with its value.
#[derive(Clone, Copy)]
pub struct Entry {
    /// The key.
    pub key: &'static str,
    /// Its value.
    pub value: Setting,
}

/// The value of a key.
#[derive(Clone, Copy)]
pub enum Setting {
    /// A number, a list or a table.
    Numbers(NumberList),
    /// A word, such as `output`.
    Word(&'static str),
    /// A format.
    Format(Layout),
    /// The first value of a gain of this type.
    Tuned(NumberList, &'static [Node]),
    /// Keys of its own.
    Group(&'static [Entry]),
}

impl Setting {
    pub(crate) const fn list(&self) -> Option<NumberList> {
        match self {
            Self::Numbers(list) | Self::Tuned(list, _) => Some(*list),
            Self::Word(_) | Self::Format(_) | Self::Group(_) => None,
        }
    }
}

/// Numbers as the macros' reader found them. What is still in doubt, the key's meaning settles.
#[derive(Clone, Copy)]
pub struct NumberList {
    /// The real parts, row by row.
    pub values: &'static [Decimal],
    /// The imaginary parts; empty if all are zero.
    pub imaginary: &'static [Decimal],
    /// The other end of each number that is a range, and else the number again; empty if none is.
    pub ends: &'static [Decimal],
    /// The length of each row. A flat list is a column.
    pub columns: usize,
    /// The same, if each line of the text is a row.
    pub line: usize,
    /// The `n` of `[x; n]`, which is `n` numbers in Rust and two in MATLAB; otherwise zero.
    pub repeats: usize,
    /// Whether it has brackets.
    pub is_list: bool,
}

impl NumberList {
    pub(crate) const fn flat(values: &'static [Decimal]) -> Self {
        Self { values, imaginary: &[], ends: &[], columns: 1, line: 1, repeats: 0, is_list: true }
    }

    pub(crate) const fn is_range(&self, index: usize) -> bool {
        index < self.ends.len() && {
            let (a, b) = (self.values[index], self.ends[index]);
            a.digits != b.digits || a.exp != b.exp || a.over != b.over
        }
    }
}

/// A block's name and keys.
#[derive(Clone, Copy)]
pub struct Keys {
    /// The name.
    pub name: &'static str,
    /// The keys.
    pub entries: &'static [Entry],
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

/// A note for a key of another tool, whose value would be wrong under the key that looks most like it.
const fn false_friend(key: &str, known: &[&str]) -> &'static str {
    let (is_plant, is_pid) = (position(known, "hold").is_some(), position(known, "kp").is_some());
    match key.as_bytes() {
        b"dt" | b"ts" | b"Ts" | b"period" if is_plant => {
            "\na discrete plant needs no period: `hold` makes it continuous"
        }
        b"dead_time" | b"deadtime" | b"InputDelay" | b"ioDelay" if is_plant => "\n`delay` is a number of samples",
        b"delay" | b"gain" | b"hold" if position(known, "plant").is_some() => {
            "\nit belongs between the braces of `plant`"
        }
        b"ti" | b"Ti" | b"td" | b"Td" | b"n" | b"N" if is_pid => {
            "\nfrom the standard form, ki = kp / Ti, kd = kp Td and filter = Td / N; for Simulink's N, filter = 1 / N"
        }
        _ => "",
    }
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
            // A filter's `gain` is a constant, and an integrator's need not be.
            let is_tunable =
                position(&["kp", "ki", "kd", "gain"], entry.key).is_some() && position(known, "period").is_some();
            if position(known, entry.key).is_none() {
                let mut text = self.about(entry.key);
                listed(text.str("is not a key").line("help: the keys are "), known);
                text.str(false_friend(entry.key, known));
                return Err(text);
            }
            if (Self { entries: rest, ..*self }).find(entry.key).is_some() {
                refuse!(self.about(entry.key) => .str("is given twice").line("help: remove one"));
            }
            if matches!(entry.value, Setting::Tuned(..)) && !is_tunable {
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

    /// Which of `words` the value is.
    pub(crate) const fn word(&self, key: &str, words: &[&str]) -> Result<Option<usize>, Text> {
        let Some(entry) = self.find(key) else { return Ok(None) };
        let mut text = self.about(key);
        match entry.value {
            Setting::Word(word) if position(words, word).is_some() => return Ok(position(words, word)),
            Setting::Word(word) => text.str("cannot be `").str(word).str("`"),
            _ => text.str("must be a word"),
        };
        listed(text.line("help: use one of "), words);
        Err(text)
    }

    /// The keys inside a key, under the same name.
    pub(crate) const fn group(&self, key: &str) -> Option<Self> {
        match self.find(key) {
            Some(Entry { value: Setting::Group(entries), .. }) => Some(Self { entries, ..*self }),
            _ => None,
        }
    }

    pub(crate) const fn format(&self, key: &str) -> Result<Option<Layout>, Text> {
        match self.find(key) {
            None => Ok(None),
            Some(Entry { value: Setting::Format(layout), .. }) if layout.bits() <= 64 => Ok(Some(*layout)),
            Some(_) => refuse!(self.about(key) => .str("must be a format of at most 64 bits")
                .line("help: write it as `Word<U1, U14>`")),
        }
    }
}
