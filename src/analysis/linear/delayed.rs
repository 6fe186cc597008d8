//! The worst-case peak gains of a loop with dead time, by a residual bound on its stepped responses.
//!
//! Call each state and each delay line a point. A true response is its guess, plus the true responses to the
//! residual at each point. So the points' gains obey `G <= P + M G`, where `P` has the sums of their guesses, and
//! `M` those of their residuals. If the powers of `M` vanish, its Neumann series converges: the loop is stable,
//! and `G <= (I + M + M^2 + ..) P`. Any other response is then within its residual times `G` of its guess.

use super::basis::Unstable;
use super::gramian::ImpulseSums;
use super::matrix::*;
use super::meter::Meter;
use super::stepping::{Care, Guess, ROWS, Stepper};
use super::system::{IntervalSystem, LinearForm};
use crate::arith::interval::{Interval, root};

/// Covers the rounding of a sum of up to 2^16 terms, and of the products of such sums.
const MARGIN: f64 = 1.0 + 1e-9;

/// A loop with dead time that is proved stable.
pub struct DelayedSystem<'a> {
    stepper: Stepper<'a>,
    /// Bounds the error of each row, as it is computed, for each unit of each entry.
    errors: [FloatVector; ROWS],
    /// The gain to each row from each point.
    gains: [FloatVector; ROWS],
    /// The row of each signal, or zero for one that reads no state.
    places: [usize; ROWS],
}

/// The factor for one sample of a growth that took `samples`.
const fn radius((mut factor, samples): (f64, f64)) -> f64 {
    let mut halvings = 0;
    while halvings < 20 {
        (factor, halvings) = (root(factor), halvings + 1);
    }
    factor = 1.0 + (factor - 1.0) / samples;
    while halvings > 0 {
        (factor, halvings) = (factor * factor, halvings - 1);
    }
    factor
}

impl<'a> DelayedSystem<'a> {
    /// Adds a row. Line j enters as column `first + j` does, if it has any part in this row.
    const fn push(&mut self, form: &LinearForm, first: Option<usize>) {
        let (n, m, row, mut j) = (self.stepper.states, self.stepper.lines, self.stepper.len, 0);
        while j < n + m {
            let value = match first {
                _ if j < n => form[j],
                Some(first) => form[first + j - n],
                None => Interval::ZERO,
            };
            self.stepper.rows[row / ORDER][row % ORDER][j] = value.middle();
            // A state's residual is a sum of three more terms, of which two are the state.
            let own = if j == row && row < n { 32.0 * f64::EPSILON } else { 0.0 };
            self.errors[row][j] = up(value.hi - value.lo + 4.0 * gamma(n + m) * value.magnitude() + own);
            j += 1;
        }
        self.stepper.len += 1;
    }

    /// The whole residual at each point.
    const fn residual(&self, guess: &Guess) -> FloatVector {
        let (points, mut residual, mut i) = (self.stepper.states + self.stepper.lines, guess.residual, 0);
        while i < points {
            (residual[i], i) = (MARGIN * (residual[i] + dot(&self.errors[i], &guess.sizes, points)), i + 1);
        }
        residual
    }

    /// Bounds the gains of the points. The error has the growth of the worst response.
    const fn solve(&mut self, care: Care) -> Result<(), (f64, f64)> {
        let (points, len) = (self.stepper.states + self.stepper.lines, self.stepper.len);
        let (mut power, mut series, mut k) = (ZEROS, identity(points), 0);
        while k < points {
            let (guess, mut row) = (self.stepper.guess(&series[k], care), points);
            if let Some(growth) = guess.growth {
                return Err(growth);
            }
            while row < len {
                self.gains[row][k] = guess.sums[row].peak + dot(&self.errors[row], &guess.sizes, points);
                row += 1;
            }
            (power[k], k) = (self.residual(&guess), k + 1);
        }
        let mut doublings = 0;
        while doublings == 0 || norm(&power, points) > 1e-60 {
            let (more, mut i) = (times(&power, &series, points), 0);
            while i < points {
                add(&mut series[i], &more[i], 1.0, points);
                i += 1;
            }
            (power, doublings) = (times(&power, &power, points), doublings + 1);
            if doublings > 12 || !norm(&power, points).is_finite() {
                return Err((1.0, 1.0));
            }
        }
        while k < len {
            // The terms that are left out add at most twice the last power's norm times the length of the rest.
            let (gains, mut i) = (apply(&series, &self.gains[k], points), 0);
            let rest = 2e-60 * length(&gains, points);
            while i < points {
                (self.gains[k][i], i) = (MARGIN * MARGIN * gains[i] + rest, i + 1);
            }
            k += 1;
        }
        Ok(())
    }

    /// `system` is cut open. Each of `drives` comes back `delay` samples later, where the columns from `first` on
    /// enter the states. The radius of an error is 1 if no growth was seen.
    pub const fn prove(
        system: &IntervalSystem,
        drives: &[LinearForm],
        (first, delay): (usize, usize),
        signals: &[LinearForm],
        meter: &'a Meter,
    ) -> Result<Self, Unstable> {
        let (states, lines, zeros) = (system.states, drives.len(), [ZEROS[0]; ROWS]);
        let stepper = Stepper { meter, states, lines, delay, rows: [ZEROS; ROWS / ORDER], len: 0 };
        let (mut this, mut i) = (Self { stepper, errors: zeros, gains: zeros, places: [0; ROWS] }, 0);
        while i < states + lines {
            if i < states {
                this.push(&system.next[i], Some(first));
            } else {
                this.push(&drives[i - states], None);
            }
            i += 1;
        }
        i = 0;
        while i < signals.len() {
            let mut j = 0;
            while j < states && signals[i][j].is_zero() {
                j += 1;
            }
            if j < states {
                this.places[i] = this.stepper.len;
                this.push(&signals[i], None);
            }
            i += 1;
        }
        let outcome = match this.solve(Care { change: 0.06, rest: 0.15 }) {
            Err((1.0, _)) if !meter.is_spent() => this.solve(Care { change: 0.006, rest: 0.01 }),
            outcome => outcome,
        };
        match outcome {
            Ok(()) => Ok(this),
            Err(growth) => Err(Unstable { radius: radius(growth) }),
        }
    }

    /// Bounds the gain to a signal from whatever is added to each point, if that is at most `sizes` there.
    pub const fn spread(&self, sizes: &FloatVector, signal: usize) -> f64 {
        up(dot(&self.gains[self.places[signal]], sizes, self.stepper.states + self.stepper.lines))
    }

    /// The response of each signal to `column`, which has an entry for each point. It lacks its first sample.
    pub const fn response(&self, column: &[Interval; ORDER], care: Care, sums: &mut [ImpulseSums]) {
        let (points, mut middles, mut i) = (self.stepper.states + self.stepper.lines, ZEROS[0], 0);
        while i < points {
            (middles[i], i) = (column[i].middle(), i + 1);
        }
        let guess = self.stepper.guess(&middles, care);
        let mut residual = self.residual(&guess);
        while i > 0 {
            i -= 1;
            residual[i] = up(residual[i] + (column[i].hi - column[i].lo));
        }
        while i < sums.len() {
            let (row, own) = (self.places[i], guess.sums[self.places[i]]);
            let rounding = if row == 0 { 0.0 } else { dot(&self.errors[row], &guess.sizes, points) };
            sums[i] = own.within(self.spread(&residual, i) + rounding);
            i += 1;
        }
    }
}
