//! Bounds a loop's signals in one model, by Kleene iteration on the ranges of its channels.

use super::channel::CHANNELS;
use super::gains::{Gains, Values};
use super::model::{FORMS, Model};
use crate::analysis::linear::basis::Unstable;
use crate::analysis::linear::gramian::ImpulseSums;
use crate::analysis::linear::matrix::up;
use crate::analysis::linear::system::COLUMNS;
use crate::arith::interval::Interval;

/// What a model gives.
pub struct Attempt {
    /// The bounds for the middle of the region, and for all of it.
    pub middle: Option<Values>,
    pub whole: Option<Values>,
    /// For a source with a slack, the most that it adds to a signal, for each unit of both.
    pub weights: [f64; COLUMNS],
}

/// A source in `c ± r`, where that has zero, keeps a signal within `c total ± (|c| doubt + r peak)`.
#[derive(Clone, Copy)]
struct Gain {
    total: f64,
    doubt: f64,
    peak: f64,
}

/// A model's gains from its channels.
pub struct Iteration<'a> {
    model: &'a Model<'a>,
    /// The bounds without the channels.
    base: Values,
    gains: [[Gain; CHANNELS]; FORMS],
    /// Whether a channel reads a signal.
    is_read: [bool; FORMS],
}

impl<'a> Iteration<'a> {
    pub const fn new(model: &'a Model<'a>, gains: &Gains) -> Self {
        let (none, channels) = (Gain { total: 0.0, doubt: 0.0, peak: 0.0 }, model.channels.all());
        let mut this =
            Self { model, base: [Interval::ZERO; FORMS], gains: [[none; CHANNELS]; FORMS], is_read: [false; FORMS] };
        let (mut shares, mut i) = (model.channels.shares(), 0);
        while i < channels.len() {
            let (sums, [first, second], mut j) =
                (gains.response(channels[i].source, false), channels[i].rule.reads(), 0);
            (this.is_read[first], this.is_read[second]) = (true, true);
            while j < model.len {
                let ImpulseSums { total, peak, .. } = sums[j];
                (this.gains[j][i], j) = (Gain { total: total.middle(), doubt: total.hi - total.lo, peak }, j + 1);
            }
            i += 1;
        }
        while let [share, rest @ ..] = shares {
            (this.is_read[share.signal], shares) = (true, rest);
        }
        this
    }

    /// What the channels add to each signal, if the signals are within `values`. Its `base` must be zero.
    pub const fn added(&self, values: &Values) -> Values {
        self.values(&self.model.channels.ranges(values, false), true)
    }

    /// The bounds of the signals that are read, or of `all`, for these ranges of the channels.
    const fn values(&self, ranges: &[Interval; CHANNELS], all: bool) -> Values {
        let (count, mut values, mut halves, mut i) =
            (self.model.channels.all().len(), self.base, [[0.0; 2]; CHANNELS], 0);
        while i < count {
            let Interval { lo, hi } = ranges[i].hull(Interval::ZERO);
            (halves[i], i) = ([0.5 * (lo + hi), up(0.5 * (hi - lo))], i + 1);
        }
        self.model.problem.meter.add(60 + 20 * count + (4 + count) * self.model.len / if all { 1 } else { 3 });
        i = 0;
        while i < self.model.len {
            let (gains, mut centre, mut radius, mut size, mut j) = (&self.gains[i], 0.0, 0.0, 0.0, 0);
            while j < count && (all || self.is_read[i]) {
                let (Gain { total, doubt, peak }, [c, r]) = (gains[j], halves[j]);
                // No centre is larger than its radius, and no total than its peak.
                (centre, size) = (centre + c * total, size + r * peak);
                (radius, j) = (radius + if c < 0.0 { -c } else { c } * doubt, j + 1);
            }
            if j > 0 {
                let radius = (radius + size) * (1.0 + 1e-13) + 1e-290;
                let added =
                    if radius < 1e200 { Interval { lo: centre - radius, hi: centre + radius } } else { Interval::ALL };
                values[i] = values[i].add(added);
            }
            i += 1;
        }
        values
    }

    /// Widens the ranges until the bounds that they give put each channel back inside its own.
    ///
    /// A slack must come back strictly smaller. Then the matrix of peak gains between the slacks has a spectral radius
    /// below one, so every loop of the region is stable.
    const fn close(&self, is_exact: bool) -> Option<Values> {
        let (channels, mut ranges, mut rounds) = (&self.model.channels, [Interval::ZERO; CHANNELS], 0);
        loop {
            let (back, mut holds, mut i) = (channels.ranges(&self.values(&ranges, false), is_exact), true, 0);
            while i < channels.all().len() {
                let (Interval { lo, hi }, range) = (back[i], &mut ranges[i]);
                let margin = if rounds < 12 { 1e-3 } else { 1e-2 } * (hi - lo) + 1e-9 * (lo.abs() + hi.abs()) + 1e-200;
                if margin.is_nan() || margin > 1e100 {
                    return None;
                }
                if !(range.lo < lo && hi < range.hi) {
                    (*range, holds) = (range.hull(Interval { lo: lo - margin, hi: hi + margin }), false);
                }
                i += 1;
            }
            if holds {
                // What comes back is a bound too.
                let back = channels.ranges(&self.values(&back, false), is_exact);
                return Some(self.values(&back, true));
            }
            rounds += 1;
            if rounds == 60 {
                return None;
            }
        }
    }
}

impl Attempt {
    /// The error is that the middle of the region is not proved stable.
    pub const fn of(model: &Model, is_brief: bool) -> Result<Self, Unstable> {
        let gains = match Gains::prove(model, is_brief) {
            Ok(gains) => gains,
            Err(cause) => return Err(cause),
        };
        let (base, channels, mut weights) = (gains.bound(), model.channels.all(), [0.0f64; COLUMNS]);
        if channels.is_empty() {
            return Ok(Self { middle: Some(base), whole: Some(base), weights });
        }
        let (iteration, mut i) = (Iteration { base, ..Iteration::new(model, &gains) }, 0);
        while i < channels.len() * model.shown {
            let (channel, signal) = (i / model.shown, i % model.shown);
            let (weight, size) = (&mut weights[channels[channel].source], base[signal].magnitude());
            (*weight, i) =
                (weight.max(if size > 1e-100 { iteration.gains[signal][channel].peak / size } else { 0.0 }), i + 1);
        }
        let middle = iteration.close(true);
        let mut whole =
            if middle.is_none() || model.channels.shares().is_empty() { middle } else { iteration.close(false) };
        i = 0;
        while let (Some(values), true) = (&mut whole, i < model.tunings) {
            let (signal, factor, more) = model.tuned[i];
            (values[signal], i) = (values[signal].mul(factor).add(Interval::around(more)), i + 1);
        }
        Ok(Self { middle, whole, weights })
    }
}
