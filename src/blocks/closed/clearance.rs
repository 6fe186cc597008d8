//! Which of a loop's signals can leave their ranges or reach their limits, and which limits may act.

use super::control::{ControllerDesign, Origin};
use super::gains::Values;
use super::model::FORMS;
use super::sources::Sources;
use super::wiring::{Link, Wiring};
use crate::arith::interval::Interval;
use crate::blocks::signal::{Role, Signal};

/// Whether these values of a signal can leave its range or reach its limit, below and above.
pub const fn passes(signal: &Signal, values: Interval) -> [bool; 2] {
    // A PID controller compares its sum with the limits before it rounds. Its noise may be zero, so `values` has that sum too.
    let (before, allowed) = (values.scale(signal.p), signal.allowed);
    let (reach, limits) = (before.grid(0), Interval::of(allowed, 0));
    match signal.role {
        Role::Input => [reach.lo < allowed.lo, reach.hi > allowed.hi],
        _ => [
            signal.clamps[0] && (reach.lo <= allowed.lo || before.lo <= limits.lo),
            signal.clamps[1] && (reach.hi >= allowed.hi || before.hi >= limits.hi),
        ],
    }
}

impl Wiring {
    /// Notes each input that is just a block's output within the input's type, or just a reference that is less than a
    /// step outside it. The bounds of the loop need not show that these fit, and often could not.
    pub const fn note_fitting(&mut self, sources: &Sources) {
        let mut i = 0;
        while i < self.links().len() {
            let Link { to, from, index, factor } = self.links()[i];
            if to < self.nodes && self.is_alone(i) && factor.lo == 1.0 && factor.hi == 1.0 {
                let input = &self.signals[to];
                let raws = match from {
                    Origin::Reference => Some(sources.ranges[sources.references + index].scale(input.p).grid(0)),
                    Origin::Block(_) if input.noise.is_zero() => {
                        Some(self.signals[index].values().scale(input.p).grid(0))
                    }
                    Origin::Block(_) | Origin::Measurement | Origin::Constant => None,
                };
                self.fitting |=
                    (matches!(raws, Some(raws) if !raws.is_empty() && raws.within(input.allowed)) as u64) << to;
            }
            i += 1;
        }
    }

    /// The first signal that passes: an input if `inputs`, or a clamped signal of one of `blocks`.
    pub const fn first_outside(&self, values: &Values, inputs: bool, blocks: u8) -> Option<usize> {
        let (mut block, mut node) = (0, 0);
        while node < self.nodes {
            block += (node == self.firsts[block + 1]) as usize;
            let signal = &self.signals[node];
            let counts = if matches!(signal.role, Role::Input) {
                inputs && self.fitting >> node & 1 == 0
            } else {
                blocks >> block & 1 == 1 && signal.is_clamped()
            };
            if counts && !matches!(passes(signal, values[node]), [false, false]) {
                return Some(node);
            }
            node += 1;
        }
        None
    }

    /// The blocks that reach a limit, as bits.
    pub const fn reached(&self, values: &Values) -> u8 {
        let (mut blocks, mut i) = (0, 0);
        while i < self.blocks {
            (blocks, i) = (blocks | (self.first_outside(values, false, 1 << i).is_some() as u8) << i, i + 1);
        }
        blocks
    }

    /// The rate limiters, as bits.
    pub const fn ramps(&self) -> u8 {
        let (mut blocks, mut i) = (0, 0);
        while i < self.blocks {
            (blocks, i) = (blocks | (matches!(self.control.design(i), ControllerDesign::Ramp(_)) as u8) << i, i + 1);
        }
        blocks
    }

    /// The blocks that the measurement reaches, as bits.
    pub const fn in_feedback(&self) -> u8 {
        let (mut blocks, mut links) = (0, self.links());
        while let [link, rest @ ..] = links {
            let is_fed = match link.from {
                Origin::Measurement => true,
                Origin::Block(block) => blocks >> block & 1 == 1,
                Origin::Reference | Origin::Constant => false,
            };
            let mut block = 0;
            while block < self.blocks && link.to >= self.firsts[block + 1] {
                block += 1;
            }
            (blocks, links) = (blocks | (is_fed as u8) << block, rest);
        }
        blocks
    }

    /// The blocks whose limits are allowed to act. Those of a rate limiter always are.
    pub const fn allowed(&self) -> u8 {
        if self.keys.has("saturate") { self.reached(&[Interval::ALL; FORMS]) } else { self.ramps() }
    }

    /// The factor by which these values must shrink to be clear of every limit.
    pub const fn room(&self, values: &Values) -> f64 {
        let (mut room, mut i) = (1.0f64, 0);
        while i < self.nodes {
            let signal = &self.signals[i];
            let ([low, high], limits) = (passes(signal, values[i]), Interval::of(signal.allowed, 0).scale(-signal.p));
            room = if low { room.min(limits.lo / values[i].lo) } else { room };
            (room, i) = (if high { room.min(limits.hi / values[i].hi) } else { room }, i + 1);
        }
        room
    }
}
