//! A position in the text of a value, and what can be wrong there.

/// The gap between tokens that a macro has brought together. There may have been a space, or none.
pub const UNKNOWN: char = '¦';
/// The invisible brackets around a macro's `$x:expr`.
pub const OPEN: char = '⟦';
pub const CLOSE: char = '⟧';

/// Why text cannot be read.
#[derive(Debug)]
pub struct Flaw {
    pub at: usize,
    pub cause: String,
    pub help: String,
}

impl Flaw {
    pub fn new(at: usize, cause: impl Into<String>, help: impl Into<String>) -> Self {
        Self { at, cause: cause.into(), help: help.into() }
    }

    pub fn decimal_comma(at: usize, help: &str) -> Self {
        Self::new(at, "it seems to have decimal commas, as a spreadsheet writes in 0,25", help)
    }
}

#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    pub text: &'a str,
    pub at: usize,
}

impl<'a> Cursor<'a> {
    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    pub fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    /// Skips the first of `choices` that is next.
    pub fn take(&mut self, choices: &[&'static str]) -> Option<&'static str> {
        let found = *choices.iter().find(|choice| self.rest().starts_with(**choice))?;
        self.at += found.len();
        Some(found)
    }

    pub fn eat(&mut self, wanted: char) -> bool {
        let found = self.peek() == Some(wanted);
        self.at += if found { wanted.len_utf8() } else { 0 };
        found
    }

    pub fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let taken = &rest[..rest.find(|c| !wanted(c)).unwrap_or(rest.len())];
        self.at += taken.len();
        taken
    }

    pub fn gap(&mut self) -> &'a str {
        self.take_while(|c| c.is_whitespace() || c == UNKNOWN)
    }

    pub fn word(&mut self) -> &'a str {
        self.take_while(|c| c.is_alphanumeric() || c == '_')
    }

    pub fn flaw(&self, cause: impl Into<String>, help: impl Into<String>) -> Flaw {
        Flaw::new(self.at, cause, help)
    }

    pub fn expression(&self) -> Flaw {
        let help = "work it out, or write one ratio such as 1/6; to list two numbers, put a comma between them";
        self.flaw("expected numbers, not an expression", help)
    }
}
