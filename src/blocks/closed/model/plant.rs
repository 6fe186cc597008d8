//! Writes the plant into a model, with a channel for each state and output that has a range among its coefficients.

use super::{Model, Problem};
use crate::analysis::linear::matrix::up;
use crate::analysis::linear::system::{NOTHING, add};
use crate::arith::interval::Interval;
use crate::blocks::closed::plant::Plant;
use crate::blocks::declared::PORTS;

/// A number that is within the second of the first. A narrow interval stays as it is.
const fn centred(value: Interval) -> (Interval, f64) {
    let (middle, width) = (value.middle(), value.hi - value.lo);
    match width > 1e-11 * value.magnitude() + 1e-19 {
        true => (Interval::point(middle), up((value.hi - middle).max(middle - value.lo))),
        false => (value, 0.0),
    }
}

impl Model<'_> {
    /// An entry of the plant, which multiplies `signal`. What a range has beside its middle goes to `source`.
    const fn entry(&mut self, value: Interval, source: usize, signal: usize, [scale, floor]: [f64; 2]) -> Interval {
        if self.problem.family.uncertain == 0 {
            return value;
        }
        let (middle, off) = centred(value);
        if off > 0.0 {
            self.channels.share(source, signal, up(off * scale), up(off * floor));
        }
        middle
    }

    /// Writes the plant's states and outputs as signals.
    pub(super) const fn outputs(&mut self, plant: &Plant, gain: Interval) {
        let (Problem { wiring, family, sources, .. }, n, mut i) = (self.problem, plant.a.rows, 0);
        while i < n {
            (self.signals[wiring.nodes + i][self.plant + i], i) = (Interval::ONE, i + 1);
        }
        i = 0;
        while i < wiring.p {
            let (source, output, mut form, mut j) = (sources.len + n + i, wiring.nodes + n + i, NOTHING, 0);
            while j < n {
                form[self.plant + j] = self.entry(plant.c.at(i, j), source, wiring.nodes + j, [gain.magnitude(), 0.0]);
                j += 1;
            }
            if family.uncertain == 0 && gain.lo == 1.0 && gain.hi == 1.0 {
                self.signals[output] = form;
            } else {
                let bare = if family.uncertain > 0 { self.watch(&form) } else { 0 };
                let gain = self.entry(gain, source, bare, [1.0, 0.0]);
                add(&mut self.signals[output], &form, gain, self.system.states);
            }
            if family.uncertain > 0 {
                self.signals[output][self.system.states + source] = Interval::ONE;
            }
            i += 1;
        }
    }

    /// Writes the plant's next states, and those of a dead time of `short` samples.
    pub(super) const fn states(&mut self, plant: &Plant, short: usize) {
        let (Problem { wiring, family, sources, .. }, n, first) = (self.problem, plant.a.rows, self.system.states);
        let (m, mut given, watched, mut i) = (wiring.m, [NOTHING; PORTS], self.len, 0);
        while i < m {
            let (drive, mut k) = (self.fed(wiring.nodes + i), 0);
            (self.drives[i], given[i]) = (drive, if self.delay == 0 { drive } else { NOTHING });
            while k < short {
                let state = self.plant + n + i * short + k;
                (self.system.next[state], given[i], k) = (given[i], NOTHING, k + 1);
                given[i][state] = Interval::ONE;
            }
            if family.uncertain > 0 {
                self.watch(&drive);
            }
            i += 1;
        }
        i = 0;
        while i < n {
            let (source, mut next, mut j) = (sources.len + i, NOTHING, 0);
            while j < n {
                next[self.plant + j] = self.entry(plant.a.at(i, j), source, wiring.nodes + j, [1.0, 0.0]);
                j += 1;
            }
            j = 0;
            while j < m {
                let disturbance = sources.disturbances + j;
                let b =
                    self.entry(plant.b.at(i, j), source, watched + j, [1.0, sources.ranges[disturbance].magnitude()]);
                add(&mut next, &given[j], b, self.system.columns());
                (next[first + disturbance], j) = (b, j + 1);
            }
            if family.uncertain > 0 {
                next[first + source] = Interval::ONE;
            }
            (self.system.next[self.plant + i], i) = (next, i + 1);
        }
    }
}
