//! A PID controller in velocity form, for constant gains, one error and no filter.
//!
//! In place of the integral it stores the exact sum of all three terms, plus the `half` that rounding adds:
//!
//! ```text
//! sum = last sum + (kp + ki + kd) e0 - (kp + 2 kd) e1 + kd e2
//! ```
//!
//! So one accumulator passes through three products and is never copied. It may wrap on the way. What is stored,
//! compared or shifted is one of the design's sums plus `half`, and [`Velocity::of`] sees that those fit.

use crate::arith::int_interval::{IntInterval, max, min};
use crate::arith::layout::Rounding;
use crate::blocks::design::pid::design::PidDesign;
use crate::kernel::ring::{accumulate, is_less, is_outside};
use crate::kernel::target::Core;
use crate::kernel::{Lowering, Width, execute};

/// Tells most sums that are within their limits by one comparison.
pub struct Clearance {
    width: Width,
    /// How many bits of a sum it ignores. A 32-bit processor tests only the upper word.
    ignored: u32,
    /// A sum that, without those bits, is at least the first of these and below the second is within the limits.
    clear: [i128; 2],
}

impl Clearance {
    pub const fn of(limits: IntInterval, width: Width, core: Core) -> Self {
        let (width, ignored) = match width {
            Width::I64 if !matches!(core, Core::Wide) => (Width::I32, 32),
            Width::I32 | Width::I64 | Width::I128 => (width, 0),
        };
        let low = -(-limits.lo >> ignored);
        Self { width, ignored, clear: [low, max(low, limits.hi >> ignored)] }
    }

    /// Whether a sum may be past a limit.
    #[inline(always)]
    pub fn is_near(&self, sum: i128) -> bool {
        is_outside(self.width, sum >> self.ignored, self.clear[0], self.clear[1])
    }
}

/// The constants of the velocity form.
pub struct Velocity {
    /// Adds a gain times an error to a sum.
    product: Lowering,
    /// Of the last three errors, the newest first.
    gains: [i128; 3],
    ki: i128,
    pub half: i128,
    /// The output's limits, plus `half`.
    limits: IntInterval,
    clearance: Clearance,
    narrowing: Lowering,
    /// A sum has two words, and an error one. Then the two past errors are stored as the words of one sum.
    pub packed: bool,
}

impl Velocity {
    pub const fn of(design: &PidDesign, core: Core) -> Option<Self> {
        let ([kp, ki, kd], [p, i, d], width) = (design.gains, design.weights, design.widths[2]);
        let [kp, ki, kd] = [kp.factor, ki.factor, kd.factor];
        let alike = (kp == 0 || (p[0] == i[0] && p[1] == i[1])) && (kd == 0 || (d[0] == i[0] && d[1] == i[1]));
        let is_short = !matches!(width, Width::I128) && design.factors[0] <= 31 && design.factors[1] <= 63;
        // An integrator has one product either way, and a 64-bit processor copies a sum for nothing.
        let gains_by_it = design.bounds.len == 5 && !matches!(core, Core::Wide);
        if !(alike && is_short && gains_by_it) || design.leak.is_some() || design.is_tuned() {
            return None;
        }
        let (half, rounding) = match design.narrowing.rounding {
            Rounding::Nearest => ((1 << design.narrowing.down) >> 1, Rounding::Floor),
            other @ (Rounding::Floor | Rounding::NearestEven | Rounding::TowardZero) => (0, other),
        };
        let gains = [kp + ki + kd, -(kp + 2 * kd), kd];
        let bits = IntInterval::point(gains[0].abs() | gains[1].abs() | kd.abs() | ki.abs()).bits();
        let sums = IntInterval { lo: design.sums.lo, hi: design.sums.hi + half };
        if sums.bits() > design.sums.bits() || (bits > 31 && design.factors[1] <= 31) {
            return None;
        }
        let limits = IntInterval { lo: design.limits.lo + half, hi: design.limits.hi + half };
        let narrowing = Lowering { rounding, ..design.narrowing };
        Some(Self {
            product: Lowering { core, width, ..narrowing }.of_factors(bits, design.factors[0]),
            gains,
            ki,
            half,
            limits,
            clearance: Clearance::of(limits, width, core),
            narrowing,
            packed: matches!(width, Width::I64),
        })
    }

    #[inline(always)]
    fn add(&self, sum: i128, gain: i128, error: i128) -> i128 {
        accumulate(&self.product, sum, (gain, error))
    }

    /// The sum to store, the output, and whether that was limited.
    #[inline(always)]
    pub fn step(&self, last: i128, [e0, e1, e2]: [i128; 3]) -> (i128, i128, bool) {
        let sum = self.add(self.add(self.add(last, self.gains[2], e2), self.gains[1], e1), self.gains[0], e0);
        let (mut kept, mut held, mut limited) = (sum, execute(&self.narrowing, sum, 0, 0), false);
        if self.clearance.is_near(sum) {
            core::hint::cold_path();
            // The integral may take the output to a limit but no further, and may always move back. `still` is the
            // sum if it stays where it was. An error is a difference of two inputs, so its range is the same negated.
            let (still, IntInterval { lo, hi }) = (self.add(sum, self.ki, e0.wrapping_neg()), self.limits);
            if is_less(self.product.width, hi, sum) {
                (kept, held, limited) = (min(sum, max(still, hi)), execute(&self.narrowing, hi, 0, 0), true);
            } else if is_less(self.product.width, sum, lo) {
                (kept, held, limited) = (max(sum, min(still, lo)), execute(&self.narrowing, lo, 0, 0), true);
            }
        }
        (kept, held, limited)
    }
}
