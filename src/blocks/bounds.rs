//! The bounds of all a block's signals, or its fault: the data behind its certificate.

use super::keys::Keys;
use super::signal::{Role, Signal};
use super::warning::Warning;
use crate::arith::text::Text;
use crate::tree::node::Node;

/// The most signals of a block or a loop.
pub const SIGNALS: usize = 88;

/// A block's signals: its inputs, then its state, then its outputs, then any plant's.
pub struct SignalBounds {
    pub(crate) keys: Keys,
    pub(crate) signals: [Signal; SIGNALS],
    pub(crate) len: usize,
    /// Bounds the outputs in the end, once the inputs stay zero. Infinite if unknown.
    pub(crate) limit_cycle: f64,
    /// The integer bits that steps between the signals need, if all of those are seen.
    pub(crate) bits: Option<u32>,
    pub(crate) fault: Option<Text>,
    pub(crate) warning: Option<Warning>,
}

impl SignalBounds {
    pub(crate) const fn new(keys: Keys) -> Self {
        let signals = [Signal::new(Role::State, "", 0, 1); SIGNALS];
        Self { keys, signals, len: 0, limit_cycle: f64::INFINITY, bits: Some(0), fault: None, warning: None }
    }

    pub(crate) const fn signals(&self) -> &[Signal] {
        self.signals.split_at(self.len).0
    }

    pub(crate) fn count(&self, role: Role) -> usize {
        self.signals().iter().filter(|signal| signal.role == role).count()
    }

    pub(crate) const fn push(&mut self, signal: Signal) {
        self.signals[self.len] = signal;
        self.len += 1;
    }

    pub(crate) const fn push_declared(&mut self, role: Role, name: &'static str, nodes: &[Node]) {
        let mut i = 0;
        while i < nodes.len() {
            self.push(Signal::declared(role, name, nodes, i));
            i += 1;
        }
    }

    /// Whether it was proved. A loop around a refused controller has no fault of its own, and no signals.
    pub const fn is_proved(&self) -> bool {
        self.fault.is_none() && self.len > 0
    }

    /// Whether the compiler is to give this warning.
    pub const fn warns(&self, warning: Warning) -> bool {
        matches!(self.warning, Some(own) if own as u8 == warning as u8)
    }

    /// The compile error of a block that has a fault. It stands in a constant that nothing uses.
    #[track_caller]
    pub const fn prove(&self) {
        if let Some(text) = &self.fault {
            text.refuse()
        }
    }
}
