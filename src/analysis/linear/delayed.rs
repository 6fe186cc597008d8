//! The worst-case peak gains of a loop with dead time, by a residual bound on its stepped responses.
//!
//! Call each state and each delay line a point. A true response is its guess, plus the true responses to the
//! residual at each point. So the points' gains obey `G <= P + M G`, where `P` has the sums of their guesses, and
//! `M` those of their residuals. If the powers of `M` vanish, its Neumann series converges: the loop is stable,
//! and `G <= (I + M + M^2 + ..) P`. Any other response is then within its residual times `G` of its guess.

use super::basis::{Ball, Basis, MidRad, Unstable};
use super::gramian::ImpulseSums;
use super::matrix::*;
use super::meter::Meter;
use super::stepping::{Care, Guess, ROWS, Stepper};
use super::system::{IntervalSystem, LinearForm};
use crate::arith::interval::{Interval, root};

/// Covers the rounding of a sum of up to 2^16 terms, and of the products of such sums.
const MARGIN: f64 = 1.0 + 1e-9;

/// How a loop is cut open.
#[derive(Clone, Copy)]
pub struct Cut {
    /// The signals come back `delay` samples later, where the columns from `first` on enter the states.
    pub first: usize,
    pub delay: usize,
    /// The plant's first state. Its states come last.
    pub plant: usize,
}

/// Coordinates in which the plant's states are of like effect over the dead time. A residual is bounded state by state,
/// which would be very loose for states that nearly cancel, as those of a slow transfer function do.
const fn basis(system: &IntervalSystem, drives: &[LinearForm], cut: Cut) -> Basis {
    let (n, mut closed, mut plant, mut damped, mut i) = (system.states, ZEROS, ZEROS, ZEROS, 0);
    while i < n {
        let (row, mut line) = (system.ball(&system.next[i]).middle, 0);
        (closed[i], plant[i]) = (row, if i < cut.plant { ZEROS[0] } else { row });
        while line < drives.len() {
            add(&mut closed[i], &system.ball(&drives[line]).middle, system.next[i][cut.first + line].middle(), n);
            line += 1;
        }
        i += 1;
    }
    let damping = (1.0 - 0.5 / cut.delay as f64) / Unstable::of(&plant, n).radius.max(1.0);
    while i > cut.plant {
        i -= 1;
        add(&mut damped[i], &plant[i], damping, n);
    }
    match Basis::find(&damped, &balanced(&closed, n), n) {
        Ok(basis) => basis,
        Err(_) => Basis::new(identity(n), identity(n), n),
    }
}

/// A loop with dead time that is proved stable.
pub struct DelayedSystem<'a> {
    stepper: Stepper<'a>,
    basis: Basis,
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
    /// Adds a row, each of whose entries is within its `slack` of the true one.
    const fn push(&mut self, entries: &FloatVector, slack: f64) {
        let (n, m, row, mut j) = (self.stepper.states, self.stepper.lines, self.stepper.len, 0);
        self.stepper.rows[row / ORDER][row % ORDER] = *entries;
        while j < if row < n { n + m } else { n } {
            // A state's residual is a sum of three more terms, of which two are the state.
            let own = if j == row && row < n { 32.0 * f64::EPSILON } else { 0.0 };
            let slack = if j < n { slack } else { self.errors[row][j] };
            (self.errors[row][j], j) = (up(slack + 4.0 * gamma(n + m) * entries[j].abs() + own), j + 1);
        }
        self.stepper.len += 1;
    }

    /// A column in the new coordinates. The delayed signals come after the states, and stay as they are.
    const fn moved(&self, column: &[Interval; ORDER]) -> MidRad {
        let (n, mut all, mut i) = (self.stepper.states, MidRad::ZERO, 0);
        while i < n + self.stepper.lines {
            all.set(i, column[i]);
            i += 1;
        }
        let mut states = all;
        while i > n {
            i -= 1;
            (states.middle[i], states.radius[i]) = (0.0, 0.0);
        }
        let Ball { vector, slack } = self.basis.column(&states);
        while i > 0 {
            i -= 1;
            (all.middle[i], all.radius[i]) = (vector[i], slack);
        }
        all
    }

    /// Adds to `sizes` the most that a source of this size, with this column, adds to each point.
    pub const fn gather(&self, sizes: &mut FloatVector, column: &[Interval; ORDER], size: f64) {
        let (column, mut i) = (self.moved(column), 0);
        while i < self.stepper.states + self.stepper.lines {
            (sizes[i], i) = (sizes[i] + size * (column.middle[i].abs() + column.radius[i]), i + 1);
        }
    }

    /// The whole residual at each point.
    const fn residual(&self, guess: &Guess) -> FloatVector {
        let (points, mut residual, mut i) = (self.stepper.states + self.stepper.lines, guess.residual, 0);
        while i < points {
            (residual[i], i) = (MARGIN * (residual[i] + dot(&self.errors[i], &guess.sizes, points)), i + 1);
        }
        residual
    }

    /// Bounds the gains of the points. The error has the growth of a response that does not die away, if there is one.
    const fn solve(&mut self, care: Care) -> Result<(), Option<(f64, f64)>> {
        let (points, len) = (self.stepper.states + self.stepper.lines, self.stepper.len);
        let (mut power, mut series, mut k) = (ZEROS, identity(points), 0);
        while k < points {
            let (guess, mut row) = (self.stepper.guess(&series[k], care), points);
            if guess.growth.is_some() {
                return Err(guess.growth);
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
                return Err(None);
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

    /// `system` lacks the paths from `drives`. The radius of an error is 1 if no growth was seen.
    pub const fn prove(
        system: &IntervalSystem,
        drives: &[LinearForm],
        cut: Cut,
        signals: &[LinearForm],
        meter: &'a Meter,
    ) -> Result<Self, Unstable> {
        let (states, lines, zeros) = (system.states, drives.len(), [ZEROS[0]; ROWS]);
        let stepper = Stepper { meter, states, lines, delay: cut.delay, rows: [ZEROS; ROWS / ORDER], len: 0 };
        let mut this =
            Self { stepper, basis: basis(system, drives, cut), errors: zeros, gains: zeros, places: [0; ROWS] };
        let (mut rows, mut i) = ([MidRad::ZERO; ORDER], 0);
        while i < states {
            (rows[i], i) = (system.ball(&system.next[i]), i + 1);
        }
        let ((mut a, error), mut line) = (this.basis.matrix(&rows), 0);
        while line < lines {
            let mut column = [Interval::ZERO; ORDER];
            while i > 0 {
                i -= 1;
                column[i] = system.next[i][cut.first + line];
            }
            let column = this.moved(&column);
            while i < states {
                (a[i][states + line], this.errors[i][states + line], i) = (column.middle[i], column.radius[i], i + 1);
            }
            line += 1;
        }
        i = 0;
        while i < states + lines {
            if i < states {
                this.push(&a[i], error);
            } else {
                let Ball { vector, slack } = this.basis.row(&system.ball(&drives[i - states]));
                this.push(&vector, slack);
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
                let Ball { vector, slack } = this.basis.row(&system.ball(&signals[i]));
                this.push(&vector, slack);
            }
            i += 1;
        }
        let outcome = match this.solve(Care { change: 0.06, rest: 0.15 }) {
            Err(None) if !meter.is_spent() => this.solve(Care { change: 0.006, rest: 0.01 }),
            outcome => outcome,
        };
        match outcome {
            Ok(()) => Ok(this),
            Err(growth) => Err(Unstable { radius: if let Some(growth) = growth { radius(growth) } else { 1.0 } }),
        }
    }

    /// Bounds the gain to a signal from whatever is added to each point, if that is at most `sizes` there.
    pub const fn spread(&self, sizes: &FloatVector, signal: usize) -> f64 {
        up(dot(&self.gains[self.places[signal]], sizes, self.stepper.states + self.stepper.lines))
    }

    /// The response of each signal to `column`, which has an entry for each point. It lacks its first sample.
    /// A loop that rings magnifies the residual, and is stepped again with more care.
    pub const fn response(&self, column: &[Interval; ORDER], care: Care, sums: &mut [ImpulseSums]) {
        let doubt = self.bound(column, care, sums);
        if doubt > 4.0 * care.change && self.stepper.meter.used() < 0.5 {
            let factor = (care.change / doubt).max(0.01);
            self.bound(column, Care { change: care.change * factor, rest: care.rest * factor }, sums);
        }
    }

    /// Gives the part of the peak gains that is only there for the residual, where that is least.
    const fn bound(&self, column: &[Interval; ORDER], care: Care, sums: &mut [ImpulseSums]) -> f64 {
        let (points, column) = (self.stepper.states + self.stepper.lines, self.moved(column));
        let guess = self.stepper.guess(&column.middle, care);
        let (mut residual, mut doubt, mut i) = (self.residual(&guess), f64::INFINITY, 0);
        add(&mut residual, &column.radius, 1.0, points);
        while i < sums.len() {
            let (row, own) = (self.places[i], guess.sums[self.places[i]]);
            let rounding = if row == 0 { 0.0 } else { dot(&self.errors[row], &guess.sizes, points) };
            sums[i] = own.within(self.spread(&residual, i) + rounding);
            (doubt, i) = (if own.peak > 0.0 { doubt.min(sums[i].peak / own.peak - 1.0) } else { doubt }, i + 1);
        }
        doubt
    }
}
