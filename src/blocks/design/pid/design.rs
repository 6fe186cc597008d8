//! The design of a PID controller with limits, and of an integrator, which is its middle term.

use crate::arith::dyadic::Dyadic;
use crate::arith::int_interval::IntInterval;
use crate::arith::layout::Rounding;
use crate::blocks::bounds::SignalBounds;
use crate::blocks::keys::Keys;
use crate::kernel::{Lowering, Width};
use crate::tree::node::Node;

/// A gain is `factor` times a tuned integer, which is 1 for a constant gain.
#[derive(Clone, Copy)]
pub struct PidGain {
    pub factor: i128,
    pub tuned: Option<&'static Node>,
    pub first: i128,
    /// Its raw values.
    pub span: IntInterval,
}

/// The design of a `pid!` or an `integrator!`.
pub struct PidDesign {
    pub(crate) bounds: SignalBounds,
    pub(crate) input: &'static [Node],
    pub(crate) output: &'static [Node],
    /// Proportional, integral and derivative.
    pub(crate) gains: [PidGain; 3],
    /// Each term's error is `weight[0] * setpoint - weight[1] * measurement`.
    pub(crate) weights: [[i128; 2]; 3],
    /// The part of the derivative that decays in each step, unless all of it does.
    pub(crate) leak: Option<Dyadic>,
    pub(crate) decay: Lowering,
    /// The accumulator's fraction bits.
    pub(crate) p: i32,
    /// The output's limits in the accumulator, and the values of the integral.
    pub(crate) limits: IntInterval,
    pub(crate) integral: IntInterval,
    /// The values of any sum of terms.
    pub(crate) sums: IntInterval,
    pub(crate) narrowing: Lowering,
    /// What holds the errors, the gains and the sums.
    pub(crate) widths: [Width; 3],
    /// The bits, without the sign, of any error, and of any gain or `kp + kd` of either sign.
    pub(crate) factors: [u32; 2],
    /// The bits of the stored values, without the sign.
    pub(crate) bits: u32,
}

impl PidDesign {
    pub(super) const fn new(keys: Keys, input: &'static [Node], output: &'static [Node]) -> Self {
        let (none, lowering) = (
            PidGain { factor: 0, tuned: None, first: 1, span: IntInterval::ZERO },
            Lowering::rounding(IntInterval::ZERO, 0, Rounding::Floor),
        );
        Self {
            bounds: SignalBounds::new(keys),
            input,
            output,
            gains: [none; 3],
            weights: [[1; 2]; 3],
            leak: None,
            decay: lowering,
            p: 0,
            limits: IntInterval::ZERO,
            integral: IntInterval::ZERO,
            sums: IntInterval::ZERO,
            narrowing: lowering,
            widths: [Width::I32; 3],
            factors: [0; 2],
            bits: 0,
        }
    }

    /// What is known of the signals.
    pub const fn bounds(&self) -> &SignalBounds {
        &self.bounds
    }

    pub(crate) const fn is_tuned(&self) -> bool {
        self.gains[0].tuned.is_some() || self.gains[1].tuned.is_some() || self.gains[2].tuned.is_some()
    }

    /// The bits of a stored value, without the sign.
    pub const fn bits(&self) -> u32 {
        self.bits
    }

    /// The numbers that are stored for tuning.
    pub const fn tunings(&self) -> usize {
        if self.is_tuned() { 4 } else { 0 }
    }
}
