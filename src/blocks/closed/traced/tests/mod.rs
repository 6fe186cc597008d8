//! Runs shipped code beside its graph.

mod branches;
mod linear;
mod refusals;

use crate::arith::interval::Interval;
use crate::arith::text::Text;
use crate::blocks::flow_graph::FlowGraph;
use crate::blocks::signal::Signal;
use crate::fix;
use crate::ship::describe::{Describe, types};
extern crate std;
use std::boxed::Box;
use std::string::String;
use std::vec::Vec;
use std::{format, vec};

type Speed = fix!(i16, -2, 2);
type Volts = fix!(i16, -12, 12);
type Store = fix!(i32, -12, 12);
type Outcome = Result<Box<FlowGraph>, String>;

fn speed(value: f64) -> Speed {
    Speed::try_from_f64(value).unwrap()
}

/// Reads a function, by its companion.
fn read<D: Describe>(companion: impl FnOnce() -> D) -> Outcome {
    let callee = types(&companion);
    let read = move || super::flow_graph("law", callee).map(Box::new).map_err(|text| text.as_str().into());
    std::thread::Builder::new().stack_size(16 << 20).spawn(read).unwrap().join().unwrap()
}

fn name(signal: &Signal) -> String {
    signal.write_name(&mut Text::new()).as_str().into()
}

/// A line for each signal that is no input, with three decimals.
fn equations(graph: &FlowGraph) -> Vec<String> {
    let (signals, short) = (graph.bounds.signals(), |x: f64| (x * 1000.0).round() / 1000.0 + 0.0);
    let equation = |(to, signal): (usize, &Signal)| {
        let mut terms: Vec<_> = graph.terms().iter().filter(|term| usize::from(term.to) == to).collect();
        terms.sort_by_key(|term| term.from);
        let mut line = format!("{} =", name(signal));
        for term in terms {
            let (from, before) = (name(&signals[usize::from(term.from)]), if term.delay == 1 { "'" } else { "" });
            line += &format!(" {:+} {from}{before}", short(term.actual.middle()));
        }
        let ends = Interval::of(signal.allowed, signal.p as u32);
        line += &if signal.clamps[0] { format!(", from {}", short(ends.lo)) } else { String::new() };
        line + &if signal.clamps[1] { format!(", to {}", short(ends.hi)) } else { String::new() }
    };
    signals.iter().enumerate().skip(graph.inputs).map(equation).collect()
}

/// Checks one call. Signals that can be `seen` must be where the graph says, and the others are enclosed. Gives each
/// signal's value, and whether a limit may have acted.
fn check(graph: &FlowGraph, before: &[Interval], seen: &[Option<f64>]) -> (Vec<Interval>, bool) {
    let (mut now, mut limited, mut misses) = (Vec::<Interval>::new(), false, Vec::new());
    for (to, signal) in graph.bounds.signals().iter().enumerate() {
        let terms = graph.terms().iter().filter(|term| usize::from(term.to) == to);
        let sum = terms.fold(signal.noise, |sum, term| {
            sum.add(term.actual.mul(if term.delay == 0 { &now } else { before }[usize::from(term.from)]))
        });
        let ends = Interval::of(signal.allowed, signal.p as u32);
        limited |= sum.lo < ends.lo || sum.hi > ends.hi;
        let value = sum.max(Interval::point(ends.lo)).min(Interval::point(ends.hi));
        now.push(
            seen[to]
                .map(Interval::point)
                .filter(|seen| to < graph.inputs || value.hull(*seen) == value)
                .unwrap_or(value),
        );
        if let Some(seen) = seen[to] {
            assert!(signal.values().lo <= seen && seen <= signal.values().hi, "`{}` is {seen}", name(signal));
            if to >= graph.inputs && (seen < value.lo || seen > value.hi) {
                misses.push(format!("`{}` is {seen}, not {value:?}", name(signal)));
            }
        }
    }
    assert!(misses.is_empty() || (limited && graph.only_unsaturated), "{misses:?}");
    (now, limited)
}

/// Runs a function from rest, on random inputs of each size. `call` gives its results, and then the `fields`.
/// The graph must have these equations, and no signal may have more noise than `noise` from end to end.
fn agrees<S: Default>(
    graph: Outcome,
    (expected, noise): (&[&str], f64),
    fields: &[&str],
    call: impl Fn(&mut S, &[f64]) -> Vec<f64>,
) -> Box<FlowGraph> {
    let graph = graph.unwrap_or_else(|text| panic!("{text}"));
    let (signals, mut seed, mut counts) = (graph.bounds.signals(), 1u64, [0; 2]);
    assert_eq!(equations(&graph), expected);
    assert!(signals.iter().all(|signal| signal.noise.hi - signal.noise.lo <= noise), "{signals:#?}");
    assert!(graph.terms().is_sorted_by_key(|term| term.to));
    let places = fields.iter().map(|field| signals.iter().position(|signal| name(signal) == *field).unwrap());
    let places: Vec<_> = (graph.first_output()..graph.nodes()).chain(places).collect();
    for run in 0..60 {
        let (mut state, mut values, mut inputs) = (S::default(), vec![Interval::ZERO; signals.len()], Vec::new());
        for step in 0..100 {
            let mut draw = |signal: &Signal| {
                seed = seed.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
                let raw = signal.span.lo + i128::from(seed >> 20) % (signal.span.hi - signal.span.lo + 1);
                (raw >> (run % 6)) as f64 / 2f64.powi(signal.p)
            };
            // An input that is held winds an integral up.
            if step % [1, 7, 50][run / 20] == 0 {
                inputs = signals[..graph.inputs].iter().map(&mut draw).collect();
            }
            let mut seen: Vec<_> = (0..signals.len()).map(|i| inputs.get(i).copied()).collect();
            places.iter().zip(call(&mut state, &inputs)).for_each(|(place, value)| seen[*place] = Some(value));
            let limited;
            (values, limited) = check(&graph, &values, &seen);
            counts[usize::from(limited)] += 1;
            if limited && graph.only_unsaturated {
                (state, values) = (S::default(), vec![Interval::ZERO; signals.len()]);
            }
        }
    }
    assert!(counts[0] > 500 && (counts[1] > 10) == signals.iter().any(Signal::is_clamped), "{counts:?}");
    graph
}
