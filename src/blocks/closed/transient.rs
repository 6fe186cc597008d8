//! Follows a loop through time while its limits act, from a box of starts, until they act no more.
//!
//! A clamp takes from its signal the part that is beyond the limit. With those parts as sources the loop is linear, so
//! each signal is its free response plus their convolutions. Time is cut into spans, and each part has a range in
//! each. That gives the signals in the next span, and so the parts there. It is Picard's iteration, in intervals.

use crate::analysis::linear::matrix::ORDER;
use crate::analysis::linear::meter::Meter;
use crate::analysis::linear::strides::{Profile, SPANS};
use crate::arith::interval::Interval;

/// The most states whose start is a range, and the most sources that the limits give.
pub const STARTS: usize = 4;
pub const PARTS: usize = 4;
/// The most boxes that are tried.
const BOXES: usize = 30;

/// What a limit takes away.
#[derive(Clone, Copy)]
pub enum Part {
    /// What a signal has beyond its limits.
    Excess { signal: usize, limits: Interval },
    /// What a PID controller's integral is denied: the median of zero, the part before this one, and its own
    /// increment, which is these signals times their gains.
    Denied([(usize, Interval); 2]),
}

/// A range for each signal.
pub type Ranges = [Interval; ORDER];
/// Where each start is in its range, from -1 to 1.
type Starts = [Interval; STARTS];

pub struct Transient<'a> {
    pub meter: &'a Meter,
    /// The responses to the middle of the starts and sources, to half of each start's range, and to each part.
    pub middle: Profile,
    pub starts: [Option<Profile>; STARTS],
    pub parts: [Option<(Part, Profile)>; PARTS],
    pub signals: usize,
    /// The signals that the parts read, as bits.
    pub read: u32,
}

/// For each part, the spans at which the centre or the radius of its range changes, and by how much.
struct History {
    changes: [[(usize, f64, f64); SPANS + 1]; PARTS],
    len: [usize; PARTS],
    /// Each part's newest range, and the sum of the sizes of its changes.
    last: [Interval; PARTS],
    moved: [f64; PARTS],
}

/// The ends of the effect of a step in a source's centre and radius, some spans later. Summing by parts, a source in
/// `c ± r` has the effect of all the steps in `c` through the partial sums, and in `r` through those of the magnitudes.
const fn effect([lo, hi, least, most]: [f64; 4], centre: f64, radius: f64) -> (f64, f64) {
    let spread = radius * if radius > 0.0 { most } else { least };
    if centre > 0.0 {
        (centre * lo - spread, centre * hi + spread)
    } else {
        (centre * hi - spread, centre * lo + spread)
    }
}

/// The steps in the centre and the radius from one range to another.
const fn step(from: Interval, to: Interval) -> (f64, f64) {
    let (lo, hi) = (to.lo - from.lo, to.hi - from.hi);
    (0.5 * (lo + hi), 0.5 * (hi - lo))
}

const fn median(a: f64, b: f64) -> f64 {
    a.min(b).max(0.0) + a.max(b).min(0.0)
}

impl Transient<'_> {
    /// A signal in span `span`, if the parts stay as they last were. `noise` is what the other sources add.
    const fn signal(
        &self,
        i: usize,
        span: usize,
        (starts, scale): (&Starts, f64),
        history: &History,
        noise: Interval,
    ) -> Interval {
        let at = if span < SPANS { span } else { SPANS };
        let [lo, hi, ..] = self.middle.spans[at][i];
        let (mut lo, mut hi, mut error, mut k) = (lo, hi, self.middle.errors[i], 0);
        while k < STARTS
            && let Some(profile) = &self.starts[k]
        {
            let ([a, b, ..], Interval { lo: c, hi: d }) = (profile.spans[at][i], starts[k]);
            lo += (a * c).min(a * d).min((b * c).min(b * d));
            hi += (a * c).max(a * d).max((b * c).max(b * d));
            (error, k) = (error + profile.errors[i], k + 1);
        }
        (lo, hi, k) = (scale * (lo - error + noise.lo), scale * (hi + error + noise.hi), 0);
        while k < PARTS
            && let Some((_, profile)) = &self.parts[k]
        {
            let mut changes = history.changes[k].split_at(history.len[k]).0;
            self.meter.add(12 + 2 * history.len[k]);
            while let [(first, centre, radius), rest @ ..] = changes {
                let lag = span - *first;
                let (low, high) = effect(profile.spans[if lag < SPANS { lag } else { SPANS }][i], *centre, *radius);
                (lo, hi, changes) = (lo + low, hi + high, rest);
            }
            // The error is at least 1e-9 of the profile's size, so it covers the rounding of these sums too.
            let error = profile.errors[i] * history.moved[k];
            (lo, hi, k) = (lo - error, hi + error, k + 1);
        }
        Interval { lo, hi }
    }

    /// The parts in a span whose signals would be `known`, if the parts there are within `guess` in place of `last`.
    const fn parts(&self, known: &Ranges, last: &[Interval; PARTS], guess: &[Interval; PARTS]) -> [Interval; PARTS] {
        let (mut signals, mut parts, mut k) = (*known, [Interval::ZERO; PARTS], 0);
        self.meter.add(25 * self.read.count_ones() as usize);
        while k < PARTS
            && let Some((_, profile)) = &self.parts[k]
        {
            let ((centre, radius), mut read) = (step(last[k], guess[k]), self.read);
            while read != 0 {
                let i = read.trailing_zeros() as usize;
                let (low, high) = effect(profile.spans[0][i], centre, radius);
                let error = profile.errors[i] * (centre.abs() + radius.abs());
                (signals[i], read) =
                    (Interval { lo: signals[i].lo + low - error, hi: signals[i].hi + high + error }, read & (read - 1));
            }
            k += 1;
        }
        k = 0;
        while k < PARTS
            && let Some((part, _)) = &self.parts[k]
        {
            parts[k] = match *part {
                Part::Excess { signal, limits } => {
                    let Interval { lo, hi } =
                        signals[signal].add(Interval::around(1e-12 * signals[signal].magnitude()));
                    Interval { lo: lo - lo.max(limits.lo).min(limits.hi), hi: hi - hi.max(limits.lo).min(limits.hi) }
                }
                Part::Denied(_) if parts[k - 1].is_zero() => Interval::ZERO,
                Part::Denied([(r, from_r), (y, from_y)]) => {
                    let increment = signals[r].mul(from_r).add(signals[y].mul(from_y));
                    Interval { lo: median(parts[k - 1].lo, increment.lo), hi: median(parts[k - 1].hi, increment.hi) }
                }
            };
            k += 1;
        }
        parts
    }

    /// Ranges for the parts in a span, which the signals that they give put the parts back inside.
    const fn settle(&self, known: &Ranges, last: &[Interval; PARTS]) -> Option<[Interval; PARTS]> {
        let (mut guess, mut rounds) = (*last, 0);
        while rounds < 12 {
            let (back, mut holds, mut k) = (self.parts(known, last, &guess), true, 0);
            while k < PARTS {
                let Interval { lo, hi } = back[k];
                holds &= guess[k].lo <= lo && hi <= guess[k].hi;
                let margin = 0.2 * (hi - lo) + 1e-3 * (lo.abs() + hi.abs());
                (guess[k], k) = (Interval { lo: lo - margin, hi: hi + margin }, k + 1);
            }
            if holds {
                return Some(if rounds == 0 && back[0].is_zero() { back } else { self.parts(known, last, &back) });
            }
            rounds += 1;
        }
        None
    }

    /// Follows one box. Gives the number of spans in which a limit may act, if that is not all of them, and widens `all`.
    const fn follow(&self, starts: (&Starts, f64), noise: &Ranges, all: Option<&mut Ranges>) -> Option<usize> {
        let none = [Interval::ZERO; PARTS];
        let mut history =
            History { changes: [[(0, 0.0, 0.0); SPANS + 1]; PARTS], len: [0; PARTS], last: none, moved: [0.0; PARTS] };
        let (mut span, mut active, mut known) = (0, 0, [Interval::ZERO; ORDER]);
        // After this many, every response is in its last span, which has the rest of time.
        while span <= SPANS + active {
            let (mut read, mut k) = (self.read, 0);
            while read != 0 {
                let i = read.trailing_zeros() as usize;
                (known[i], read) = (self.signal(i, span, starts, &history, noise[i]), read & (read - 1));
            }
            let Some(parts) = self.settle(&known, &history.last) else { return None };
            while k < PARTS {
                if !parts[k].is_zero() {
                    active = span + 1;
                }
                let (centre, radius) = step(history.last[k], parts[k]);
                if active >= SPANS || !(1e200 * (radius.abs() + centre.abs())).is_finite() {
                    return None;
                }
                if centre != 0.0 || radius != 0.0 {
                    history.changes[k][history.len[k]] = (span, centre, radius);
                    history.len[k] += 1;
                    history.moved[k] += centre.abs() + radius.abs();
                }
                k += 1;
            }
            (history.last, span) = (parts, span + 1);
        }
        let Some(all) = all else { return Some(active) };
        while span > 0 {
            let mut i = 0;
            span -= 1;
            while i < PARTS {
                while history.len[i] > 0 && history.changes[i][history.len[i] - 1].0 > span {
                    history.len[i] -= 1;
                }
                i += 1;
            }
            i = 0;
            while i < self.signals {
                (all[i], i) = (all[i].hull(self.signal(i, span, starts, &history, noise[i])), i + 1);
            }
        }
        Some(active)
    }

    /// The start whose range in a box moves the clamped signals most.
    const fn widest(&self, starts: &Starts) -> Option<usize> {
        let (mut widest, mut most, mut k) = (None, 0.0, 0);
        while k < STARTS * SPANS
            && let (Some(profile), Some((Part::Excess { signal, .. }, _))) = (&self.starts[k / SPANS], &self.parts[0])
        {
            let (range, [lo, hi, ..]) = (starts[k / SPANS], profile.spans[k % SPANS][*signal]);
            let size = (range.hi - range.lo) * (lo.abs() + hi.abs());
            (widest, most) = if size > most { (Some(k / SPANS), size) } else { (widest, most) };
            k += 4;
        }
        widest
    }

    /// The number of spans after which no limit acts, with the starts and sources scaled. It halves the box of starts
    /// where it must, and widens `all` to every value of each signal.
    pub const fn recover(&self, scale: f64, noise: &Ranges, mut all: Option<&mut Ranges>) -> Option<usize> {
        let (mut stack, mut len, mut tried, mut most) = ([[Interval::around(1.0); STARTS]; BOXES + 1], 1, 0, 0);
        while len > 0 {
            let starts = stack[len - 1];
            (len, tried) = (len - 1, tried + 1);
            let ranges = if let Some(all) = &mut all { Some(&mut **all) } else { None };
            if let Some(spans) = self.follow((&starts, scale), noise, ranges) {
                most = if spans > most { spans } else { most };
                continue;
            }
            // If the corner that is furthest out fails by itself, no halving helps.
            let (Some(k), mut corner, mut i) = (self.widest(&starts), starts, 0) else { return None };
            while i < STARTS {
                (corner[i], i) =
                    (Interval::point(if starts[i].middle() < 0.0 { starts[i].lo } else { starts[i].hi }), i + 1);
            }
            if tried >= BOXES
                || self.meter.is_spent()
                || (tried % 4 == 1 && self.follow((&corner, scale), noise, None).is_none())
            {
                return None;
            }
            (stack[len], stack[len + 1]) = (starts, starts);
            (stack[len][k].hi, stack[len + 1][k].lo) = (starts[k].middle(), starts[k].middle());
            len += 2;
        }
        Some(most)
    }
}
