//! One loop of the set, in floats: the blocks with their rounded coefficients, and one plant.

use crate::arith::interval::Interval;
use crate::blocks::closed::control::{ControllerDesign, Origin};
use crate::blocks::closed::family::{Parameter, Region};
use crate::blocks::closed::model::Problem;
use crate::blocks::closed::pid;
use crate::blocks::closed::plant::plant_keys;
use alloc::vec;
use alloc::vec::Vec;

/// A gain times a signal, so many samples ago.
#[derive(Clone, Copy)]
pub struct Term {
    pub from: usize,
    pub delay: usize,
    pub gain: f64,
}

/// Its signals are the blocks', then what they give the plant, what the plant takes, its states and its outputs.
pub struct Network {
    /// The terms of each signal. The references, the noise and the disturbances are left out.
    pub terms: Vec<Vec<Term>>,
    /// Where each kind starts.
    pub drives: usize,
    pub taken: usize,
    pub states: usize,
    pub outputs: usize,
}

/// The middle of each range, and a whole number for a tuned gain.
pub fn middle(problem: &Problem) -> Region {
    let mut region = problem.family.whole;
    for (range, parameter) in region.iter_mut().zip(&problem.family.parameters[..problem.family.len]) {
        let is_whole = matches!(parameter, Parameter::Tuned { .. });
        *range = Interval::point(if is_whole { libm::ceil(range.middle()) } else { range.middle() });
    }
    region
}

/// The time between samples, if the plant or a block names it.
pub fn period(problem: &Problem) -> Option<f64> {
    let blocks = problem.wiring.graphs[..problem.wiring.blocks].iter().map(|graph| (graph.bounds.keys, "period"));
    let mut places = plant_keys(&problem.wiring.keys).ok().map(|keys| (keys, "hold")).into_iter().chain(blocks);
    places.find_map(|(keys, key)| keys.number(key, None).ok()).map(Interval::middle)
}

impl Network {
    fn push(&mut self, to: usize, from: usize, delay: usize, gain: f64) {
        if gain != 0.0 {
            self.terms[to].push(Term { from, delay, gain });
        }
    }

    /// The loop at one point of the set.
    pub fn at(problem: &Problem, point: &Region) -> Option<Self> {
        let (Problem { wiring, family, .. }, (plant, gain)) = (problem, problem.family.plant(point).ok()?);
        let (n, drives) = (plant.a.rows, wiring.nodes);
        let (taken, states, outputs) = (drives + wiring.m, drives + 2 * wiring.m, drives + 2 * wiring.m + n);
        let mut this = Self { terms: vec![Vec::new(); outputs + wiring.p], drives, taken, states, outputs };
        for (block, graph) in wiring.graphs[..wiring.blocks].iter().enumerate() {
            let terms = match wiring.control.design(block) {
                ControllerDesign::Pid(design) => {
                    pid::flow_graph(design, family.tunings(block, point).map(Interval::middle)).terms().to_vec()
                }
                _ => graph.terms().to_vec(),
            };
            let place = |signal: u8| wiring.firsts[block] + usize::from(signal);
            for term in terms {
                this.push(place(term.to), place(term.from), term.delay.into(), term.actual.middle());
            }
        }
        for link in wiring.links() {
            match link.from {
                Origin::Block(_) => this.push(link.to, link.index, 0, link.factor.middle()),
                Origin::Measurement => this.push(link.to, outputs + link.index, 0, link.factor.middle()),
                Origin::Reference | Origin::Constant => {}
            }
        }
        (0..wiring.m).for_each(|j| this.push(taken + j, drives + j, family.delay, 1.0));
        for i in 0..n {
            (0..n).for_each(|j| this.push(states + i, states + j, 1, plant.a.at(i, j).middle()));
            (0..wiring.m).for_each(|j| this.push(states + i, taken + j, 1, plant.b.at(i, j).middle()));
            (0..wiring.p).for_each(|k| this.push(outputs + k, states + i, 0, gain.mul(plant.c.at(k, i)).middle()));
        }
        Some(this)
    }

    /// The longest delay of any term.
    pub fn longest(&self) -> usize {
        self.terms.iter().flatten().map(|term| term.delay).max().unwrap_or(0)
    }
}
