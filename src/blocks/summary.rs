//! A block's or a loop's certificate in words.

use super::certificate::BlockCertificate;
use super::keys::{Entry, Extra};
use super::sheet::{Role, Signal, write_range};
use crate::arith::text::Text;
use crate::proof::certificate::Lines;
use core::fmt;

impl BlockCertificate {
    /// What the proof says, in a line.
    pub(crate) fn headline(&self, put: Lines) -> fmt::Result {
        let name = self.name();
        let needs =
            fmt::from_fn(|f| self.integer_bits().map_or(Ok(()), |bits| write!(f, "; it needs {bits} integer bits")));
        match self.sheet.controller {
            Some(controller) => {
                put(format_args!("`{name}` is stable, and `{controller}` never reaches a limit{needs}"))
            }
            None => put(format_args!("`{name}` cannot overflow at any time{needs}")),
        }
    }

    /// Whether a signal's range is assumed. A loop proves that of its controller's input.
    pub(crate) fn is_given(&self, signal: &Signal) -> bool {
        signal.role == Role::Input && self.sheet.controller.is_none()
    }

    /// A signal's range and error.
    pub(crate) fn describe(&self, signal: &Signal, put: Lines) -> fmt::Result {
        let mut text = Text::new();
        write_range(signal.write_name(&mut text).str(" in "), signal.values());
        if signal.is_clamped() && self.sheet.controller.is_none() {
            text.str(", by a clamp");
        }
        match signal.bounds().error() {
            Some(0.0) => _ = text.str(", exact"),
            Some(error) => _ = text.str(", error at most ").float(error, 3, true),
            None => {}
        }
        put(format_args!("{}", text.as_str()))
    }

    /// What the outputs settle within, if that is known.
    pub(crate) fn settling(&self, put: Lines) -> fmt::Result {
        match self.limit_cycle() {
            Some(0.0) => put(format_args!("no limit cycle")),
            Some(size) => put(format_args!("limit cycles at most {}", Text::new().float(size, 3, true).as_str())),
            None => Ok(()),
        }
    }

    /// Hands over what a loop's proof assumes, a sentence at a time.
    pub(crate) fn assumptions(&self, put: Lines) -> fmt::Result {
        let keys = &self.sheet.keys;
        let Some(Entry { extra: Extra::Group(plant), .. }) = keys.find("plant") else { return Ok(()) };
        put(format_args!("the plant is {}", Listed(plant)))?;
        let or = |key, absent| Words(keys.find(key).map_or(absent, |entry| entry.text));
        put(format_args!("it starts at {}, and the controller from `new()`", or("initial", "rest")))?;
        let given = match or("input", "both").0 {
            "error" => "the reference less the measurement",
            "measurement" => "the measurement",
            _ => "the reference and the measurement",
        };
        put(format_args!("the controller is given {given}, within one step of its input's format"))?;
        put(format_args!("its output drives the plant in the same sample"))?;
        for (key, what) in [
            ("reference", "the reference"),
            ("disturbance", "the disturbance at the plant's input"),
            ("noise", "the sensor noise"),
        ] {
            put(format_args!("{what} stays {}{}", if keys.has(key) { "in " } else { "" }, or(key, "zero")))?;
        }
        Ok(())
    }
}

/// Text on one line.
struct Words(&'static str);

impl fmt::Display for Words {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0
            .split_whitespace()
            .enumerate()
            .try_for_each(|(i, word)| write!(f, "{}{word}", if i == 0 { "" } else { " " }))
    }
}

struct Listed(&'static [Entry]);

impl fmt::Display for Listed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut entries = self.0.iter().enumerate();
        entries.try_for_each(|(i, entry)| {
            write!(f, "{}{} = {}", if i == 0 { "" } else { ", " }, entry.key, Words(entry.text))
        })
    }
}

/// A summary: a line for each assumption and each signal.
impl fmt::Display for BlockCertificate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.headline(&mut |line| f.write_fmt(line))?;
        self.assumptions(&mut |line| write!(f, "\n  if {line}"))?;
        for signal in self.sheet.signals() {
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
