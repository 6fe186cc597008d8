//! A block's or a loop's certificate in words.

use super::certificate::BlockCertificate;
use super::closed::plant::is_point;
use super::signal::{Role, Signal};
use super::understood;
use crate::arith::decimal::Decimal;
use crate::arith::text::{Text, write_range};
use crate::proof::certificate::Lines;
use core::fmt;

impl BlockCertificate {
    /// What the proof says, in a line.
    pub(crate) fn headline(&self, put: Lines) -> fmt::Result {
        let name = self.name();
        let needs =
            fmt::from_fn(|f| self.integer_bits().map_or(Ok(()), |bits| write!(f, "; it needs {bits} integer bits")));
        match self.bounds.controller {
            Some(controller) => {
                put(format_args!("`{name}` is stable, and `{controller}` never reaches a limit{needs}"))
            }
            None => put(format_args!("`{name}` cannot overflow at any time{needs}")),
        }
    }

    /// Whether a signal's range is assumed. A loop proves that of its controller's input.
    pub(crate) fn is_given(&self, signal: &Signal) -> bool {
        signal.role == Role::Input && self.bounds.controller.is_none()
    }

    /// A signal's range and error.
    pub(crate) fn describe(&self, signal: &Signal, put: Lines) -> fmt::Result {
        let mut text = Text::new();
        write_range(signal.write_name(&mut text).str(" in "), signal.values());
        if signal.is_clamped() && self.bounds.controller.is_none() {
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

    fn count(&self, role: Role) -> usize {
        self.bounds.signals().iter().filter(|signal| signal.role == role).count()
    }

    /// Hands over what the proof assumes, a sentence at a time: a block's design, or a loop's plant and sources.
    pub(crate) fn assumptions(&self, put: Lines) -> fmt::Result {
        let keys = self.bounds.keys;
        let Some(plant) = keys.group("plant") else {
            let design = understood::design(keys, self.count(Role::Input));
            return if keys.entries.is_empty() { Ok(()) } else { put(format_args!("its design is {design}")) };
        };
        let held = fmt::from_fn(|f| match plant.list("hold") {
            Ok(hold) => write!(f, ", held and sampled every {}", Text::new().decimal(hold.values[0]).as_str()),
            Err(_) => Ok(()),
        });
        put(format_args!("the plant is {}{held}", understood::design(plant, self.count(Role::Output))))?;
        let ranges = |values: &'static [Decimal]| understood::table(values, if values.len() > 2 { 2 } else { 0 });
        let start = fmt::from_fn(|f| match keys.list("initial") {
            Err(_) => f.write_str("at rest"),
            Ok(list) if is_point(&list, self.count(Role::PlantState)) => {
                write!(f, "at the point {}", understood::table(list.values, 0))
            }
            Ok(list) => write!(f, "with each state anywhere in {}", ranges(list.values)),
        });
        put(format_args!("it starts {start}, and the controller from `new()`"))?;
        let given = match keys.word("input", &["error", "measurement"]) {
            Ok(Some(0)) => "the reference less the measurement",
            Ok(Some(_)) => "the measurement",
            _ => "the reference and the measurement",
        };
        put(format_args!("the controller is given {given}, within one step of its input's format"))?;
        put(format_args!("its output drives the plant in the same sample"))?;
        for (key, what) in [
            ("reference", "the reference"),
            ("disturbance", "the disturbance at the plant's input"),
            ("noise", "the sensor noise"),
        ] {
            match keys.list(key) {
                Ok(list) => put(format_args!("{what} stays in {}", ranges(list.values))),
                Err(_) => put(format_args!("{what} stays zero")),
            }?;
        }
        Ok(())
    }
}

/// A summary: a line for each assumption and each signal.
impl fmt::Display for BlockCertificate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.headline(&mut |line| f.write_fmt(line))?;
        let condition = if self.bounds.controller.is_some() { "if " } else { "" };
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
