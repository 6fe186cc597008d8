//! What a loop assumes of its references, its noise, its disturbances and its start.

use super::plant::is_point;
use super::wiring::Wiring;
use crate::analysis::linear::matrix::ORDER;
use crate::arith::interval::Interval;
use crate::arith::literal::ok;
use crate::arith::text::Text;
use crate::blocks::declared::PORTS;
use crate::blocks::flow_graph::NODES;
use crate::blocks::keys::Keys;

/// The sources of a loop, in order: the noise of each of the blocks' signals, the references, the sensors' noise,
/// the disturbances, and the number one if a sum has a constant.
pub struct Sources {
    pub ranges: [Interval; NODES + 3 * PORTS + 1],
    /// Where each kind starts, and their number.
    pub references: usize,
    pub noises: usize,
    pub disturbances: usize,
    pub constant: usize,
    pub len: usize,
    /// The plant's first states.
    pub initial: [Interval; ORDER],
}

/// The first states of a plant that has `n`: a point, or a range for each.
const fn initial(keys: &Keys, n: usize) -> Result<[Interval; ORDER], Text> {
    let (mut states, mut i) = ([Interval::ZERO; ORDER], 0);
    if !keys.has("initial") {
        return Ok(states);
    }
    if let Some(plant) = keys.group("plant")
        && !plant.has("c")
    {
        refuse!(keys.about("initial") => .str("has no meaning for a transfer function, which starts at rest")
                .line("help: give the plant as a state space: `a`, `b` and `c`"));
    }
    let point = is_point(&ok!(keys.list("initial")), n);
    let table = ok!(keys.rows("initial", Some(n), if point { 1 } else { 2 }));
    if !(if point { table.len() == n && table.is_flat() } else { table.rows == 1 || table.rows == n }) {
        refuse!(keys.about("initial") => .str("must have a number or a range for each state, and the plant has ").count(n)
                .line("help: write a row for each state: [[0], [1]] is one point, and [[-1, 1], [0, 2]] has a range for each"));
    }
    let table = if point { table } else { ok!(keys.ranges("initial", n)) };
    while i < n {
        let state = if point { table.values[i] } else { table.values[2 * i].hull(table.values[2 * i + 1]) };
        (states[i], i) = (state, i + 1);
    }
    Ok(states)
}

impl Sources {
    /// Reads the ranges of `count` sources from `first` on.
    const fn assume(&mut self, keys: &Keys, key: &str, first: usize, count: usize) -> Result<(), Text> {
        if keys.has(key) {
            let (ends, mut i) = (ok!(keys.ranges(key, count)), 0);
            while i < count {
                (self.ranges[first + i], i) = (ends.values[2 * i].hull(ends.values[2 * i + 1]), i + 1);
            }
        }
        Ok(())
    }

    /// For a plant with `n` states.
    pub const fn read(wiring: &Wiring, n: usize) -> Result<Self, Text> {
        let (keys, references) = (&wiring.keys, wiring.nodes);
        let noises = references + wiring.references;
        let disturbances = noises + wiring.p;
        let (constant, ranges) = (disturbances + wiring.m, [Interval::ZERO; NODES + 3 * PORTS + 1]);
        let (len, initial) = (constant + wiring.has_constant as usize, ok!(initial(keys, n)));
        let (mut sources, mut i) = (Self { ranges, references, noises, disturbances, constant, len, initial }, 0);
        while i < references {
            (sources.ranges[i], i) = (wiring.signals[i].noise, i + 1);
        }
        ok!(sources.assume(keys, "reference", references, wiring.references));
        ok!(sources.assume(keys, "noise", noises, wiring.p));
        ok!(sources.assume(keys, "disturbance", disturbances, wiring.m));
        sources.ranges[constant] = Interval::ONE;
        Ok(sources)
    }
}
