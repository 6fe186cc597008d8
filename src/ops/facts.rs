//! What is known of a value: the abstract value of the analysis.

use super::fault::Fault;
use crate::arith::int_interval::IntInterval;
use crate::arith::interval::Interval;
use crate::arith::layout::Layout;

/// Facts hold for every run in which no step up to this one has overflowed.
#[derive(Clone, Copy, Debug)]
pub struct Facts {
    pub layout: Layout,
    /// The raw values.
    pub span: IntInterval,
    /// The value less the exact one. Unbounded if unknown.
    pub error: Interval,
    /// The value less the operation's real result on the same operands: this step's own rounding.
    pub noise: Interval,
    /// Every raw value is a multiple of 2^zeros.
    pub zeros: u32,
    pub fault: Fault,
}

/// A step's operands. Unused ones may be anything.
pub type Operands<'a> = [&'a Facts; 3];

/// What each operand's error is multiplied by on its way into the result.
pub type Gains = [Interval; 3];

impl Facts {
    /// A filler for unused operands.
    pub const NIL: Self = Self::exact(Layout::word(0, 0), IntInterval::ZERO);

    pub const fn exact(layout: Layout, span: IntInterval) -> Self {
        Self { layout, span, error: Interval::ZERO, noise: Interval::ZERO, zeros: 0, fault: Fault::None }
    }

    /// Of a step that has no value at all.
    pub const fn faulty(layout: Layout, fault: Fault) -> Self {
        Self { layout, span: IntInterval::ZERO, error: Interval::ALL, noise: Interval::ALL, zeros: 0, fault }
    }

    /// The real values.
    pub const fn values(&self) -> Interval {
        Interval::of(self.span, self.layout.p)
    }

    /// Encloses the value, the exact value and all between. By the mean value theorem, a derivative
    /// over this interval is the gain of the error.
    pub const fn spread(&self) -> Interval {
        self.values().sub(self.error.hull(Interval::ZERO))
    }

    /// The integer bits that the value needs, if its format is a limiting one.
    pub const fn integer_bits(&self) -> u32 {
        if self.layout.wide { 0 } else { self.span.bits().saturating_sub(self.layout.p) }
    }
}

/// The error that two operands bring through their gains.
pub const fn carried([s, t, _]: Gains, [a, b, _]: Operands) -> Interval {
    s.mul(a.error).add(t.mul(b.error))
}
