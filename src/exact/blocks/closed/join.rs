//! Joins the blocks to a plant as one network, for a region and for one way around each block's limits.

use super::family::Region;
use super::network::{Network, Rule};
use super::part::{CHANGE, Part, STATE};
use super::plant::Plant;
use super::problem::{Link, Problem};
use crate::blocks::closed::control::{ControllerDesign, Origin};
use crate::blocks::closed::model::{Mode, Modes};
use crate::blocks::design::pid::design::PidDesign;
use crate::blocks::signal::Role;
use crate::exact::blocks::claims::proved;
use crate::exact::blocks::flow::ends::{Ends, real};
use crate::exact::blocks::limited::{leak, weight_and_gain};
use crate::exact::fraction::Fraction;
use alloc::{vec, vec::Vec};
use core::ops::Range;

pub struct Joined {
    pub network: Network,
    pub references: Range<usize>,
    /// The plant's outputs, with the sensors' noise as their sources.
    pub measured: Range<usize>,
    /// The signals of each block.
    pub blocks: Vec<Range<usize>>,
    /// Sources that are one sample at the start, with its range. Together they are the plant's first state.
    pub starts: Vec<(usize, Ends)>,
    constant: usize,
}

impl Joined {
    fn feed(&mut self, problem: &Problem, to: usize, links: &[Link]) {
        for Link { from, index, factor } in links {
            let from = match *from {
                Origin::Reference => self.references.start + index,
                Origin::Measurement => self.measured.start + index,
                Origin::Block(block) => self.blocks[block].start + problem.parts[block].first_output() + index,
                Origin::Constant => {
                    self.network.ranges[self.constant] = Ends::one();
                    self.constant
                }
            };
            self.network.graph.push(to, from, 0, factor.clone());
        }
    }

    /// Makes `to` a tuned integer times a sum of terms and of `kept` times its own last value. `noise` is added to it.
    fn term(&mut self, to: usize, raw: &Ends, terms: &[(usize, usize, Fraction)], kept: &Fraction, noise: Ends) {
        let network = &mut self.network;
        if raw.is_zero() || terms.iter().all(|(_, _, gain)| gain.is_zero()) {
            return;
        }
        let (sum, factor) = if raw.is_point() { (to, raw.lo.clone()) } else { (network.node(), real(1, 0)) };
        terms.iter().for_each(|(from, delay, gain)| network.graph.push(sum, *from, *delay, gain * &factor));
        network.graph.push(sum, sum, 1, kept.clone());
        if sum == to {
            network.ranges[to] = noise;
            return;
        }
        let mut parts = vec![(sum, raw.clone())];
        if !noise.is_zero() {
            let own = network.node();
            network.ranges[own] = noise;
            network.graph.push(own, own, 1, kept.clone());
            parts.push((own, Ends::one()));
        }
        parts.iter().for_each(|(from, gain)| network.push(to, *from, 0, gain));
        network.products.push((to, parts));
    }

    fn pid(&mut self, part: &Part, design: &PidDesign, first: usize, raws: &[Ends; 3], mode: Mode) {
        let (integral, output, [zero, one]) =
            (first + part.inputs, first + 2 * part.inputs, [0, 1].map(Fraction::integer));
        let gains = [0, 1, 2].map(|term| weight_and_gain(design, term));
        let error = |term: usize, delay: usize, sign: i32| -> Vec<_> {
            let (weight, gain) = (&gains[term].0, &gains[term].1 * &real(sign, 0));
            [(first, delay, weight * &gain), (first + 1, delay, -&gain)].into_iter().take(part.inputs).collect()
        };
        let mut others = Vec::new();
        if part.inputs == 2 {
            others = vec![self.network.node(), integral + 1];
            self.term(others[0], &raws[0], &error(0, 0, 1), &zero, Ends::zero());
            let noise = Ends::around(if design.leak.is_some() { real(1, design.p + 1) } else { zero.clone() });
            self.term(others[1], &raws[2], &[error(2, 0, 1), error(2, 1, -1)].concat(), &(&one - &leak(design)), noise);
        }
        others.iter().chain([&integral]).for_each(|from| self.network.graph.push(output, *from, 0, one.clone()));
        let [kp, ki] = [0, 1].map(|term| &raws[term] * &gains[term].1);
        if mode == Mode::Linear || ki.is_zero() {
            return self.term(integral, &raws[1], &error(1, 0, 1), &one, Ends::zero());
        }
        // The integral moves out only with the sign of `ki e`. If `kp` has that of `ki`, then so has `kp e`, and of the
        // proportional term only `kp (b - 1) r` can make room for it.
        if part.inputs == 2 && !(&kp * &ki).lo.is_negative() && gains[1].0 == one {
            others[0] = self.network.node();
            self.term(others[0], &raws[0], &[(first, 0, &gains[0].1 * &(&gains[0].0 - &one))], &zero, Ends::zero());
        }
        let (limits, span) = (Ends::of(design.limits, design.p), proved(&part.signals[part.inputs]));
        self.network.rules.push((integral, Rule::Integral { others, limits, span }));
    }

    /// Goes around the limits of one signal, whose sum is complete.
    fn limit(&mut self, part: &Part, first: usize, at: usize, mode: Mode) {
        let (network, node, signal) = (&mut self.network, first + at, &part.signals[at]);
        let gain = if let Mode::Sector(gain) = mode { Fraction::float(gain) } else { None };
        match gain {
            _ if mode == Mode::Linear => {}
            Some(_) if part.is_ramp() && at == STATE => {
                let ((feedback, rest), change) = (network.split(node), network.node());
                network.open(node, Ends::zero());
                for (to, delay, gain) in [(node, 0, 1), (change, 0, 1), (change, 1, -1)] {
                    network.graph.push(to, feedback, delay, real(gain, 0));
                }
                network.rules.push((node, Rule::Lag { change, rest, rates: proved(&part.signals[CHANGE]) }));
            }
            None if part.is_ramp() && at == STATE => {
                network.open(node, Ends::zero());
                network.rules.push((node, Rule::Hull(first)));
            }
            _ if part.branches_off => network.open(node, proved(signal)),
            _ if !signal.is_clamped() => {}
            Some(gain) if !part.is_ramp() && !part.graph.reached(at, true)[at] => {
                let ((feedback, rest), noise) = (network.split(node), part.noises[at].clone());
                network.open(node, Ends::zero());
                network.graph.push(node, feedback, 0, gain.clone());
                network.rules.push((node, Rule::Clamp { feedback, rest, noise, gain, limits: part.limits(at) }));
            }
            _ => network.open(node, proved(signal)),
        }
    }

    fn block(&mut self, problem: &Problem, block: usize, raws: &[Ends; 3], mode: Mode) {
        let part = &problem.parts[block];
        let first = self.network.nodes(part.signals.len()).start;
        self.blocks.push(first..first + part.signals.len());
        for (at, links) in problem.feeds[block].iter().enumerate() {
            self.feed(problem, first + at, links);
            self.network.ranges[first + at] = problem.input_noise(block, at);
        }
        self.network.ranges[first + part.inputs..].clone_from_slice(&part.noises[part.inputs..]);
        if let ControllerDesign::Pid(design) = part.design {
            self.pid(part, design, first, raws, mode);
        }
        for at in part.inputs..part.signals.len() {
            for branch in part.graph.branches.iter().filter(|branch| branch.to == at) {
                self.network.graph.push_between(first + at, first + branch.from, branch.delay, branch.gain.clone());
            }
            self.limit(part, first, at, mode);
        }
    }

    pub fn new(problem: &Problem, plant: &Plant, region: &Region, modes: &Modes) -> Self {
        let mut network = Network::of_plant(plant, problem.family.delay, 1);
        let (references, measured) = (network.nodes(problem.references.len()), network.nodes(problem.noises.len()));
        let (constant, start) = (network.node(), network.node());
        network.ranges[references.clone()].clone_from_slice(&problem.references);
        network.ranges[measured.clone()].clone_from_slice(&problem.noises);
        network.ranges[network.disturbed.clone()].clone_from_slice(&problem.disturbances);
        measured
            .clone()
            .zip(network.outputs.clone())
            .for_each(|(to, from)| network.graph.push(to, from, 0, real(1, 0)));
        let mut starts = vec![(start, Ends::one())];
        for (state, range) in network.states.clone().zip(&problem.initial) {
            network.graph.push(state, start, 0, range.middle());
            starts.extend((!range.is_point()).then(|| (state, range - &Ends::point(range.middle()))));
        }
        let mut this = Self { network, references, measured, blocks: Vec::new(), starts, constant };
        (0..problem.parts.len())
            .for_each(|block| this.block(problem, block, &problem.family.tunings(block, region), modes[block]));
        this.network
            .drives
            .clone()
            .zip(&problem.feeds[problem.parts.len()])
            .for_each(|(to, links)| this.feed(problem, to, links));
        this
    }

    /// The node of each signal of the certificate, which may or may not show the plant's states.
    pub fn shown(&self, problem: &Problem) -> Vec<usize> {
        let with_states = problem.design.bounds.count(Role::PlantState) > 0;
        let states = self.network.states.clone().filter(|_| with_states);
        self.blocks.iter().cloned().flatten().chain(states).chain(self.network.outputs.clone()).collect()
    }
}
