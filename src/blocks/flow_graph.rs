//! A linear block as a signal-flow graph (Mason). Each signal is a sum of terms, one for each branch that
//! enters it: a coefficient times a signal, now or earlier.

use super::bounds::SignalBounds;
use super::declared::PORTS;
use super::keys::Keys;
use super::keys::table::NUMBERS;
use crate::analysis::linear::matrix::ORDER;
use crate::analysis::linear::system::{IntervalSystem, LinearForm, NOTHING, add};
use crate::arith::interval::Interval;

/// The most terms.
pub const TERMS: usize = NUMBERS + 40;
/// The most inputs, states and outputs together.
pub const NODES: usize = ORDER + 2 * PORTS;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BranchKind {
    Coefficient,
    /// So far below the largest of its list that it may count as zero.
    Minor,
    /// A plain copy, which no coefficient format applies to.
    Wire,
}

#[derive(Clone, Copy, Debug)]
pub struct Branch {
    pub to: u8,
    pub from: u8,
    pub delay: u16,
    pub kind: BranchKind,
    /// The coefficient as written, and as the code has it.
    pub ideal: Interval,
    pub actual: Interval,
}

/// The signals are those of `bounds`. Terms are in the order of `to`, and one with no delay comes from
/// an earlier signal.
pub struct FlowGraph {
    pub(crate) bounds: SignalBounds,
    pub(crate) inputs: usize,
    pub(crate) inner: usize,
    pub(crate) outputs: usize,
    pub(crate) terms: [Branch; TERMS],
    pub(crate) len: usize,
    /// Delays may be long, so the states are partial sums. Otherwise they are the delayed signals.
    pub(crate) transposed: bool,
    /// The terms hold only while no limit acts. After that, only the outputs' spans are known.
    pub(crate) only_unsaturated: bool,
    /// A guess at the size of each signal. No bound depends on its being right.
    pub(crate) scales: [f64; NODES],
}

impl FlowGraph {
    pub const fn new(keys: Keys) -> Self {
        let none =
            Branch { to: 0, from: 0, delay: 0, kind: BranchKind::Minor, ideal: Interval::ZERO, actual: Interval::ZERO };
        let bounds = SignalBounds::new(keys);
        Self {
            bounds,
            inputs: 0,
            inner: 0,
            outputs: 0,
            terms: [none; TERMS],
            len: 0,
            transposed: false,
            only_unsaturated: false,
            scales: [1.0; NODES],
        }
    }

    pub const fn terms(&self) -> &[Branch] {
        self.terms.split_at(self.len).0
    }

    /// The index of the first output, and the number of signals.
    pub const fn first_output(&self) -> usize {
        self.inputs + self.inner
    }

    pub const fn nodes(&self) -> usize {
        self.inputs + self.inner + self.outputs
    }

    /// Adds a term, where `largest` is the largest magnitude in its list.
    pub const fn push(&mut self, to: usize, from: usize, delay: usize, value: Interval, largest: f64) {
        let kind = if value.magnitude() <= largest / (1u64 << 31) as f64 {
            BranchKind::Minor
        } else {
            BranchKind::Coefficient
        };
        self.terms[self.len] =
            Branch { to: to as u8, from: from as u8, delay: delay as u16, kind, ideal: value, actual: value };
        self.len += 1;
    }

    /// Where each signal's states begin; the last entry is their number.
    const fn offsets(&self) -> [usize; NODES + 1] {
        let (mut offsets, mut terms) = ([0; NODES + 1], self.terms());
        while let [term, rest @ ..] = terms {
            let owner = 1 + if self.transposed { term.to } else { term.from } as usize;
            if term.delay as usize > offsets[owner] && !term.ideal.is_zero() {
                offsets[owner] = term.delay as usize;
            }
            terms = rest;
        }
        let mut i = 0;
        while i < NODES {
            offsets[i + 1] += offsets[i];
            i += 1;
        }
        offsets
    }

    pub const fn order(&self) -> usize {
        self.offsets()[NODES]
    }

    /// A copy of a block that has no fault.
    pub const fn copied(&self) -> Self {
        Self { bounds: SignalBounds { fault: None, ..self.bounds }, ..*self }
    }

    /// Starts to write the block into `system`: its states from `state` on, and its signals from `node` on.
    /// Signal i has the noise in source i. `forms` holds the inputs.
    pub const fn begin<'a>(
        &'a self,
        system: &mut IntervalSystem,
        forms: &mut [LinearForm],
        [state, node]: [usize; 2],
        ideal: bool,
    ) -> Realisation<'a> {
        let (mut offsets, mut i) = (self.offsets(), 0);
        while state > 0 && i <= self.nodes() {
            (offsets[i], i) = (offsets[i] + state, i + 1);
        }
        i = self.inputs;
        while i < self.nodes() {
            forms[node + i][system.states + node + i] = Interval::ONE;
            let mut state = offsets[i];
            while self.transposed && state < offsets[i + 1] {
                // s[k] is what the past adds to the signal k steps from now.
                let reader = if state == offsets[i] { &mut forms[node + i] } else { &mut system.next[state - 1] };
                reader[state] = Interval::ONE;
                (system.scales[state], state) = (self.scales[i], state + 1);
            }
            i += 1;
        }
        Realisation { graph: self, offsets, node, ideal, rest: self.terms() }
    }

    /// The block alone, with input i in source i.
    pub const fn open(&self, ideal: bool) -> (IntervalSystem, [LinearForm; NODES]) {
        let (mut system, mut forms, mut i) = (IntervalSystem::new(self.order(), self.nodes()), [NOTHING; NODES], 0);
        while i < self.inputs {
            forms[i][system.states + i] = Interval::ONE;
            i += 1;
        }
        let mut realisation = self.begin(&mut system, &mut forms, [0, 0], ideal);
        realisation.sum(self.nodes(), system.columns(), &mut forms);
        realisation.finish(&mut system, &forms);
        (system, forms)
    }
}

/// A block that is being written into a linear system, signal by signal.
pub struct Realisation<'a> {
    graph: &'a FlowGraph,
    offsets: [usize; NODES + 1],
    node: usize,
    ideal: bool,
    /// The terms that are not yet summed.
    rest: &'a [Branch],
}

impl Realisation<'_> {
    /// Completes the forms of the block's signals up to its signal `last`. The caller may then replace that one.
    pub const fn sum(&mut self, last: usize, columns: usize, forms: &mut [LinearForm]) {
        while let [term, rest @ ..] = self.rest
            && term.to as usize <= last
        {
            let (to, from) = (self.node + term.to as usize, term.from as usize);
            let value = if self.ideal { term.ideal } else { term.actual };
            match (term.delay, self.graph.transposed) {
                _ if term.ideal.is_zero() => {}
                (0, _) => {
                    let (earlier, later) = forms.split_at_mut(to);
                    add(&mut later[0], &earlier[self.node + from], value, columns);
                }
                (_, false) => forms[to][self.offsets[from]] = forms[to][self.offsets[from]].add(value),
                (_, true) => {}
            }
            self.rest = rest;
        }
    }

    /// Writes the next states, once every signal has its form.
    pub const fn finish(&self, system: &mut IntervalSystem, forms: &[LinearForm]) {
        let (graph, offsets, columns, mut i) = (self.graph, &self.offsets, system.columns(), 0);
        while graph.transposed && i < graph.len {
            let term = &graph.terms[i];
            if term.delay > 0 && !term.ideal.is_zero() {
                let next = &mut system.next[offsets[term.to as usize] + term.delay as usize - 1];
                add(
                    next,
                    &forms[self.node + term.from as usize],
                    if self.ideal { term.ideal } else { term.actual },
                    columns,
                );
            }
            i += 1;
        }
        while !graph.transposed && i < graph.nodes() {
            if offsets[i + 1] > offsets[i] {
                system.next[offsets[i]] = forms[self.node + i];
            }
            i += 1;
        }
    }
}
