//! Runs the shipped code as each kind of core would, and holds its bits to those of plain 128-bit sums.

mod designs;

use super::dice::Dice;
use super::limited;
use super::linear::{Integers, sample};
use super::std::vec::Vec;
use crate::blocks::design::linear::design::LinearDesign;
use crate::blocks::design::pid::design::PidDesign;
use crate::blocks::run::filter::Filter;
use crate::blocks::run::linear::Linear;
use crate::blocks::run::pid::{Pid, PidBlock};
use crate::blocks::run::port::{Port, Scalar};
use crate::kernel::target::Core;
use crate::number::narrow::KEY;
use core::marker::PhantomData;

/// The block `K` on core number `C`.
struct On<K, const C: usize>(PhantomData<K>);

impl<K: Linear, const C: usize> Linear for On<K, C> {
    type Input = K::Input;
    type Output = K::Output;
    type Signal = K::Signal;
    type Coefficient = K::Coefficient;
    type Terms = K::Terms;
    const DESIGN: &'static LinearDesign = K::DESIGN;
    const CORE: Core = Core::ALL[C];
}

impl<K: PidBlock, const C: usize> PidBlock for On<K, C> {
    type Input = K::Input;
    type Output = K::Output;
    type Sum = K::Sum;
    const DESIGN: &'static PidDesign = K::DESIGN;
    const CORE: Core = Core::ALL[C];
}

fn port<P: Port>(raw: i128) -> P {
    P::make(KEY, |_| raw)
}

/// The inputs that take the output furthest each way, each end held, and then random ones.
fn inputs(design: &'static LinearDesign, dice: &mut Dice) -> Vec<i128> {
    let (span, mut block) = (design.bounds().signals[0].span, Integers::new(design));
    let response: Vec<_> = (0..60).map(|t| block.step(&[if t == 0 { span.hi } else { 0 }]).pop().unwrap()).collect();
    let worst = |sign: i128| response.iter().rev().map(move |h| if sign * h < 0 { span.lo } else { span.hi });
    let held = [span.lo; 40].into_iter().chain([span.hi; 40]);
    worst(1).chain(worst(-1)).chain(held).chain((0..400).map(|_| sample(span, dice))).collect()
}

fn check_filter<K: Linear<Input: Scalar, Output: Scalar>, const N: usize, const RINGS: usize, const POINTERS: usize>(
    rest: Filter<K, N, RINGS, POINTERS>,
) {
    let dice = &mut Dice::tame(K::CORE as u64);
    let (mut filter, mut model, raws) = (rest.clone(), Integers::new(K::DESIGN), inputs(K::DESIGN, dice));
    let mut wanted = Vec::new();
    for &raw in &raws {
        model.limited = false;
        let (exact, (output, limited)) = (model.step(&[raw]).pop().unwrap(), filter.step(port(raw)));
        assert_eq!((output.get(0), limited), (exact, model.limited), "step {} on {:?}", wanted.len(), K::CORE);
        wanted.push(exact);
    }

    // Slices of many lengths start all round the ring, and between single steps.
    let (mut filter, mut at) = (rest, 0);
    while at < raws.len() {
        let end = raws.len().min(at + dice.pick(&[0, 1, 2, 3, 4, 5, 7, 16, 37, 90]));
        let inputs: Vec<_> = raws[at..end].iter().map(|raw| port(*raw)).collect();
        let mut outputs: Vec<_> = inputs.iter().map(|_| port(wanted[0])).collect();
        match inputs[..] {
            [input] => outputs[0] = filter.step(input).0,
            _ => filter.run(&inputs, &mut outputs),
        }
        let outputs: Vec<_> = outputs.iter().map(|output| output.get(0)).collect();
        assert_eq!(outputs, wanted[at..end], "the slice from {at} on {:?}", K::CORE);
        at = end;
    }
}

/// The same, and from a steady state.
fn check_stable<K: Linear<Input: Scalar, Output: Scalar>, const N: usize, const RINGS: usize, const POINTERS: usize>(
    rest: Filter<K, N, RINGS, POINTERS>,
) {
    check_filter(rest);
    let raws = inputs(K::DESIGN, &mut Dice::tame(0));
    let mut filter = Filter::<K, N, RINGS, POINTERS>::steady(port(raws[0]));
    let mut model = Integers::steady(K::DESIGN, &raws[..1]);
    for &raw in &raws[raws.len() - 40..] {
        assert_eq!(filter.step(port(raw)).0.get(0), model.step(&[raw]).pop().unwrap(), "on {:?}", K::CORE);
    }
}

fn check_pid<K: PidBlock, const TUNINGS: usize>(mut pid: Pid<K, TUNINGS>) {
    let (dice, mut model) = (&mut Dice::tame(K::CORE as u64), limited::Pid::new(K::DESIGN));
    let [input, output] = [K::DESIGN.input, K::DESIGN.output].map(|nodes| nodes[0].step.facts.span);
    for round in 0..600 {
        let (setpoint, measurement) = (sample(input, dice), sample(input, dice));
        if round % 40 == 39 {
            let output = sample(output, dice);
            pid.track(port(setpoint), port(measurement), port(output));
            model.track(setpoint, measurement, output);
        } else if round % 100 == 50 {
            pid.reset();
            model = limited::Pid::new(K::DESIGN);
        }
        for _ in 0..dice.pick(&[1, 1, 1, 2, 20]) {
            model.limited = false;
            let ([.., exact], (output, limited)) =
                (model.step(setpoint, measurement), pid.step(port(setpoint), port(measurement)));
            assert_eq!((output.get(0), limited), (exact, model.limited), "round {round} on {:?}", K::CORE);
        }
    }
}
