//! Counts the work of a proof that has many parts, so that it ends in time.

use core::cell::Cell;

/// A unit is about what the const evaluator takes for one row of a small matrix.
pub struct Meter(Cell<usize>);

/// The work after which a proof gives up.
const LIMIT: usize = 2_400_000;

impl Meter {
    pub const fn new() -> Self {
        Self(Cell::new(0))
    }

    pub const fn add(&self, work: usize) {
        self.0.replace(self.0.get() + work);
    }

    /// The part of the limit that is used.
    pub const fn used(&self) -> f64 {
        self.0.get() as f64 / LIMIT as f64
    }

    pub const fn is_spent(&self) -> bool {
        self.0.get() > LIMIT
    }
}

/// The work of proving a system with this many states stable.
pub const fn dense_work(states: usize) -> usize {
    6000 + 15 * (states + 4) * (states + 4) * (states + 4)
}

/// The work of one step of a response, with this many states and signals.
pub const fn step_work(states: usize, signals: usize) -> usize {
    16 + (3 * states + signals) * (states + 12) / 12
}
