//! Proves that a loop recovers: its limits may act after the start, but from some sample on they never do.
//!
//! Each source is its middle, which is constant, and a rest. The rests and the channels are bounded for all time by
//! their peak gains. The middles, the starts and the limits are followed through time.

use super::attempt::Iteration;
use super::control::ControllerDesign;
use super::gains::{Gains, Values};
use super::model::{FORMS, Model};
use super::pid;
use super::transient::{PARTS, Part, Ranges, STARTS, Transient};
use crate::analysis::linear::matrix::ORDER;
use crate::analysis::linear::strides::{Profile, SPANS, Strides};
use crate::analysis::linear::system::COLUMNS;
use crate::arith::interval::{Interval, root};

/// The states and then the sources.
type Cause = [Interval; COLUMNS];

/// The lengths of a span that are tried. Short spans are tighter, and long ones reach further.
const FACTORS: [u64; 3] = [1, 2, 8];

pub struct Recovery {
    pub values: Values,
    /// No limit acts after this many samples.
    pub samples: u64,
}

/// What a cause adds to the next states, where it holds a state at `cause` for its partial sums to be the free response.
const fn column(model: &Model, cause: &Cause) -> ([Interval; ORDER], Ranges) {
    let (system, mut column, mut direct, mut j) = (&model.system, [Interval::ZERO; ORDER], [Interval::ZERO; ORDER], 0);
    while j < system.columns() {
        let mut i = 0;
        while !cause[j].is_zero() && (i < system.states || i < model.len) {
            if i < system.states {
                let entry = if i == j { system.next[i][j].sub(Interval::ONE) } else { system.next[i][j] };
                column[i] = column[i].add(entry.mul(cause[j]));
            }
            (direct[i], i) = (direct[i].add(model.signals[i][j].mul(cause[j])), i + 1);
        }
        j += 1;
    }
    (column, direct)
}

/// The profile of a cause. A part is not in the signal that it is taken from.
const fn profile(model: &Model, strides: &Strides, cause: &Cause, own: Option<usize>, width: u64) -> Option<Profile> {
    let (column, mut direct) = column(model, cause);
    model.problem.meter.add(4 * SPANS * model.len);
    if let Some(signal) = own {
        direct[signal] = Interval::ZERO;
    }
    strides.profile(&column, direct.split_at(model.len).0, width)
}

/// The parts that the limits of the `acting` blocks take away, each with what it adds to the sources.
const fn parts(model: &Model, acting: u8) -> Option<[Option<(Part, Cause)>; PARTS]> {
    let (wiring, first) = (&model.problem.wiring, model.system.states);
    let (mut parts, mut len, mut block, mut node) = ([None; PARTS], 0, 0, 0);
    while node < wiring.nodes {
        block += (node == wiring.firsts[block + 1]) as usize;
        let (signal, mut cause) = (&wiring.signals[node], [Interval::ZERO; COLUMNS]);
        if acting >> block & 1 == 1 && signal.is_clamped() {
            let design =
                if let ControllerDesign::Pid(design) = wiring.control.design(block) { Some(design) } else { None };
            let is_other = wiring.graphs[block].only_unsaturated || matches!(design, Some(design) if design.is_tuned());
            if len + design.is_some() as usize >= PARTS || is_other {
                return None;
            }
            cause[first + node] = Interval::ONE.neg();
            (parts[len], len) = (Some((Part::Excess { signal: node, limits: signal.limits() }, cause)), len + 1);
            if let Some(design) = design
                && design.gains[1].factor != 0
            {
                // The output is the limit either way, so what the integral is denied is given back to it.
                let (setpoint, inputs, [from_r, from_y]) =
                    (wiring.firsts[block], wiring.graphs[block].inputs, pid::gains(design, 1, 1.0));
                (cause[first + node], cause[first + setpoint + inputs]) = (Interval::ONE, Interval::ONE.neg());
                let part = Part::Denied([
                    (setpoint, from_r),
                    (setpoint + 1, if inputs == 2 { from_y } else { Interval::ZERO }),
                ]);
                (parts[len], len) = (Some((part, cause)), len + 1);
            }
        }
        node += 1;
    }
    Some(parts)
}

/// The profiles, in spans of `width` samples.
const fn transient<'a>(
    model: &Model<'a>,
    strides: &Strides,
    parts: &[Option<(Part, Cause)>; PARTS],
    width: u64,
) -> Option<Transient<'a>> {
    let (mut middle, mut starts, mut len, mut i) = ([Interval::ZERO; COLUMNS], [None, None, None, None], 0, 0);
    while i < model.problem.family.states() {
        let (range, mut half) = (model.problem.sources.initial[i], [Interval::ZERO; COLUMNS]);
        middle[model.plant + i] = range;
        if range.hi - range.lo > 1e-9 * range.magnitude() {
            middle[model.plant + i] = Interval::point(range.middle());
            half[model.plant + i] = Interval::point(range.sub(middle[model.plant + i]).magnitude());
            let (true, Some(profile)) = (len < STARTS, profile(model, strides, &half, None, width)) else {
                return None;
            };
            (starts[len], len) = (Some(profile), len + 1);
        }
        i += 1;
    }
    i = 0;
    while i < model.system.sources {
        (middle[model.system.states + i], i) = (Interval::point(model.ranges[i].middle()), i + 1);
    }
    let Some(middle) = profile(model, strides, &middle, None, width) else { return None };
    let mut transient = Transient {
        meter: &model.problem.meter,
        middle,
        starts,
        parts: [None, None, None, None],
        signals: model.len,
        read: 0,
    };
    i = 0;
    while i < PARTS
        && let Some((part, cause)) = &parts[i]
    {
        let (own, read) = match *part {
            Part::Excess { signal, .. } => (Some(signal), 1 << signal),
            Part::Denied([(r, _), (y, _)]) => (None, 1 << r | 1 << y),
        };
        let Some(profile) = profile(model, strides, cause, own, width) else { return None };
        (transient.parts[i], transient.read, i) = (Some((*part, profile)), transient.read | read, i + 1);
    }
    Some(transient)
}

/// What the sources add to each signal, apart from their middles.
const fn noise(model: &Model, gains: &Gains) -> Ranges {
    let (mut noise, mut source) = ([Interval::ZERO; ORDER], 0);
    while source < model.system.sources {
        let range = model.ranges[source];
        let rest = Interval::around(range.sub(Interval::point(range.middle())).magnitude());
        if !rest.is_zero() {
            let (sums, mut i) = (gains.response(source, source < model.problem.wiring.nodes), 0);
            while i < model.len {
                (noise[i], i) = (noise[i].add(rest.mul(Interval::around(sums[i].peak))), i + 1);
            }
        }
        source += 1;
    }
    noise
}

/// Finds what the channels may add to each signal, so that the loop recovers and puts them back within that.
const fn close(transient: &Transient, iteration: &Iteration, noise: &Ranges) -> Option<(Values, usize)> {
    let (mut added, mut rounds) = ([Interval::ZERO; ORDER], 0);
    while rounds < 4 {
        let (mut others, mut all, mut i) = (*noise, [Interval { lo: f64::INFINITY, hi: f64::NEG_INFINITY }; ORDER], 0);
        while i < transient.signals {
            (others[i], i) = (noise[i].add(added[i]), i + 1);
        }
        let Some(spans) = transient.recover(1.0, &others, Some(&mut all)) else { return None };
        let (mut values, mut holds) = ([Interval::ZERO; FORMS], true);
        values.split_at_mut(i).0.copy_from_slice(all.split_at(i).0);
        let back = iteration.added(&values);
        while i > 0 {
            i -= 1;
            holds &= added[i].lo <= back[i].lo && back[i].hi <= added[i].hi;
            added[i] = back[i].mul(Interval::point(1.6));
        }
        if holds {
            return Some((values, spans));
        }
        rounds += 1;
    }
    None
}

/// What is needed to follow a model through time.
struct Attempt<'a> {
    model: &'a Model<'a>,
    strides: &'a Strides<'a>,
    parts: [Option<(Part, Cause)>; PARTS],
    noise: Ranges,
    /// The shortest span. It is an eighth of the time that the loop takes to respond.
    width: u64,
}

impl<'a> Attempt<'a> {
    /// `model` is linear in the `acting` blocks.
    const fn new(model: &'a Model<'a>, gains: &'a Gains<'a>, acting: u8) -> Option<Self> {
        let (Some(strides), Some(parts)) = (gains.strides(), parts(model, acting)) else { return None };
        let Some((Part::Excess { signal, .. }, cause)) = &parts[0] else { return None };
        let width = 1 << strides.rise(&column(model, cause).0, *signal).saturating_sub(3);
        Some(Self { model, strides, parts, noise: noise(model, gains), width })
    }

    /// Whether the sources can take a signal to a limit at any time.
    const fn is_hopeless(&self) -> bool {
        let (mut parts, mut is_hopeless) = (self.parts.as_slice(), false);
        while let [Some((part, _)), rest @ ..] = parts {
            if let Part::Excess { signal, limits } = part {
                is_hopeless |= 2.0 * self.noise[*signal].hi >= limits.hi - limits.lo;
            }
            parts = rest;
        }
        is_hopeless
    }

    const fn transient(&self, factor: u64) -> Option<Transient<'a>> {
        transient(self.model, self.strides, &self.parts, factor * self.width)
    }
}

const fn gains<'a>(model: &'a Model<'a>) -> Option<Gains<'a>> {
    if model.len > ORDER || model.delay > 0 || model.tunings > 0 {
        return None;
    }
    if let Ok(gains) = Gains::prove(model, true) { Some(gains) } else { None }
}

impl Recovery {
    /// `model` is linear in the `acting` blocks.
    pub const fn of(model: &Model, acting: u8) -> Option<Self> {
        let Some(gains) = gains(model) else { return None };
        let Some(attempt) = Attempt::new(model, &gains, acting) else { return None };
        if attempt.is_hopeless() {
            return None;
        }
        let (iteration, mut i) = (Iteration::new(model, &gains), 0);
        while i < FACTORS.len() {
            if let Some(transient) = attempt.transient(FACTORS[i])
                && let Some((values, spans)) = close(&transient, &iteration, &attempt.noise)
            {
                return Some(Self { values, samples: spans as u64 * attempt.width * FACTORS[i] });
            }
            i += 1;
        }
        None
    }

    /// A factor for the starts and the sources with which a loop recovers, by bisection from one with `room`.
    pub const fn scale(model: &Model, acting: u8, mut room: f64) -> f64 {
        let is_plain = model.channels.all().is_empty() && !model.problem.wiring.has_constant && room > 1e-3;
        let (true, Some(gains)) = (is_plain, gains(model)) else { return room };
        let Some(attempt) = Attempt::new(model, &gains, acting) else { return room };
        let (transients, mut failed) = ([attempt.transient(FACTORS[0]), attempt.transient(FACTORS[1])], 1.0);
        while failed > 1.2 * room {
            let (scale, mut recovers, mut i) = (root(room * failed), false, 0);
            while i < 2 && !recovers {
                recovers = matches!(&transients[i], Some(one) if one.recover(scale, &attempt.noise, None).is_some());
                i += 1;
            }
            *(if recovers { &mut room } else { &mut failed }) = scale;
        }
        room
    }
}
