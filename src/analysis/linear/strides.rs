//! Quick peak gains from one source to many signals, by the trapezoid rule with strides of 2^j samples.
//!
//! Over a stride of h samples from the state x, no second difference of the state is longer than `D = peak |(A - I)^2 x|`.
//! So sample i is within `i (h - i) D / 2` of the chord, and those add up to `h (h^2 - 1) D / 12`. All errors are
//! in proportion to the state that is left, so a faint and very slow tail is bounded as well as the rest.

use super::basis::{Ball, MidRad};
use super::gramian::{Gramians, ImpulseSums, WorkLimit};
use super::matrix::*;
use super::meter::{Meter, step_work};
use super::powers::LEVELS;
use super::stepping::{ROWS, Sums};
use super::system::{LinearForm, StableSystem};
use crate::arith::interval::Interval;

/// A response that takes more strides than this rings, and is left to the Gramians.
const STRIDES: usize = 700;

/// The number of equal spans of time in a profile, before the one that has the rest.
pub const SPANS: usize = 64;

/// A response span by span: its sums up to the end of each, and the least and greatest partial sum inside it.
struct Marks {
    width: u64,
    sums: [[Sums; ORDER]; SPANS],
    len: usize,
}

/// How a response builds up. It is that of a guess, whose distances from the true one add up to `errors`.
pub struct Profile {
    /// For each span and signal: the ends of the partial sums, and those of the partial sums of a sequence that is no
    /// smaller than the magnitudes.
    pub spans: [[[f64; 4]; ORDER]; SPANS + 1],
    pub errors: FloatVector,
}

/// The signals of a stable system, in its coordinates.
pub struct Strides<'a> {
    stable: StableSystem<'a>,
    meter: &'a Meter,
    /// Those that read some state, with the length and the slack of each.
    rows: [FloatMatrix; ROWS / ORDER],
    sizes: [[f64; 2]; ROWS],
    len: usize,
    /// The row of each signal.
    places: [Option<usize>; ROWS],
    /// Near `(A - I)^2`, and a bound on the error of a product with it, for each unit of length.
    bend: FloatMatrix,
    bend_error: f64,
    /// The same for each power.
    drifts: [f64; LEVELS],
}

/// An upper bound on a vector's length, within 0.2%. For any y > 0, (y + x / y) / 2 >= sqrt(x).
const fn rough_length(v: &FloatVector, n: usize) -> f64 {
    let square = dot(v, v, n) + 1e-290;
    let y = f64::from_bits((square.to_bits() >> 1) + (1023 << 51));
    0.500_000_001 * (y + square / y)
}

impl Marks {
    /// Ends a span, and gives the length of the next.
    const fn close(&mut self, sums: &mut [Sums]) -> u64 {
        let mut i = 0;
        while i < sums.len() {
            self.sums[self.len][i] = sums[i];
            (sums[i].lo, sums[i].hi, i) = (sums[i].total, sums[i].total, i + 1);
        }
        self.len += 1;
        if self.len < SPANS { self.width } else { u64::MAX }
    }
}

impl<'a> Strides<'a> {
    pub const fn new(stable: StableSystem<'a>, signals: &[LinearForm], meter: &'a Meter) -> Self {
        let (n, first) = (stable.powers.n, &stable.powers.levels[0]);
        let (mut change, mut i) = (first.matrix[0], 0);
        while i < n {
            (change[i][i], i) = (change[i][i] - 1.0, i + 1);
        }
        // With C + E for A - I, the square is off by C E + E C + E^2. Two products are rounded.
        let size = norm(&change, n);
        let error = first.error + f64::EPSILON * size;
        let (bend, bend_error) =
            (times(&change, &change, n), up(error * (2.0 * size + error) + 3.0 * gamma(n) * size * size));
        let (rows, sizes, places) = ([ZEROS; ROWS / ORDER], [[0.0; 2]; ROWS], [None; ROWS]);
        let mut this = Self { stable, meter, rows, sizes, len: 0, places, bend, bend_error, drifts: [0.0; LEVELS] };
        i = 0;
        while i <= this.stable.powers.top {
            (this.drifts[i], i) = (this.stable.powers.levels[i].drift(n), i + 1);
        }
        i = 0;
        while i < signals.len() {
            let mut j = 0;
            while j < n && signals[i][j].is_zero() {
                j += 1;
            }
            if j < n {
                let (Ball { vector, slack }, row) = (this.stable.signal(&signals[i]), this.len);
                (this.rows[row / ORDER][row % ORDER], this.sizes[row]) = (vector, [length(&vector, n), slack]);
                (this.places[i], this.len) = (Some(row), row + 1);
            }
            i += 1;
        }
        this
    }

    const fn record(&self, x: &FloatVector, weight: f64, sums: &mut [Sums]) {
        let mut first = 0;
        while first < self.len {
            let count = if self.len - first < ORDER { self.len - first } else { ORDER };
            let values = apply_rows(&self.rows[first / ORDER], 0, count, x, self.stable.powers.n);
            Sums::add(sums, (first, first + count), &values, weight);
            first += ORDER;
        }
    }

    /// The least sum of any signal so far, for each unit of its row's length. One that hardly moves is passed over.
    const fn faintest(&self, sums: &[Sums], lengths: f64) -> f64 {
        let (mut least, mut i) = (lengths, 0);
        while i < self.len {
            let own = sums[i].peak / self.sizes[i][0];
            (least, i) = (if own < least && own > 1e-7 * lengths { own } else { least }, i + 1);
        }
        least.max(1e-3 * lengths)
    }

    /// Sums the chords from `start`. Gives bounds on the sums of the states' lengths, and of their distances from the chords.
    const fn run(
        &self,
        start: &Ball,
        tolerance: f64,
        sums: &mut [Sums],
        mut marks: Option<&mut Marks>,
    ) -> Option<[f64; 2]> {
        let (powers, n) = (&self.stable.powers, self.stable.powers.n);
        let (mut x, mut level, mut before, mut strides) = (start.vector, 0, 1.0, 0);
        let (mut lengths, mut slack, mut allowed) = (0.0, start.slack * powers.sum, 0.0);
        let mut left = if let Some(marks) = &marks { marks.width } else { u64::MAX };
        loop {
            if let (0, Some(marks)) = (left, &mut marks) {
                self.record(&x, 0.5 * (before - 1.0), sums);
                (before, left) = (1.0, marks.close(sums));
            }
            let size = rough_length(&x, n);
            if size * powers.sum <= 5.0 * allowed || size < 1e-140 {
                self.record(&x, 0.5 * (before - 1.0), sums);
                self.meter.add((strides + 12) * step_work(n, self.len));
                return Some([up(lengths + size * before), up(slack + size * powers.sum)]);
            }
            if strides == STRIDES {
                self.meter.add((strides + 100 * self.len) * step_work(n, self.len));
                return None;
            }
            let bend =
                powers.peak * (rough_length(&apply_rows(&self.bend, 0, n, &x, n), n) + self.bend_error * size) / 12.0;
            level = if level + 3 <= powers.top { level + 3 } else { powers.top };
            let mut h = (1u64 << level) as f64;
            while level > 0 && (h * (h * h - 1.0) * bend > allowed || 1 << level > left) {
                (level, h) = (level - 1, 0.5 * h);
            }
            self.record(&x, 0.5 * (before + h), sums);
            // The next state is rounded. That moves this chord, and all that follows.
            let power = &powers.levels[level];
            let drift = size * self.drifts[level];
            slack += h * (h * h - 1.0) * bend + drift * (h + powers.sum);
            lengths += h * (powers.peak * size + drift);
            if strides % 4 == 0 {
                allowed = tolerance * (1.0 + strides as f64 / 100.0) * self.faintest(sums, lengths);
            }
            (x, before, strides, left) =
                (apply_rows(&power.matrix[0], 0, n, &x, n), h, strides + 1, left - (1 << level));
        }
    }

    const fn start(&self, column: &[Interval; ORDER]) -> Ball {
        let (mut start, mut i) = (MidRad::ZERO, 0);
        while i < self.stable.powers.n {
            start.set(i, column[i]);
            i += 1;
        }
        self.stable.basis.column(&start)
    }

    /// Bounds the sum of a row's distances from its chords.
    const fn error(&self, row: usize, [lengths, slack]: [f64; 2]) -> f64 {
        let [size, doubt] = self.sizes[row];
        (size + doubt) * slack + (doubt + gamma(self.stable.powers.n) * size) * lengths
    }

    /// About how many doublings of time a signal's step response takes to reach half of its greatest size.
    pub const fn rise(&self, column: &[Interval; ORDER], signal: usize) -> usize {
        let (Some(row), powers) = (self.places[signal], &self.stable.powers) else { return 0 };
        let (mut sum, mut sizes, mut most, mut level) = (self.start(column).vector, [0.0; LEVELS], 0.0f64, 0);
        while level <= powers.top {
            sizes[level] = dot(&self.rows[row / ORDER][row % ORDER], &sum, powers.n).abs();
            let later = apply(&powers.levels[level].matrix[0], &sum, powers.n);
            add(&mut sum, &later, 1.0, powers.n);
            (most, level) = (most.max(sizes[level]), level + 1);
        }
        level = 0;
        while sizes[level] < 0.5 * most {
            level += 1;
        }
        level
    }

    /// The profile of the response to `column`, whose first sample is `direct`, in spans of `width` samples. There must
    /// be no more signals than `ORDER`. `None` if the response rings.
    pub const fn profile(&self, column: &[Interval; ORDER], direct: &[Interval], width: u64) -> Option<Profile> {
        let (mut marks, mut all) = (Marks { width, sums: [[Sums::NONE; ORDER]; SPANS], len: 0 }, [Sums::NONE; ORDER]);
        let sums = all.split_at_mut(self.len).0;
        let Some(totals) = self.run(&self.start(column), 2e-5, sums, Some(&mut marks)) else { return None };
        while marks.len < SPANS {
            marks.close(sums);
        }
        let (mut profile, mut i) = (Profile { spans: [[[0.0; 4]; ORDER]; SPANS + 1], errors: ZEROS[0] }, 0);
        while i < direct.len() {
            let (first, mut before, mut k) = (direct[i].middle(), Sums::NONE, 0);
            let size = first.abs();
            while k <= SPANS {
                let own = match self.places[i] {
                    Some(row) if k < SPANS => marks.sums[k][row],
                    Some(row) => sums[row],
                    None => Sums::NONE,
                };
                // The run starts at the second sample, so a span of one sample ends where the run's begins.
                profile.spans[k][i] = match width == 1 && k < SPANS {
                    true => [first + before.total, first + before.total, size + before.peak, size + before.peak],
                    false => [first + own.lo, first + own.hi, size + before.peak, size + own.peak],
                };
                (before, k) = (own, k + 1);
            }
            let error = if let Some(row) = self.places[i] { self.error(row, totals) } else { 0.0 };
            (profile.errors[i], i) = (up(error + (direct[i].hi - direct[i].lo) + 1e-9 * (size + before.peak)), i + 1);
        }
        Some(profile)
    }

    /// The response of each signal to `column`, without its first sample. Each stride may add about `tolerance` of it.
    pub const fn response(&self, column: &[Interval; ORDER], tolerance: f64, out: &mut [ImpulseSums]) {
        let (start, mut all) = (self.start(column), [Sums::NONE; ROWS]);
        let sums = all.split_at_mut(self.len).0;
        let (totals, mut i) = (self.run(&start, tolerance, sums, None), 0);
        let gramians = if totals.is_none() { Some(Gramians::new(&self.stable.powers, &[start], false)) } else { None };
        while i < out.len() {
            out[i] = match (self.places[i], totals, &gramians) {
                (Some(row), Some(totals), _) => sums[row].within(self.error(row, totals)),
                (Some(row), None, Some(gramians)) => {
                    let signal = Ball { vector: self.rows[row / ORDER][row % ORDER], slack: self.sizes[row][1] };
                    gramians.walk(&signal, WorkLimit::BRIEF)
                }
                _ => Sums::NONE.within(0.0),
            };
            i += 1;
        }
    }
}
