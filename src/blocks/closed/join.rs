//! Wires a controller to a plant as one linear system, and reads what is assumed of its sources.

use super::plant::{Plant, is_point};
use crate::analysis::linear::matrix::ORDER;
use crate::analysis::linear::system::{IntervalSystem, LinearForm, NOTHING, add};
use crate::arith::interval::{Interval, pow2};
use crate::arith::literal::ok;
use crate::arith::text::Text;
use crate::blocks::bounds::SIGNALS;
use crate::blocks::declared::PORTS;
use crate::blocks::flow_graph::{FlowGraph, NODES};
use crate::blocks::keys::Keys;
use crate::blocks::keys::same;

/// The sources: the noise of each of the controller's signals, where an input's is its rounding;
/// then the references, the sensors' noise and the disturbances.
pub struct ClosedLoop<'a> {
    pub keys: &'a Keys,
    pub graph: &'a FlowGraph,
    pub system: IntervalSystem,
    pub ranges: [Interval; NODES + 3 * PORTS],
    /// The controller's signals, then the plant's states, then its outputs.
    pub signals: [LinearForm; SIGNALS],
    /// The plant's states and outputs.
    pub n: usize,
    pub p: usize,
}

const ERROR: usize = 0;
const BOTH: usize = 2;

impl<'a> ClosedLoop<'a> {
    /// Reads the ranges of `count` sources from `first` on.
    const fn assume(&mut self, key: &str, first: usize, count: usize) -> Result<(), Text> {
        if self.keys.has(key) {
            let (ends, mut i) = (ok!(self.keys.ranges(key, count)), 0);
            while i < count {
                (self.ranges[first + i], i) = (ends.values[2 * i].hull(ends.values[2 * i + 1]), i + 1);
            }
        }
        Ok(())
    }

    pub const fn join(keys: &'a Keys, graph: &'a FlowGraph) -> Result<Self, Text> {
        let is_pid = same(graph.bounds.signals[0].name, "setpoint") && graph.transposed;
        let wiring = match ok!(keys.word("input", &["error", "measurement", "both"])) {
            Some(wiring) => wiring,
            None if is_pid => BOTH,
            None => refuse!(keys.about("input") => .str("is missing")
                .line("help: say what the controller is given: `input: error` (reference less measurement), `measurement` or `both`")),
        };
        let (m, p) = (graph.outputs, if wiring == BOTH { graph.inputs / 2 } else { graph.inputs });
        if (wiring == BOTH && 2 * p != graph.inputs) || (is_pid && wiring != BOTH) {
            refuse!(keys.about("input") => .str("does not suit the controller's ").count(graph.inputs).str(" inputs")
                .line("help: `both` gives it the references, then as many measurements"));
        }
        if wiring != ERROR && wiring != BOTH && keys.has("reference") {
            refuse!(keys.about("reference") => .str("does not reach the controller").line("help: leave it out; or, if your code does give the controller the reference, say how: `input: error` or `input: both`"));
        }
        ok!(keys.required("plant"));
        let Some(plant) = keys.group("plant") else {
            refuse!(keys.about("plant") => .str("must have keys of its own").line("help: write `plant: { b: [0, 0.5], a: [1, -0.9] }`"));
        };
        let plant = ok!(Plant::read(&plant, m, p));
        let (own, n, nodes) = (graph.order(), plant.a.rows, graph.nodes());
        if own + n > ORDER {
            refuse!(keys.subject() => .str("has ").count(own + n).str(" states, but the most is ").count(ORDER).line("help: reduce the plant's model"));
        }
        let (system, ranges) = (IntervalSystem::new(own + n, nodes + 2 * p + m), [Interval::ZERO; NODES + 3 * PORTS]);
        let mut joined = Self { keys, graph, system, ranges, signals: [NOTHING; SIGNALS], n, p };
        ok!(joined.assume("reference", nodes, p));
        ok!(joined.assume("noise", nodes + p, p));
        ok!(joined.assume("disturbance", nodes + 2 * p, m));
        let (first, columns, mut forms, mut i) = (own + n, joined.system.columns(), [NOTHING; NODES], 0);
        while i < p * n {
            (joined.signals[nodes + n + i / n][own + i % n], i) = (plant.c.at(i / n, i % n), i + 1);
        }
        i = 0;
        while i < graph.inputs {
            if wiring == ERROR || (wiring == BOTH && i < p) {
                forms[i][first + nodes + i] = Interval::ONE;
            }
            if wiring != BOTH || i >= p {
                let sign = Interval::point(if wiring == ERROR { -1.0 } else { 1.0 });
                add(&mut forms[i], &joined.signals[nodes + n + i % p], sign, columns);
                forms[i][first + nodes + p + i % p] = sign;
            }
            (forms[i][first + i], joined.ranges[i]) =
                (Interval::ONE, Interval::around(pow2(-graph.bounds.signals[i].p)));
            i += 1;
        }
        graph.realise(&mut joined.system, &mut forms, false);
        while i < nodes {
            (joined.ranges[i], i) = (graph.bounds.signals[i].noise, i + 1);
        }
        joined.signals.split_at_mut(nodes).0.copy_from_slice(forms.split_at(nodes).0);
        i = 0;
        while i < n {
            let (next, mut j) = (&mut joined.system.next[own + i], 0);
            while j < n + m {
                if j < n {
                    next[own + j] = next[own + j].add(plant.a.at(i, j));
                } else {
                    add(next, &forms[graph.first_output() + j - n], plant.b.at(i, j - n), columns);
                    next[first + nodes + 2 * p + j - n] = plant.b.at(i, j - n);
                }
                j += 1;
            }
            (joined.signals[nodes + i][own + i], i) = (Interval::ONE, i + 1);
        }
        Ok(joined)
    }

    /// The plant's first states: a point, or a range for each.
    pub const fn initial(&self) -> Result<[Interval; ORDER], Text> {
        let (mut states, mut i) = ([Interval::ZERO; ORDER], 0);
        if !self.keys.has("initial") {
            return Ok(states);
        }
        if let Some(plant) = self.keys.group("plant")
            && !plant.has("c")
        {
            refuse!(self.keys.about("initial") => .str("has no meaning for a transfer function, which starts at rest")
                .line("help: give the plant as a state space: `a`, `b` and `c`"));
        }
        let point = is_point(&ok!(self.keys.list("initial")), self.n);
        let table = ok!(self.keys.rows("initial", Some(self.n), if point { 1 } else { 2 }));
        if !(if point { table.len() == self.n && table.is_flat() } else { table.rows == 1 || table.rows == self.n }) {
            refuse!(self.keys.about("initial") => .str("must have a number or a range for each state, and the plant has ").count(self.n)
                .line("help: write a row for each state: [[0], [1]] is one point, and [[-1, 1], [0, 2]] has a range for each"));
        }
        let table = if point { table } else { ok!(self.keys.ranges("initial", self.n)) };
        while i < self.n {
            let state = if point { table.values[i] } else { table.values[2 * i].hull(table.values[2 * i + 1]) };
            (states[self.system.states - self.n + i], i) = (state, i + 1);
        }
        Ok(states)
    }
}
