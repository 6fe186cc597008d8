//! What is proved of a field over many calls.

use crate::arith::text::Text;
use crate::plan::lasting::Field;
use core::fmt;

/// How far a field that is fed back can stray from what real arithmetic would have in it.
///
/// ```
/// use surefix::prelude::*;
///
/// struct Average {
///     y: fix!(i32, -1, 1),
/// }
///
/// #[prove]
/// impl Average {
///     fn step(&mut self, x: fix!(i16, -1, 1)) {
///         self.y += 0.01 * (x - self.y);
///     }
/// }
///
/// let y = Average::STEP_PROOF.field("self.y").unwrap();
/// assert!(y.drift().unwrap() < 1e-9 && y.error().unwrap() < 1e-7);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FieldBounds {
    error: f64,
    drift: f64,
}

impl FieldBounds {
    pub(crate) const fn of(field: &Field) -> Self {
        Self { error: field.error, drift: field.drift }
    }

    /// A bound on its error after any number of calls, with any arguments, from an exact start. It is `None` unless
    /// the method is proved to shrink the errors that it finds, as an average does and a sum does not.
    pub const fn error(&self) -> Option<f64> {
        if self.error.is_finite() { Some(self.error) } else { None }
    }

    /// A bound on its error after one call from an exact state, or `None` if that is unknown.
    pub const fn drift(&self) -> Option<f64> {
        if self.drift.is_finite() { Some(self.drift) } else { None }
    }
}

/// As in `is off by at most 0.00306 after any number of calls`.
impl fmt::Display for FieldBounds {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = Text::new();
        match (self.error(), self.drift()) {
            (Some(0.0), _) => text.str("is exact after any number of calls"),
            (Some(error), _) => text.str("is off by at most ").float(error, 3, true).str(" after any number of calls"),
            (None, Some(drift)) => {
                text.str("drifts by at most ").float(drift, 3, true).str(" in one call, with no bound over many")
            }
            (None, None) => text.str("has an unknown error"),
        };
        f.write_str(text.as_str())
    }
}
