//! A block's or a loop's certificate in words.

use super::certificate::BlockCertificate;
use super::signal::{Role, Signal};
use super::understood;
use crate::arith::text::{Text, write_range};
use crate::proof::certificate::Lines;
use core::fmt;

impl BlockCertificate {
    /// What the proof says, in a line.
    pub(crate) fn headline(&self, put: Lines) -> fmt::Result {
        let name = self.name();
        let needs =
            fmt::from_fn(|f| self.integer_bits().map_or(Ok(()), |bits| write!(f, "; it needs {bits} integer bits")));
        match self.closed {
            Some(design) => put(format_args!("`{name}` {}{needs}", design.verdict())),
            None => put(format_args!("`{name}` cannot overflow at any time{needs}")),
        }
    }

    /// Whether a signal's range is assumed. A loop proves that of its controller's input.
    pub(crate) fn is_given(&self, signal: &Signal) -> bool {
        signal.role == Role::Input && self.closed.is_none()
    }

    /// A signal's range and error.
    pub(crate) fn describe(&self, signal: &Signal, put: Lines) -> fmt::Result {
        let mut text = Text::new();
        write_range(signal.write_name(&mut text).str(" in "), signal.values());
        if self.closed.map_or(signal.is_clamped(), |design| design.may_clamp(signal)) {
            text.str(", by a clamp");
        }
        match signal.bounds().error() {
            Some(0.0) => _ = text.str(", exact"),
            Some(error) => _ = text.str(", error at most ").float(error, 3, true),
            None => {}
        }
        put(format_args!("{}", text.as_str()))
    }

    /// What the outputs settle within, if that is known. Of a loop whose limits act, whether they stop.
    pub(crate) fn settling(&self, put: Lines) -> fmt::Result {
        match self.limit_cycle() {
            None if let Some(design) = self.closed => design.ending(put),
            Some(0.0) => put(format_args!("no limit cycle")),
            Some(size) => put(format_args!("limit cycles at most {}", Text::new().float(size, 3, true).as_str())),
            None => Ok(()),
        }
    }

    /// Hands over what the proof assumes, a sentence at a time: a block's design, or a loop's plant and sources.
    pub(crate) fn assumptions(&self, put: Lines) -> fmt::Result {
        let keys = self.bounds.keys;
        match self.closed {
            Some(design) => design.assumptions(put),
            None if keys.entries.is_empty() => Ok(()),
            None => put(format_args!("its design is {}", understood::design(keys, self.bounds.count(Role::Input)))),
        }
    }
}

/// A summary: a line for each assumption and each signal.
impl fmt::Display for BlockCertificate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.headline(&mut |line| f.write_fmt(line))?;
        let condition = if self.closed.is_some() { "if " } else { "" };
        self.assumptions(&mut |line| write!(f, "\n  {condition}{line}"))?;
        for signal in self.bounds.signals() {
            let given = if self.is_given(signal) { "given " } else { "" };
            self.describe(signal, &mut |line| write!(f, "\n  {given}{line}"))?;
        }
        self.settling(&mut |line| write!(f, "\n  {line}"))
    }
}

impl fmt::Debug for BlockCertificate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
