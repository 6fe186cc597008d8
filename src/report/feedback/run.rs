//! Runs a loop in floats, with its limits acting and without its roundings.

use super::network::Network;
use crate::arith::dyadic::values;
use crate::arith::interval::Interval;
use crate::blocks::closed::control::{ControllerDesign, Origin};
use crate::blocks::closed::model::Problem;
use crate::blocks::closed::ramp;
use alloc::vec;
use alloc::vec::Vec;

pub struct Run<'a> {
    problem: &'a Problem,
    network: Network,
    /// What is added to each signal in every sample, and the plant's first states.
    offsets: Vec<f64>,
    initial: Vec<f64>,
    /// The latest samples of all the signals, in a ring.
    history: Vec<Vec<f64>>,
    time: usize,
    /// A limit has acted; and one has, past which its block's graph does not hold.
    pub limited: bool,
    pub lost: bool,
}

impl<'a> Run<'a> {
    /// `sources` has a value for each of the problem's sources.
    pub fn new(problem: &'a Problem, network: Network, sources: &[f64], initial: Vec<f64>) -> Self {
        let (places, mut offsets) = (&problem.sources, vec![0.0; network.terms.len()]);
        // The noise of a signal has its constants.
        offsets[..network.drives].copy_from_slice(&sources[..network.drives]);
        offsets[network.taken..network.states].copy_from_slice(&sources[places.disturbances..places.constant]);
        for link in problem.wiring.links() {
            offsets[link.to] += link.factor.middle()
                * match link.from {
                    Origin::Reference => sources[places.references + link.index],
                    Origin::Measurement => sources[places.noises + link.index],
                    Origin::Constant => 1.0,
                    Origin::Block(_) => 0.0,
                };
        }
        let history = vec![vec![0.0; offsets.len()]; network.longest() + 2];
        Self { problem, network, offsets, initial, history, time: 0, limited: false, lost: false }
    }

    fn past(&self, signal: usize, delay: usize) -> f64 {
        self.history[(self.time + self.history.len() - delay) % self.history.len()][signal]
    }

    fn set(&mut self, signal: usize, value: f64) {
        let now = self.time % self.history.len();
        self.history[now][signal] = value;
    }

    fn sum(&self, signal: usize) -> f64 {
        let terms = self.network.terms[signal].iter();
        terms.fold(self.offsets[signal], |sum, term| sum + term.gain * self.past(term.from, term.delay))
    }

    fn block(&mut self, block: usize) {
        let wiring = &self.problem.wiring;
        let (first, graph) = (wiring.firsts[block], &wiring.graphs[block]);
        for at in first..first + graph.nodes() {
            let (signal, sum) = (&wiring.signals[at], self.sum(at));
            let Interval { lo, hi } = values(signal.allowed, signal.p);
            let value = match wiring.control.design(block) {
                ControllerDesign::Ramp(_) if at == first + ramp::STATE => {
                    self.past(at, 1) + self.past(first + ramp::CHANGE, 0)
                }
                // The integral takes the output to a limit but no further, and may always move back.
                ControllerDesign::Pid(_) if at == first + graph.first_output() => {
                    let (integral, value) = (first + graph.inputs, sum.clamp(lo, hi));
                    let (old, new) = (self.past(integral, 1), self.past(integral, 0));
                    self.set(integral, (new + value - sum).clamp(old.min(new), old.max(new)));
                    value
                }
                ControllerDesign::Pid(_) => sum,
                _ if (signal.clamps[0] && sum < lo) || (signal.clamps[1] && sum > hi) => sum.clamp(lo, hi),
                _ => sum,
            };
            let acts = (value - sum).abs() > 1e-9 * sum.abs();
            (self.limited, self.lost) = (self.limited || acts, self.lost || (acts && graph.only_unsaturated));
            self.set(at, value);
        }
    }

    /// Takes a sample, and gives these signals.
    pub fn step(&mut self, shown: &[usize]) -> impl Iterator<Item = f64> {
        let Network { drives, states, outputs, .. } = self.network;
        let (end, first) = (self.offsets.len(), self.time == 0);
        self.time += 1;
        for at in states..end {
            self.set(at, if first && at < outputs { self.initial[at - states] } else { self.sum(at) });
        }
        (0..self.problem.wiring.blocks).for_each(|block| self.block(block));
        (drives..states).for_each(|at| self.set(at, self.sum(at)));
        shown.iter().map(|at| self.past(*at, 0))
    }
}
