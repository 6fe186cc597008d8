//! Steps the impulse response of a loop with dead time in floats, and measures how far that is from the truth.
//!
//! ```text
//! x[t+1] = A x[t] + E w[t]        u[t] = K x[t]        w[t] = u[t - delay]
//! ```
//!
//! The guess is linear between knots, which have the same places in each span of `delay` samples. They start one
//! sample apart, and thin out as the response grows smooth, so a slow loop takes few steps. Nothing is trusted
//! of the guess but its residual: what must be added to the states and to the delay line to make it a solution.

use super::gramian::ImpulseSums;
use super::matrix::*;
use super::meter::{Meter, step_work};
use crate::arith::interval::Interval;

/// The longest dead time, and the most delayed signals.
pub const DELAY: usize = 1024;
pub const LINES: usize = 8;
/// The most rows: the next states, the delayed signals, and the signals that are measured.
pub const ROWS: usize = 4 * ORDER;

/// The rows are over `x` and then `w`.
pub struct Stepper<'a> {
    pub meter: &'a Meter,
    pub states: usize,
    pub lines: usize,
    pub delay: usize,
    pub rows: [FloatMatrix; ROWS / ORDER],
    pub len: usize,
}

/// The sums of one row over all samples of the guess: of magnitudes, signed, and the least and greatest partial one.
#[derive(Clone, Copy)]
pub struct Sums {
    pub peak: f64,
    pub total: f64,
    pub lo: f64,
    pub hi: f64,
}

impl Sums {
    pub const NONE: Self = Self { peak: 0.0, total: 0.0, lo: 0.0, hi: 0.0 };

    /// Adds a knot to the sums from `i` to before `end`, all in one block of rows, which has these `values`. It weighs half
    /// of the samples on each side of it. Between knots of one sign the partial sums are monotone, and otherwise the
    /// first knot's weight covers their turn.
    pub const fn add(all: &mut [Self], (mut i, end): (usize, usize), values: &FloatVector, weight: f64) {
        while i < end {
            let (sums, value) = (&mut all[i], weight * values[i % ORDER]);
            let total = sums.total + value;
            (sums.peak, sums.total) = (if value < 0.0 { sums.peak - value } else { sums.peak + value }, total);
            if total > sums.hi {
                sums.hi = total;
            } else if total < sums.lo {
                sums.lo = total;
            }
            i += 1;
        }
    }

    /// The sums of a response whose distances from the guess add up to at most `slack`.
    pub const fn within(self, slack: f64) -> ImpulseSums {
        // This covers the rounding of up to 2^16 terms.
        let slack = slack + 1e-9 * (slack + self.peak);
        let (peak, margin) = (up(self.peak + slack), Interval::around(slack));
        if !peak.is_finite() {
            return ImpulseSums::UNBOUNDED;
        }
        let (total, partial) = (Interval::point(self.total), Interval { lo: self.lo, hi: self.hi });
        ImpulseSums { peak, total: total.add(margin), partial: partial.add(margin) }
    }
}

pub struct Guess {
    /// Of the rows that are measured.
    pub sums: [Sums; ROWS],
    /// The sum of magnitudes of each entry of `x` and `w`, and of the residual there, apart from rounding.
    pub sizes: FloatVector,
    pub residual: FloatVector,
    /// If the response plainly does not die away, the factor by which those sums grew of late, and in how many samples.
    pub growth: Option<(f64, f64)>,
}

/// How closely a response is followed.
#[derive(Clone, Copy)]
pub struct Care {
    /// The change from knot to knot that is accepted, and the part that may be left at the end.
    pub change: f64,
    pub rest: f64,
}

/// The most knots of one response.
const KNOTS: usize = 10_000;

/// The places of the knots: `width` apart, but for the last of a span, which is `tail` from its end if that is not zero.
struct Grid {
    width: usize,
    tail: usize,
    /// Each takes `x`, `w` and the slope of `w` over that many samples.
    over_width: FloatMatrix,
    over_tail: FloatMatrix,
}

impl Grid {
    const fn new(stepper: &Stepper) -> Self {
        let (n, m, mut over_width, mut i) =
            (stepper.states, stepper.lines, identity(stepper.states + 2 * stepper.lines), 0);
        while i < n + m {
            if i < n {
                over_width[i] = stepper.rows[0][i];
            } else {
                over_width[i][i + m] = 1.0;
            }
            i += 1;
        }
        Self { width: 1, tail: 0, over_width, over_tail: identity(n + 2 * m) }
    }

    /// Drops every other knot of the line, and adds what that changes to the residual.
    const fn thin(&mut self, stepper: &Stepper, line: &mut [[f64; LINES]], residual: &mut FloatVector) {
        let (n, m, delay) = (stepper.states, stepper.lines, stepper.delay);
        let (count, mut k) = (delay.div_ceil(self.width), 0);
        while k < count {
            let (left, right) =
                (self.width as f64, if k + 2 == count && self.tail > 0 { self.tail } else { self.width } as f64);
            let mut j = 0;
            while j < m && k + 1 < count {
                let (a, b, c) = (line[k][j], line[k + 1][j], line[k + 2][j]);
                // The difference is a triangle.
                let height =
                    (b - (a * right + c * left) / (left + right)).abs() + 1e-15 * (a.abs() + b.abs() + c.abs());
                (residual[n + j], j) = (residual[n + j] + 0.5 * height * (left + right), j + 1);
            }
            (line[k / 2], k) = (line[k], k + 2);
        }
        line[count.div_ceil(2)] = line[count];
        if delay & self.width != 0 {
            (self.over_tail, self.tail) = (times(&self.over_tail, &self.over_width, n + 2 * m), self.tail + self.width);
        }
        (self.over_width, self.width) = (times(&self.over_width, &self.over_width, n + 2 * m), 2 * self.width);
    }
}

/// A response that is being stepped.
struct Run<'a> {
    stepper: &'a Stepper<'a>,
    grid: Grid,
    /// The delayed signals at the knots: of this span up to the knot in hand, and of the last span after it.
    line: [[f64; LINES]; DELAY + 1],
    /// `x` and `w` at the knot in hand, and the first rows there. Later entries of `z` have no weight in any row.
    z: FloatVector,
    rows: FloatVector,
    /// The length of the segment before that knot.
    before: f64,
    /// How far each entry of `z` has moved in this span.
    moves: FloatVector,
    guess: Guess,
}

impl Run<'_> {
    /// Adds the knot in hand to the sums, where the next is `after` samples on.
    const fn record(&mut self, after: f64) {
        let Stepper { states, lines, len, .. } = *self.stepper;
        let (weight, mut i) = (0.5 * (self.before + after), 0);
        while i < states + lines {
            let value = weight * self.z[i];
            self.guess.sizes[i] += if value < 0.0 { -value } else { value };
            i += 1;
        }
        Sums::add(&mut self.guess.sums, (i, if len < ORDER { len } else { ORDER }), &self.rows, weight);
        i = ORDER;
        while i < len {
            let values = apply_rows(&self.stepper.rows[i / ORDER], 0, ORDER, &self.z, states + lines);
            Sums::add(&mut self.guess.sums, (i, if len < i + ORDER { len } else { i + ORDER }), &values, weight);
            i += ORDER;
        }
    }

    /// Goes from knot `k` to the next, which is `h` samples on.
    const fn advance(&mut self, k: usize, h: usize) {
        let Stepper { states: n, lines: m, len, .. } = *self.stepper;
        let (length, mut next, mut i) = (h as f64, self.rows, 0);
        self.record(length);
        if h > 1 {
            let (mut start, mut j) = (self.z, 0);
            while j < m {
                (start[n + m + j], j) = ((self.line[k + 1][j] - start[n + j]) / length, j + 1);
            }
            let over = if h == self.grid.width { &self.grid.over_width } else { &self.grid.over_tail };
            next = apply_rows(over, 0, n, &start, n + 2 * m);
        }
        while i < m {
            (self.line[k][i], next[n + i], i) = (self.rows[n + i], self.line[k + 1][i], i + 1);
        }
        let later = apply_rows(&self.stepper.rows[0], 0, if len < ORDER { len } else { ORDER }, &next, n + m);
        i = 0;
        while i < n + m {
            let change = next[i] - self.z[i];
            self.moves[i] += if change < 0.0 { -change } else { change };
            if h > 1 && i < n {
                // The residual is linear in the segment, so the trapezoid of its ends bounds its sum.
                let (first, last) = (change / length + self.z[i] - self.rows[i], change / length + next[i] - later[i]);
                let (first, last) = (if first < 0.0 { -first } else { first }, if last < 0.0 { -last } else { last });
                self.guess.residual[i] += 0.5 * ((length + 1.0) * first + (length - 1.0) * last);
            }
            i += 1;
        }
        (self.z, self.rows, self.before) = (next, later, length);
    }

    /// The guess is zero from the knot in hand on. So that state, and all that is in the line, is residual.
    const fn stop(&mut self) {
        let Stepper { states: n, lines: m, delay, .. } = *self.stepper;
        let (count, mut i) = (delay.div_ceil(self.grid.width), 0);
        self.record(-1.0);
        while i < n + m {
            let (mut left, mut k) = (if i < n { self.z[i] } else { self.rows[i] }.abs(), 0);
            while i >= n && k < count {
                (left, k) = (left + self.line[k][i - n].abs(), k + 1);
            }
            self.guess.residual[i] += if i < n { left } else { left * self.grid.width as f64 };
            (self.guess.sizes[i], i) = (self.guess.sizes[i] + self.z[i].abs(), i + 1);
        }
    }
}

impl Stepper<'_> {
    /// The response to `column`, which is added at time zero to the next states and then to the delayed signals.
    pub const fn guess(&self, column: &FloatVector, care: Care) -> Guess {
        let (n, m, delay, zeros) = (self.states, self.lines, self.delay, ZEROS[0]);
        let sums = [Sums::NONE; ROWS];
        let guess = Guess { sums, sizes: zeros, residual: zeros, growth: None };
        let (grid, line) = (Grid::new(self), [[0.0; LINES]; DELAY + 1]);
        let mut run = Run { stepper: self, grid, line, z: zeros, rows: *column, before: 1.0, moves: zeros, guess };
        // The sum at the last span whose number was a power of two. While time doubles, a chain of n lags or
        // integrators makes it grow by 2^(n + 1) at most, so far more than that is instability.
        let (mut mark, steep) = (f64::INFINITY, 100.0 * (2u64 << n) as f64);
        let (mut knots, mut spans, mut is_smooth) = (0, 0usize, false);
        let (mut count, most) = (delay, if self.meter.is_spent() { KNOTS / 20 } else { KNOTS });
        loop {
            // The first knot of this span is the last of the one before.
            let (earlier, mut k) = (run.guess.sizes, m);
            while k > 0 {
                k -= 1;
                run.line[count][k] = run.rows[n + k];
            }
            if is_smooth {
                run.grid.thin(self, &mut run.line, &mut run.guess.residual);
                count = delay.div_ceil(run.grid.width);
            }
            while k < count {
                run.advance(k, if k + 1 == count && run.grid.tail > 0 { run.grid.tail } else { run.grid.width });
                k += 1;
            }
            (spans, knots) = (spans + 1, knots + count);
            let (mut is_over, mut is_lasting, mut sum, mut i) = (spans > 2, false, 0.0, 0);
            let change = care.change * (1.0 + knots as f64 / 2000.0) / (2 * run.grid.width * spans) as f64;
            is_smooth = spans > 1 && run.grid.width < delay;
            while i < n + m {
                let size = run.guess.sizes[i];
                is_over &= (size - earlier[i]) * spans as f64 <= care.rest * size;
                is_lasting |= (size - earlier[i]) * spans as f64 > 0.9 * size;
                is_smooth &= run.moves[i] <= change * size;
                (sum, run.moves[i], i) = (sum + size, 0.0, i + 1);
            }
            if spans & (spans - 1) == 0 && spans > 2 {
                run.guess.growth =
                    if sum > steep * mark { Some((sum / mark, (spans / 2 * delay) as f64)) } else { None };
                mark = sum;
            }
            if sum > 1e100 || sum.is_nan() {
                run.guess.growth = Some((sum.min(1e300), (spans * delay) as f64));
            } else if knots > most && is_lasting && run.guess.growth.is_none() {
                run.guess.growth = Some((1.0, 1.0));
            }
            if is_over || knots > most || run.guess.growth.is_some() {
                self.meter.add((knots + spans / 2) * step_work(n + m, self.len - n - m));
                run.stop();
                return run.guess;
            }
        }
    }
}
