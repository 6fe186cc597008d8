//! The responses of a loop's linear system: by Gramians, by strides, or with a long dead time by stepping.

use super::model::{FORMS, Model, Problem};
use crate::analysis::linear::basis::Unstable;
use crate::analysis::linear::closer;
use crate::analysis::linear::delayed::{Cut, DelayedSystem};
use crate::analysis::linear::gramian::{ImpulseSums, WorkLimit};
use crate::analysis::linear::matrix::{ORDER, ZEROS};
use crate::analysis::linear::meter::dense_work;
use crate::analysis::linear::stepping::Care;
use crate::analysis::linear::strides::Strides;
use crate::analysis::linear::system::{LinearForm, StableSystem};
use crate::arith::interval::Interval;
use crate::blocks::signal::Role;

/// A bound for each signal.
pub type Values = [Interval; FORMS];

#[allow(clippy::large_enum_variant, reason = "a constant cannot box it")]
enum Method<'a> {
    /// Tight, for a system with no channels.
    Gramians(StableSystem<'a>),
    Strides(Strides<'a>),
    Delayed(DelayedSystem<'a>),
}

/// A loop's linear system that is proved stable.
pub struct Gains<'a> {
    model: &'a Model<'a>,
    method: Method<'a>,
    /// Whether this is one of many, so that it must be quick.
    is_brief: bool,
}

impl<'a> Gains<'a> {
    pub const fn prove(model: &'a Model<'a>, is_brief: bool) -> Result<Self, Unstable> {
        let (problem, system) = (model.problem, &model.system);
        problem.meter.add(dense_work(if model.delay == 0 { system.states } else { 0 }));
        let method = if model.delay == 0 {
            // States of very different sizes can make a stable loop look unstable, so each choice of scales is tried.
            let is_balanced = is_brief || problem.family.delay > 0;
            let stable = match if is_balanced { system.stable_balanced() } else { system.stable(None) } {
                Err(cause) => match if is_balanced { system.stable(None) } else { system.stable_balanced() } {
                    Err(other) if other.radius > 0.999_999 * cause.radius => Err(cause),
                    outcome => outcome,
                },
                stable => stable,
            };
            match stable {
                Ok(stable) if is_brief || !model.channels.all().is_empty() || model.has_long_line() => {
                    Method::Strides(Strides::new(stable, model.signals.split_at(model.len).0, &problem.meter))
                }
                Ok(stable) => Method::Gramians(stable),
                Err(cause) => return Err(cause),
            }
        } else {
            let (drives, signals) = (model.drives.split_at(problem.wiring.m).0, model.signals.split_at(model.len).0);
            match DelayedSystem::prove(
                system,
                drives,
                Cut { first: system.states + problem.sources.disturbances, delay: model.delay, plant: model.plant },
                signals,
                &problem.meter,
            ) {
                Ok(delayed) => Method::Delayed(delayed),
                Err(cause) => return Err(cause),
            }
        };
        Ok(Self { model, method, is_brief })
    }

    pub const fn strides(&self) -> Option<&Strides<'a>> {
        if let Method::Strides(strides) = &self.method { Some(strides) } else { None }
    }

    const fn signals(&self) -> &[LinearForm] {
        self.model.signals.split_at(self.model.len).0
    }

    /// What a source adds to each state, and to each delayed signal.
    const fn column(&self, source: usize) -> [Interval; ORDER] {
        let (Model { system, drives, .. }, lines, mut column, mut i) =
            (self.model, self.lines(), [Interval::ZERO; ORDER], 0);
        while i < system.states + lines {
            let form = if i < system.states { &system.next[i] } else { &drives[i - system.states] };
            (column[i], i) = (form[system.states + source], i + 1);
        }
        column
    }

    /// What each stride may add to a bound. The more boxes there may be, the quicker each must be.
    const fn tolerance(&self, is_faint: bool) -> f64 {
        match (is_faint, self.is_brief, self.model.problem.family.len) {
            (true, _, _) => 0.03,
            (_, false, _) => 2e-5,
            (_, _, 0 | 1) => 2e-4,
            _ => 6e-4,
        }
    }

    /// The number of delayed signals.
    const fn lines(&self) -> usize {
        if self.model.delay > 0 { self.model.problem.wiring.m } else { 0 }
    }

    /// The response of each signal to a column, without its first sample.
    const fn sums(&self, column: &[Interval; ORDER], is_faint: bool) -> [ImpulseSums; FORMS] {
        let mut all = [ImpulseSums::UNBOUNDED; FORMS];
        let sums = all.split_at_mut(self.model.len).0;
        match &self.method {
            Method::Gramians(_) => {}
            Method::Strides(strides) => strides.response(column, self.tolerance(is_faint), sums),
            Method::Delayed(delayed) => {
                let care =
                    if self.is_brief { Care { change: 0.03, rest: 0.02 } } else { Care { change: 0.006, rest: 2e-3 } };
                delayed.response(column, care, sums)
            }
        }
        all
    }

    /// The response of each signal to a source. It is unbounded in a system that has no channels.
    pub const fn response(&self, source: usize, is_faint: bool) -> [ImpulseSums; FORMS] {
        let (mut sums, signals, mut i) = (self.sums(&self.column(source), is_faint), self.signals(), 0);
        while i < signals.len() {
            (sums[i], i) = (sums[i].after(signals[i][self.model.system.states + source]), i + 1);
        }
        sums
    }

    /// Adds the free response from `factor` times the state `start`, which is its value there plus a partial sum.
    const fn add_free(&self, start: &[Interval; ORDER], factor: Interval, effort: WorkLimit, values: &mut Values) {
        let (Model { system, drives, .. }, signals) = (self.model, self.signals());
        if let Method::Gramians(stable) = &self.method {
            return stable.add_free(start, factor, signals, effort, values);
        }
        let (lines, mut column, mut i) = (self.lines(), [Interval::ZERO; ORDER], 0);
        while i < system.states + lines {
            column[i] = match i.checked_sub(system.states) {
                None => system.at(&system.next[i], start).sub(start[i]),
                Some(line) => system.at(&drives[line], start),
            };
            i += 1;
        }
        let sums = self.sums(&column, effort.careful == 0);
        i = 0;
        while i < signals.len() {
            (values[i], i) = (values[i].add(system.at(&signals[i], start).add(sums[i].partial).mul(factor)), i + 1);
        }
    }

    /// Whether a gain is from one of the user's sources to an input or an output, through a dead time. The states of that
    /// can make the bound of a faint resonance very loose.
    const fn is_worth_a_look(&self, source: usize, signal: usize) -> bool {
        let Problem { wiring, family, .. } = self.model.problem;
        let is_port = if signal < wiring.nodes {
            !matches!(wiring.signals[signal].role, Role::State)
        } else {
            signal >= wiring.nodes + family.states()
        };
        family.delay > 0 && source >= wiring.nodes && is_port
    }

    /// What a source adds to a signal, by these sums, and by a closer look if they are loose.
    const fn closer(&self, source: usize, signal: usize, (sums, is_loose): (ImpulseSums, bool)) -> Interval {
        let (Model { system, signals, ranges, problem, .. }, mut added) =
            (self.model, sums.output(self.model.ranges[source]));
        if is_loose
            && problem.meter.used() < 0.3
            && let Some(sums) = closer::look(system, source, &signals[signal])
        {
            problem.meter.add(8 * dense_work(system.states));
            added = added.meet(sums.output(ranges[source]));
        }
        added
    }

    /// Adds the response to `count` sources from `first` on. Only rounding noise comes in more than one, and never in strides.
    const fn add_forced(&self, first: usize, count: usize, effort: WorkLimit, values: &mut Values) {
        let (ranges, signals, mut i) = (self.model.ranges.split_at(first).1.split_at(count).0, self.signals(), 0);
        match &self.method {
            Method::Gramians(stable) => {
                let response = stable.response(first, ranges);
                while i < signals.len() {
                    let added = match self.is_worth_a_look(first, i) {
                        true => self.closer(first, i, response.sums(&signals[i], effort)),
                        false => response.at(&signals[i], effort),
                    };
                    (values[i], i) = (values[i].add(added), i + 1);
                }
            }
            Method::Delayed(delayed) if first < self.model.problem.wiring.nodes => {
                let mut sizes = ZEROS[0];
                while i < count {
                    let (size, mut j) = (ranges[i].magnitude(), 0);
                    if size > 0.0 {
                        delayed.gather(&mut sizes, &self.column(first + i), size);
                    }
                    while j < signals.len() && size > 0.0 {
                        let direct = signals[j][self.model.system.states + first + i];
                        (values[j], j) = (values[j].add(direct.mul(ranges[i])), j + 1);
                    }
                    i += 1;
                }
                i = 0;
                while i < signals.len() {
                    (values[i], i) = (values[i].add(Interval::around(delayed.spread(&sizes, i))), i + 1);
                }
            }
            Method::Strides(_) | Method::Delayed(_) => {
                let sums = self.response(first, first < self.model.problem.wiring.nodes);
                while i < signals.len() {
                    (values[i], i) = (values[i].add(sums[i].output(ranges[0])), i + 1);
                }
            }
        }
    }

    /// Encloses each signal for all time, without the channels: the sum of its responses to each source and first state.
    pub const fn bound(&self) -> Values {
        let (Model { problem, system, ranges, plant, .. }, mut initial) = (self.model, [Interval::ZERO; ORDER]);
        let (states, nodes, n) = (system.states, problem.wiring.nodes, problem.family.states());
        initial
            .split_at_mut(*plant + n)
            .0
            .split_at_mut(*plant)
            .1
            .copy_from_slice(problem.sources.initial.split_at(n).0);
        let (mut values, mut centre, mut causes, mut i) = ([Interval::ZERO; FORMS], [Interval::ZERO; ORDER], 1, 0);
        while i < states + system.sources - nodes {
            let range = if i < states { initial[i] } else { ranges[nodes + i - states] };
            (causes, i) = (causes + (range.hi - range.lo > 1e-9 * range.magnitude()) as usize, i + 1);
        }
        let is_tight = matches!(self.method, Method::Gramians(_));
        let careful = 4 * WorkLimit::tight(states, causes * self.model.len).careful;
        let fine = WorkLimit { exact: 0, careful };
        i = 0;
        while i < states {
            centre[i] = Interval::point(initial[i].middle());
            let (mut unit, spread) = ([Interval::ZERO; ORDER], initial[i].sub(centre[i]));
            unit[i] = Interval::ONE;
            if !spread.is_zero() {
                let effort = if spread.magnitude() > 1e-9 * initial[i].magnitude() { fine } else { WorkLimit::COARSE };
                self.add_free(&unit, spread, effort, &mut values);
            }
            i += 1;
        }
        if problem.wiring.keys.has("initial") || is_tight {
            self.add_free(&centre, Interval::ONE, fine, &mut values);
        }
        // A large loop takes the rounding noise of all the controller's signals together.
        let (is_large, mut source) = ((is_tight && nodes * states > 120) || self.model.delay > 0, 0);
        while source < system.sources {
            let count = if source == 0 && is_large { nodes } else { 1 };
            if count > 1 || !ranges[source].is_zero() {
                let effort = if source < nodes { WorkLimit { careful: fine.careful / 8, ..fine } } else { fine };
                self.add_forced(source, count, effort, &mut values);
            }
            source += count;
        }
        values
    }
}
