//! Runs a linear design in plain integers, and holds every signal and every sum to what is proved.

use super::dice::{Block, Dice};
use super::each_tame;
use super::std::{vec, vec::Vec};
use crate::arith::int_interval::{IntInterval, shift};
use crate::blocks::declared::budget;
use crate::blocks::design::linear::design::LinearDesign;
use crate::blocks::design::linear::steady;
use crate::blocks::flow_graph::{Branch, FlowGraph};
use crate::blocks::signal::Signal;
use crate::kernel::ring::{accumulate, finish};

pub fn real(raw: i128, p: i32) -> f64 {
    raw as f64 * 2f64.powi(-p)
}

/// The signals of each step so far, in floats.
pub struct Floats<'a> {
    graph: &'a FlowGraph,
    coefficient: fn(&Branch) -> f64,
    past: Vec<Vec<f64>>,
}

impl<'a> Floats<'a> {
    pub fn new(graph: &'a FlowGraph, coefficient: fn(&Branch) -> f64) -> Self {
        Self { graph, coefficient, past: vec![] }
    }

    /// `now` has what is added to each signal's terms.
    pub fn step(&mut self, mut now: Vec<f64>) -> &[f64] {
        now.resize(self.graph.nodes(), 0.0);
        for term in self.graph.terms() {
            let then = self.past.len().checked_sub(term.delay.into()).map(|t| self.past.get(t).unwrap_or(&now));
            now[term.to as usize] += (self.coefficient)(term) * then.map_or(0.0, |then| then[term.from as usize]);
        }
        self.past.push(now);
        &self.past[self.past.len() - 1]
    }
}

/// The same in the design's integers. The first entry of `past` stands for all earlier time.
pub struct Integers {
    design: &'static LinearDesign,
    past: Vec<Vec<i128>>,
    /// Whether a clamp has acted.
    pub limited: bool,
}

impl Integers {
    pub fn new(design: &'static LinearDesign) -> Self {
        Self { design, past: vec![vec![0; design.graph.nodes()]], limited: false }
    }

    pub fn steady(design: &'static LinearDesign, inputs: &[i128]) -> Self {
        let (mut this, count) = (Self::new(design), inputs.len());
        let states = design.steady.chunks(count).take(design.graph.inner).map(|gains| {
            let sum =
                gains.iter().zip(inputs).map(|(gain, input)| gain.wrapping_mul(*input)).fold(0, i128::wrapping_add);
            (sum + (1 << (steady::BITS - 1))) >> steady::BITS
        });
        for (at, value) in inputs.iter().copied().chain(states).enumerate() {
            assert!(design.bounds().signals[at].span.contains(value), "signal {at} rests at {value}");
            this.past[0][at] = if at < count { value << design.lift } else { value };
        }
        this
    }

    fn signal(&mut self, at: usize, now: &[i128]) -> i128 {
        let (design, signal) = (self.design, &self.design.bounds().signals[at]);
        let (lowering, mut exact, mut machine) = (&design.lowerings[design.stage(at)], 0i128, 0);
        for (term, &raw) in design.graph.terms().iter().zip(&design.raws).filter(|(term, _)| term.to as usize == at) {
            let then =
                if term.delay == 0 { now } else { &self.past[self.past.len().saturating_sub(term.delay.into())] };
            let value = then[term.from as usize];
            assert!(
                IntInterval::point(value).bits() <= design.bits[0] && IntInterval::point(raw).bits() <= design.bits[1]
            );
            (exact, machine) = (exact.strict_add(raw * value), accumulate(lowering, machine, (raw, value)));
        }
        let value = shift(exact, -design.shifts[design.stage(at)], signal.rounding()).unwrap();
        assert_eq!(finish(lowering, machine), value, "the width of signal {at}");
        let held = signal.allowed.nearest(value);
        assert!(held == value || signal.clamps[usize::from(value > held)], "signal {at} is {value}");
        assert!(signal.span.contains(held), "signal {at} is {held}");
        self.limited |= held != value;
        held
    }

    /// The raw value of every signal.
    pub fn step(&mut self, inputs: &[i128]) -> Vec<i128> {
        let mut now: Vec<_> = inputs.iter().map(|input| input << self.design.lift).collect();
        while now.len() < self.design.graph.nodes() {
            now.push(self.signal(now.len(), &now));
        }
        self.past.push(now.clone());
        now[..inputs.len()].copy_from_slice(inputs);
        now
    }
}

/// An end of a span or, less often, a value inside.
pub fn sample(span: IntInterval, dice: &mut Dice) -> i128 {
    let inside = span.lo + (span.hi - span.lo) / 1000 * dice.below(1000) as i128;
    dice.pick(&[span.lo, span.hi, span.lo, span.hi, inside])
}

/// The response of every signal to one sample in a source, until it has died away.
fn impulse(graph: &FlowGraph, source: usize) -> Vec<Vec<f64>> {
    let (mut block, mut quiet) = (Floats::new(graph, |term| term.actual.lo), 0);
    block.step((0..=source).map(|i| f64::from(i == source)).collect());
    while quiet < 8 && block.past.len() < 3000 {
        quiet = if block.step(vec![]).iter().all(|x| x.abs() < 1e-13) { quiet + 1 } else { 0 };
    }
    block.past
}

/// The range of each signal has the extremes of its summed responses, to the inputs and the noise.
fn check_sums(design: &LinearDesign, responses: &[Vec<Vec<f64>>]) {
    let (graph, signals) = (&design.graph, design.bounds().signals());
    for (at, signal) in signals.iter().enumerate().skip(graph.inputs) {
        let (mut lo, mut hi) = (0.0, 0.0);
        for (source, response) in responses.iter().enumerate() {
            let range = if source < graph.inputs { signals[source].values() } else { signals[source].noise };
            for ends in response.iter().map(|h| [h[at] * range.lo, h[at] * range.hi]) {
                (lo, hi) = (lo + ends[0].min(ends[1]), hi + ends[0].max(ends[1]));
            }
        }
        // A sum that is shifted left is on a coarser grid than its signal.
        let up = design.lowerings[design.stage(at)].up;
        let [lo, hi] = [lo, hi].map(|end| end * (1.0 - 1e-11) * 2f64.powi(signal.p - up as i32));
        let reach = IntInterval { lo: (lo.ceil() as i128) << up, hi: (hi.floor() as i128) << up };
        assert!(reach.is_empty() || reach.clamp(signal.allowed).within(signal.span), "{reach:?} for {signal:?}");
    }
}

/// Steps a stable block, and holds each output to its error from the ideal one.
fn follow(design: &'static LinearDesign, inputs: impl Iterator<Item = Vec<i128>>) -> Integers {
    let (graph, signals) = (&design.graph, design.bounds().signals());
    let (mut block, mut ideal) = (Integers::new(design), Floats::new(graph, |term| term.ideal.middle()));
    for input in inputs {
        let given = |i: usize| real(input[i], signals[i].p) + budget(&design.input[i]).map_or(0.0, |budget| budget.lo);
        let (raws, exact) = (block.step(&input), ideal.step((0..graph.inputs).map(given).collect()));
        for (at, signal) in signals.iter().enumerate().skip(graph.first_output()) {
            let [lo, hi] = [signal.allowed.lo, signal.allowed.hi].map(|end| real(end, signal.p));
            let exact = if signal.is_clamped() { exact[at].clamp(lo, hi) } else { exact[at] };
            assert!((real(raws[at], signal.p) - exact).abs() <= signal.error + 1e-12, "{exact} for {signal:?}");
        }
    }
    block
}

fn check_stable(design: &'static LinearDesign, dice: &mut Dice) {
    let (graph, signals) = (&design.graph, design.bounds().signals());
    let ports = &signals[..graph.inputs];
    let responses: Vec<_> = (0..graph.first_output()).map(|source| impulse(graph, source)).collect();
    check_sums(design, &responses);

    let (target, length) = (graph.inputs + dice.below(graph.inner + graph.outputs), responses[0].len());
    let worst = |(sign, t): (f64, usize)| {
        let end = |(port, response): (&Signal, &Vec<Vec<f64>>)| match response.get(t) {
            Some(h) if sign * h[target] < 0.0 => port.span.lo,
            _ => port.span.hi,
        };
        ports.iter().zip(&responses).map(end).collect()
    };
    let attack = [1.0, -1.0].into_iter().flat_map(|sign| (0..length.min(200)).rev().map(move |t| (sign, t)));
    let mut block = follow(design, attack.map(worst));

    if ports.iter().all(|port| port.span.contains(0)) && length < 400 {
        let last = (0..length + 20).map(|_| block.step(&vec![0; ports.len()])).last().unwrap();
        for at in graph.first_output()..graph.nodes() {
            assert!(real(last[at], signals[at].p).abs() <= design.bounds().limit_cycle);
        }
    }
    let first: Vec<_> = ports.iter().map(|port| sample(port.span, dice)).collect();
    check_random(Integers::steady(design, &first), dice);
}

fn check_random(mut block: Integers, dice: &mut Dice) {
    let ports = &block.design.bounds().signals[..block.design.graph.inputs];
    for _ in 0..20 {
        let inputs: Vec<_> = ports.iter().map(|port| sample(port.span, dice)).collect();
        (0..dice.pick(&[1, 1, 2, 9])).for_each(|_| _ = block.step(&inputs));
    }
}

#[test]
fn filters_and_state_spaces_keep_their_bounds() {
    each_tame(|block, dice| match block {
        Block::Linear(design) if design.bounds().limit_cycle.is_finite() => check_stable(design, dice),
        Block::Linear(design) => check_random(Integers::new(design), dice),
        _ => {}
    });
}
