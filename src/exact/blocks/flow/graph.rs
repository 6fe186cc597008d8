//! A signal-flow graph with exact coefficients, and a way to step it in wide dyadic integers.

use super::ends::Ends;
use crate::exact::fraction::Fraction;
use alloc::{vec, vec::Vec};
use num_bigint::BigInt;
use num_traits::Zero;

/// Adds `gain` times the signal `from`, of `delay` steps ago, to the signal `to`. The gain is one number between its ends.
#[derive(Clone)]
pub struct Branch {
    pub to: usize,
    pub from: usize,
    pub delay: usize,
    pub gain: Ends,
}

/// Each signal is the sum of its branches, and of a source of its own. Each cycle has a delay.
#[derive(Clone, Default)]
pub struct Graph {
    pub nodes: usize,
    pub branches: Vec<Branch>,
}

impl Graph {
    pub fn new(nodes: usize) -> Self {
        Self { nodes, branches: Vec::new() }
    }

    pub fn push(&mut self, to: usize, from: usize, delay: usize, gain: Fraction) {
        self.push_between(to, from, delay, Ends::point(gain));
    }

    pub fn push_between(&mut self, to: usize, from: usize, delay: usize, gain: Ends) {
        if !gain.is_zero() {
            self.branches.push(Branch { to, from, delay, gain });
        }
    }

    /// The signals in an order in which one step can work them out.
    pub fn order(&self) -> Vec<usize> {
        let (instant, mut waiting) = (|| self.branches.iter().filter(|branch| branch.delay == 0), vec![0; self.nodes]);
        instant().for_each(|branch| waiting[branch.to] += 1);
        let mut order: Vec<usize> = (0..self.nodes).filter(|&node| waiting[node] == 0).collect();
        for done in 0..self.nodes {
            let from = *order.get(done).expect("each cycle has a delay");
            for branch in instant().filter(|branch| branch.from == from) {
                waiting[branch.to] -= 1;
                order.extend((waiting[branch.to] == 0).then_some(branch.to));
            }
        }
        order
    }

    /// For each signal, whether a path leads to it from `from`; if `strictly`, one with at least one branch.
    pub fn reached(&self, from: usize, strictly: bool) -> Vec<bool> {
        let (mut reached, mut left) = (vec![false; self.nodes], vec![from]);
        reached[from] = !strictly;
        while let Some(from) = left.pop() {
            for branch in self.branches.iter().filter(|branch| branch.from == from) {
                left.extend((!core::mem::replace(&mut reached[branch.to], true)).then_some(branch.to));
            }
        }
        reached
    }

    /// Adds a copy of another graph, and gives the number of its first signal.
    pub fn append(&mut self, other: &Self) -> usize {
        let first = self.nodes;
        let moved = |branch: &Branch| Branch { to: first + branch.to, from: first + branch.from, ..branch.clone() };
        self.branches.extend(other.branches.iter().map(moved));
        self.nodes += other.nodes;
        first
    }
}

/// A branch whose gain is rounded down to an integer.
pub struct Tap {
    pub to: usize,
    delay: usize,
    /// It has the fraction bits that `places` gives for `to`.
    gain: BigInt,
    /// Bounds how far the true gain is above that, in units of 2^-bits.
    pub doubt: BigInt,
}

/// A graph whose gains and signals have `bits` fraction bits.
pub struct Rounded {
    pub bits: u64,
    /// The branches that leave each signal.
    pub taps: Vec<Vec<Tap>>,
    /// For each signal, the fraction bits that the gains into it need, and one more than their longest delay.
    pub places: Vec<u64>,
    pub depths: Vec<usize>,
    order: Vec<usize>,
}

impl Rounded {
    pub fn new(graph: &Graph, bits: u32) -> Self {
        let (mut places, mut depths) = (vec![0; graph.nodes], vec![1; graph.nodes]);
        let mut taps: Vec<Vec<Tap>> = (0..graph.nodes).map(|_| Vec::new()).collect();
        for &Branch { to, from, delay, ref gain } in &graph.branches {
            let (low, high) = (gain.lo.floor(bits), -(-&gain.hi).floor(bits));
            let needed = low.trailing_zeros().map_or(0, |zeros| u64::from(bits).saturating_sub(zeros));
            (places[to], depths[to]) = (needed.max(places[to]), depths[to].max(delay + 1));
            taps[from].push(Tap { to, delay, doubt: high - &low, gain: low });
        }
        taps.iter_mut().flatten().for_each(|tap| tap.gain >>= u64::from(bits) - places[tap.to]);
        Self { bits: bits.into(), taps, places, depths, order: graph.order() }
    }
}

/// For each signal, what the past adds to its next sums, with `bits + places` fraction bits.
pub type State = Vec<Vec<BigInt>>;

/// A run of a rounded graph, from rest.
#[derive(Clone)]
pub struct Stepper<'a> {
    graph: &'a Rounded,
    time: usize,
    /// The state, with each signal's part as a ring.
    pending: State,
    /// The signals of the last step.
    pub now: Vec<BigInt>,
    /// How often each signal was truncated. It then lost less than one unit.
    pub cuts: Vec<u64>,
    /// The products and signals that were worked out.
    pub work: u64,
}

impl<'a> Stepper<'a> {
    pub fn new(graph: &'a Rounded) -> Self {
        let (pending, nodes) =
            (graph.depths.iter().map(|depth| vec![BigInt::ZERO; *depth]).collect(), graph.taps.len());
        Self { graph, time: 0, pending, now: vec![BigInt::ZERO; nodes], cuts: vec![0; nodes], work: 0 }
    }

    /// Adds to a signal in the next step.
    pub fn add(&mut self, node: usize, value: &Fraction) {
        let (ring, places) = (&mut self.pending[node], self.graph.bits + self.graph.places[node]);
        ring[self.time % self.graph.depths[node]] += value.floor(places as u32);
    }

    /// Puts a one in a cell of the state, before the first step.
    pub fn set_one(&mut self, node: usize, place: usize) {
        self.pending[node][place] = BigInt::from(1u8) << (self.graph.bits + self.graph.places[node]);
    }

    pub fn step(&mut self) {
        let Rounded { taps, places, depths, order, .. } = self.graph;
        for &node in order {
            let taps = &taps[node];
            let sum = &mut self.pending[node][self.time % depths[node]];
            let Some(zeros) = sum.trailing_zeros() else {
                self.now[node].set_zero();
                continue;
            };
            self.cuts[node] += u64::from(zeros < places[node]);
            let value = core::mem::take(sum) >> places[node];
            for tap in taps {
                self.pending[tap.to][(self.time + tap.delay) % depths[tap.to]] += &tap.gain * &value;
            }
            (self.now[node], self.work) = (value, self.work + 1 + taps.len() as u64);
        }
        (self.time, self.work) = (self.time + 1, self.work + 1);
    }

    pub fn state(&self) -> State {
        let in_order =
            |ring: &Vec<BigInt>| (0..ring.len()).map(|k| ring[(self.time + k) % ring.len()].clone()).collect();
        self.pending.iter().map(in_order).collect()
    }
}
