//! A linear system whose entries are intervals, and the bounds that hold for all of its members.

use super::basis::{Ball, Basis, MidRad, Unstable};
use super::gramian::{Gramians, ImpulseSums, WorkLimit};
use super::matrix::{FloatVector, ORDER, ZEROS, balanced, length, up};
use super::powers::DyadicPowers;
use crate::arith::interval::Interval;
use crate::arith::literal::ok;

/// The most states and sources together.
pub const COLUMNS: usize = 104;

/// A linear combination of the states, then the sources.
pub type LinearForm = [Interval; COLUMNS];

pub const NOTHING: LinearForm = [Interval::ZERO; COLUMNS];

pub struct IntervalSystem {
    pub states: usize,
    pub sources: usize,
    /// The next value of each state.
    pub next: [LinearForm; ORDER],
    /// A guess at the size of each state, which helps the search for a basis.
    pub scales: FloatVector,
}

impl IntervalSystem {
    pub const fn new(states: usize, sources: usize) -> Self {
        assert!(states <= ORDER && states + sources <= COLUMNS);
        Self { states, sources, next: [NOTHING; ORDER], scales: [1.0; ORDER] }
    }

    pub const fn columns(&self) -> usize {
        self.states + self.sources
    }

    /// Proves the system stable. The basis of a system that is nearly the same may save a search.
    pub const fn stable(&self, near: Option<Basis>) -> Result<StableSystem<'_>, Unstable> {
        let (n, mut rows, mut middles, mut i) = (self.states, [MidRad::ZERO; ORDER], ZEROS, 0);
        while i < n {
            rows[i] = self.ball(&self.next[i]);
            (middles[i], i) = (rows[i].middle, i + 1);
        }
        if let Some(basis) = near {
            let (a, error) = basis.matrix(&rows);
            if let Some(powers) = DyadicPowers::of(&a, error, n)
                && powers.peak < 1.1
            {
                return Ok(StableSystem { system: self, basis, powers });
            }
        }
        self.in_basis(ok!(Basis::find(&middles, &self.scales, n)), &rows)
    }

    /// The same, from balanced scales in place of its own.
    pub const fn stable_balanced(&self) -> Result<StableSystem<'_>, Unstable> {
        let (n, mut rows, mut middles, mut i) = (self.states, [MidRad::ZERO; ORDER], ZEROS, 0);
        while i < n {
            rows[i] = self.ball(&self.next[i]);
            (middles[i], i) = (rows[i].middle, i + 1);
        }
        self.in_basis(ok!(Basis::find(&middles, &balanced(&middles, n), n)), &rows)
    }

    const fn in_basis(&self, basis: Basis, rows: &[MidRad; ORDER]) -> Result<StableSystem<'_>, Unstable> {
        let (a, error) = basis.matrix(rows);
        match DyadicPowers::of(&a, error, self.states) {
            Some(powers) => Ok(StableSystem { system: self, basis, powers }),
            None => Err(Unstable::of(&a, self.states)),
        }
    }

    pub(super) const fn ball(&self, form: &LinearForm) -> MidRad {
        let (mut ball, mut i) = (MidRad::ZERO, 0);
        while i < self.states {
            ball.set(i, form[i]);
            i += 1;
        }
        ball
    }

    /// A form's value for this state, with no sources.
    pub const fn at(&self, form: &LinearForm, state: &[Interval; ORDER]) -> Interval {
        let (mut sum, mut i) = (Interval::ZERO, 0);
        while i < self.states {
            (sum, i) = (sum.add(form[i].mul(state[i])), i + 1);
        }
        sum
    }
}

/// `to += factor * form`, over the first `columns` entries.
pub const fn add(to: &mut LinearForm, form: &LinearForm, factor: Interval, mut columns: usize) {
    while columns > 0 && !(factor.lo == 0.0 && factor.hi == 0.0) {
        columns -= 1;
        if form[columns].lo != 0.0 || form[columns].hi != 0.0 {
            to[columns] = to[columns].add(factor.mul(form[columns]));
        }
    }
}

/// A system that is proved stable.
pub struct StableSystem<'a> {
    system: &'a IntervalSystem,
    pub basis: Basis,
    pub(super) powers: DyadicPowers,
}

/// The response to a source, or to several together, ready to be measured at any signal.
pub struct Response<'a> {
    stable: &'a StableSystem<'a>,
    gramians: Gramians<'a>,
    first: usize,
    ranges: &'a [Interval],
}

impl StableSystem<'_> {
    pub(super) const fn source(&self, source: usize, factor: Interval) -> Ball {
        let (mut ball, mut i) = (MidRad::ZERO, 0);
        while i < self.system.states {
            ball.set(i, self.system.next[i][self.system.states + source].mul(factor));
            i += 1;
        }
        self.basis.column(&ball)
    }

    pub(super) const fn signal(&self, form: &LinearForm) -> Ball {
        self.basis.row(&self.system.ball(form))
    }

    /// The response to the sources from `first` on, which stay in `ranges`.
    pub const fn response<'a>(&'a self, first: usize, ranges: &'a [Interval]) -> Response<'a> {
        let (mut balls, mut i) = ([self.source(first, Interval::ONE); 2 * ORDER], 0);
        while ranges.len() > 1 && i < ranges.len() {
            balls[i] = self.source(first + i, Interval::point(ranges[i].magnitude()));
            i += 1;
        }
        Response {
            stable: self,
            gramians: Gramians::new(&self.powers, balls.split_at(ranges.len()).0, false),
            first,
            ranges,
        }
    }

    /// The peak gain to one signal from each of the first sources.
    pub const fn peaks(&self, signal: &LinearForm, effort: WorkLimit, peaks: &mut [f64]) {
        let (gramians, mut i) = (Gramians::new(&self.powers, &[self.signal(signal)], true), 0);
        while i < peaks.len() {
            peaks[i] = gramians.walk(&self.source(i, Interval::ONE), effort).after(signal[self.system.states + i]).peak;
            i += 1;
        }
    }

    /// Adds to `values` the free response of each signal from `factor` times the state `start`.
    ///
    /// `C A^k x` is `C x` plus a partial sum of the response to `(A - I) x`.
    pub const fn add_free(
        &self,
        start: &[Interval; ORDER],
        factor: Interval,
        signals: &[LinearForm],
        effort: WorkLimit,
        values: &mut [Interval],
    ) {
        let (system, n) = (self.system, self.system.states);
        let (mut state, mut change, mut i) = (MidRad::ZERO, MidRad::ZERO, 0);
        while i < n {
            state.set(i, start[i]);
            change.set(i, system.at(&system.next[i], start).sub(start[i]));
            i += 1;
        }
        let (state, gramians) =
            (self.basis.column(&state), Gramians::new(&self.powers, &[self.basis.column(&change)], false));
        i = 0;
        while i < signals.len() {
            let signal = self.signal(&signals[i]);
            let reach = system.at(&signals[i], start).add(gramians.walk(&signal, effort).partial);
            let most = (length(&signal.vector, n) + signal.slack) * (length(&state.vector, n) + state.slack);
            let most = up(most * self.powers.peak);
            let reach = if most.is_finite() { reach.meet(Interval::around(most)) } else { reach };
            (values[i], i) = (values[i].add(reach.mul(factor)), i + 1);
        }
    }
}

impl Response<'_> {
    /// The signal's response to the source, if there is just one, and whether its peak may be loose.
    pub const fn sums(&self, signal: &LinearForm, effort: WorkLimit) -> (ImpulseSums, bool) {
        let (later, doubt) = self.gramians.walk_with_doubt(&self.stable.signal(signal), effort);
        let sums = later.after(signal[self.stable.system.states + self.first]);
        (sums, sums.is_loose(doubt))
    }

    /// Encloses the signal for all time, from rest.
    pub const fn at(&self, signal: &LinearForm, effort: WorkLimit) -> Interval {
        if let [range] = self.ranges {
            return self.sums(signal, effort).0.output(*range);
        }
        let gain = self.gramians.walk(&self.stable.signal(signal), effort);
        let direct = signal.split_at(self.stable.system.states + self.first).1;
        let (mut values, mut i) = (Interval::around(gain.peak), 0);
        while i < self.ranges.len() {
            (values, i) = (values.add(direct[i].mul(self.ranges[i].hull(Interval::ZERO))), i + 1);
        }
        values
    }
}
