//! A linear graph whose sources stand for all that is not linear or not known, and the rules that bound those sources.

use super::plant::Plant;
use crate::exact::blocks::flow::ends::{Ends, real};
use crate::exact::blocks::flow::graph::Graph;
use crate::exact::fraction::Fraction;
use alloc::{collections::BTreeMap, vec, vec::Vec};
use core::ops::Range;

/// Gains times signals, or times their sources.
pub type Terms = Vec<(usize, Ends)>;

/// How the range of a source follows from the signals before it.
pub enum Rule {
    /// It is each of these signals times the distance of its gain from the middle.
    Slack(Terms),
    /// It is a rate limiter's state, which stays between zero and the values that this signal has had.
    Hull(usize),
    /// It is a rate limiter's state less `f`, for the input `f + rest`. While the `change` of `f` is within the rates,
    /// a difference that equals `rest` stays so, and the next rises with both. So it is between zero and those values.
    Lag { change: usize, rest: Terms, rates: Ends },
    /// It is `clamp(feedback + rest + noise) - gain feedback`.
    Clamp { feedback: usize, rest: Terms, noise: Ends, gain: Fraction, limits: [Option<Fraction>; 2] },
    /// It is a PID controller's integral, which moves out only as far as takes it and the `others` to a limit.
    Integral { others: Vec<usize>, limits: Ends, span: Ends },
}

#[derive(Default)]
pub struct Network {
    pub graph: Graph,
    /// The range of each signal's own source, beside any rule.
    pub ranges: Vec<Ends>,
    pub rules: Vec<(usize, Rule)>,
    /// Signals that are also just a sum of these terms, with gains that are ranges.
    pub products: Vec<(usize, Terms)>,
    /// The plant's states and outputs, what it is given, and that with its dead time and its disturbances.
    pub states: Range<usize>,
    pub outputs: Range<usize>,
    pub drives: Range<usize>,
    pub disturbed: Range<usize>,
}

impl Network {
    pub fn nodes(&mut self, count: usize) -> Range<usize> {
        self.graph.nodes += count;
        self.ranges.resize(self.graph.nodes, Ends::zero());
        self.graph.nodes - count..self.graph.nodes
    }

    pub fn node(&mut self) -> usize {
        self.nodes(1).start
    }

    /// Adds a branch. Of a gain that is a range, the middle is the branch, and the rest is slack.
    pub fn push(&mut self, to: usize, from: usize, delay: usize, gain: &Ends) {
        if gain.spread().hi <= &gain.magnitude().scale(-36) + &real(1, 200) {
            return self.graph.push_between(to, from, delay, gain.clone());
        }
        let middle = Ends::point(gain.middle().reduced());
        let part = (from, Ends::around((&gain.hi - &middle.lo).reduced()));
        self.graph.push_between(to, from, delay, middle);
        match self.rules.iter_mut().find(|(node, _)| *node == to) {
            Some((_, Rule::Slack(terms))) => terms.push(part),
            _ => self.rules.push((to, Rule::Slack(vec![part]))),
        }
    }

    /// Makes a signal a source of its own, in this range.
    pub fn open(&mut self, node: usize, range: Ends) {
        self.graph.branches.retain(|branch| branch.to != node);
        self.ranges[node] = range;
    }

    /// Splits a signal into a new one that has all that comes of the past or of the plant's states, and the sources
    /// that reach it at once, but for its own.
    pub fn split(&mut self, node: usize) -> (usize, Terms) {
        let (feedback, mut weights, mut rest) = (self.node(), BTreeMap::from([(node, Ends::one())]), Terms::new());
        for at in self.graph.order().into_iter().rev() {
            let Some(weight) = weights.remove(&at) else { continue };
            for branch in self.graph.branches.clone().iter().filter(|branch| branch.to == at) {
                let gain = (&weight * &branch.gain).reduced();
                if branch.delay > 0 || self.states.contains(&branch.from) {
                    self.graph.push_between(feedback, branch.from, branch.delay, gain);
                } else {
                    let sum = weights.entry(branch.from).or_insert_with(Ends::zero);
                    *sum = (&*sum + &gain).reduced();
                }
            }
            rest.extend((at != node).then_some((at, weight)));
        }
        (feedback, rest)
    }

    /// A plant whose states take in their input `lag` steps later, after its dead time.
    pub fn of_plant(plant: &Plant, delay: usize, lag: usize) -> Self {
        let (mut this, m) = (Self::default(), plant.b[0].len());
        (this.states, this.outputs) = (this.nodes(plant.a.len()), this.nodes(plant.c.len()));
        (this.drives, this.disturbed) = (this.nodes(m), this.nodes(m));
        let (states, disturbed) = (this.states.clone(), this.disturbed.clone());
        this.drives.clone().zip(disturbed.clone()).for_each(|(from, to)| this.push(to, from, delay, &Ends::one()));
        for (i, to) in states.clone().enumerate() {
            states.clone().zip(&plant.a[i]).for_each(|(from, gain)| this.push(to, from, 1, gain));
            disturbed.clone().zip(&plant.b[i]).for_each(|(from, gain)| this.push(to, from, lag, gain));
        }
        for (row, output) in plant.c.iter().zip(this.outputs.clone()) {
            let (bare, factor) =
                if plant.gain.is_point() { (output, plant.gain.clone()) } else { (this.node(), Ends::one()) };
            states.clone().zip(row).for_each(|(from, gain)| this.push(bare, from, 0, &(gain * &factor)));
            if bare != output {
                this.push(output, bare, 0, &plant.gain);
            }
        }
        this
    }
}
