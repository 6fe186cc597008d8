//! The `key: value` pairs of a block's macro, and how they are read.

mod number;
mod table;

pub use table::{NUMBERS, Table, largest};

use crate::arith::layout::Layout;
use crate::arith::text::Text;
use crate::tree::node::Node;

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
