//! Quick peak gains from one source to many signals, by the trapezoid rule with strides of 2^j samples.
//!
//! Over a stride of h samples from the state x, no second difference of the state is longer than `D = peak |(A - I)^2 x|`.
//! So sample i is within `i (h - i) D / 2` of the chord, and those add up to `h (h^2 - 1) D / 12`. All errors are
//! in proportion to the state that is left, so a faint and very slow tail is bounded as well as the rest.

use super::basis::{Ball, MidRad};
use super::gramian::{Gramians, ImpulseSums, WorkLimit};
use super::matrix::*;
use super::stepping::{ROWS, Sums};
use super::system::{LinearForm, StableSystem};
use crate::arith::interval::Interval;

/// A response that takes more strides than this rings, and is left to the Gramians.
const STRIDES: usize = 700;

/// The signals of a stable system, in its coordinates.
pub struct Strides<'a> {
    stable: StableSystem<'a>,
    /// Those that read some state, with the length and the slack of each.
    rows: [FloatMatrix; ROWS / ORDER],
    sizes: [[f64; 2]; ROWS],
    len: usize,
    /// The row of each signal.
    places: [Option<usize>; ROWS],
    /// Near `(A - I)^2`, and a bound on the error of a product with it, for each unit of length.
    bend: FloatMatrix,
    bend_error: f64,
}

impl<'a> Strides<'a> {
    pub const fn new(stable: StableSystem<'a>, signals: &[LinearForm]) -> Self {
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
        let mut this = Self { stable, rows, sizes, len: 0, places, bend, bend_error };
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
            Sums::add(sums.split_at_mut(first).1, &values, weight);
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
    const fn run(&self, start: &Ball, tolerance: f64, sums: &mut [Sums]) -> Option<[f64; 2]> {
        let (powers, n) = (&self.stable.powers, self.stable.powers.n);
        let (mut x, mut level, mut before, mut strides) = (start.vector, 0, 1.0, 0);
        let (mut lengths, mut slack, mut allowed) = (0.0, start.slack * powers.sum, 0.0);
        loop {
            let size = length(&x, n);
            if size * powers.sum <= 5.0 * allowed || size < 1e-140 {
                self.record(&x, 0.5 * (before - 1.0), sums);
                return Some([up(lengths + size * before), up(slack + size * powers.sum)]);
            }
            if strides == STRIDES {
                return None;
            }
            let bend = powers.peak * (length(&apply(&self.bend, &x, n), n) + self.bend_error * size) / 12.0;
            level = if level + 2 <= powers.top { level + 2 } else { powers.top };
            let mut h = (1u64 << level) as f64;
            while level > 0 && h * (h * h - 1.0) * bend > allowed {
                (level, h) = (level - 1, 0.5 * h);
            }
            self.record(&x, 0.5 * (before + h), sums);
            // The next state is rounded. That moves this chord, and all that follows.
            let power = &powers.levels[level];
            let drift = size * power.drift(n);
            slack += h * (h * h - 1.0) * bend + drift * (h + powers.sum);
            lengths += h * (powers.peak * size + drift);
            if strides % 4 == 0 {
                allowed = tolerance * (1.0 + strides as f64 / 100.0) * self.faintest(sums, lengths);
            }
            (x, before, strides) = (apply(&power.matrix[0], &x, n), h, strides + 1);
        }
    }

    /// The response of each signal to `column`, without its first sample. Each stride may add about `tolerance` of it.
    pub const fn response(&self, column: &[Interval; ORDER], tolerance: f64, out: &mut [ImpulseSums]) {
        let (n, mut start, mut all, mut i) = (self.stable.powers.n, MidRad::ZERO, [Sums::NONE; ROWS], 0);
        while i < n {
            start.set(i, column[i]);
            i += 1;
        }
        let (start, sums) = (self.stable.basis.column(&start), all.split_at_mut(self.len).0);
        let totals = self.run(&start, tolerance, sums);
        let gramians = if totals.is_none() { Some(Gramians::new(&self.stable.powers, &[start], false)) } else { None };
        i = 0;
        while i < out.len() {
            out[i] = match (self.places[i], totals, &gramians) {
                (Some(row), Some([lengths, slack]), _) => {
                    let [size, doubt] = self.sizes[row];
                    sums[row].within((size + doubt) * slack + (doubt + gamma(n) * size) * lengths)
                }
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
