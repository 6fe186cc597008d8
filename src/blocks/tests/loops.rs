//! Closes each proved loop around its plant in floats. No limit may act, and no signal leave its bound.

use super::dice::{Block, Dice};
use super::each_tame;
use super::limited::Pid;
use super::linear::{Integers, real};
use super::std::{boxed::Box, vec, vec::Vec};
use crate::blocks::bounds::SignalBounds;
use crate::blocks::closed::{control::ControllerDesign, plant::Plant};
use crate::blocks::keys::table::IntervalMatrix;
use crate::blocks::keys::{Keys, Setting};
use crate::blocks::signal::Role;

/// From the raw inputs to all of the controller's raw signals, and whether a limit has acted.
type Step = Box<dyn FnMut(&[i128]) -> (Vec<i128>, bool)>;

fn controller(model: ControllerDesign) -> Step {
    match model {
        ControllerDesign::Linear(design) => {
            let mut block = Integers::new(design);
            Box::new(move |inputs| (block.step(inputs), block.limited))
        }
        ControllerDesign::Pid(design) => {
            let mut pid = Pid::new(design);
            Box::new(move |inputs| match (inputs, pid.step(inputs[0], inputs.get(1).copied().unwrap_or(0))) {
                ([_], [integral, _, output]) => (vec![inputs[0], integral, output], pid.limited),
                (_, rest) => ([inputs, &rest].concat(), pid.limited),
            })
        }
        ControllerDesign::Custom(_) | ControllerDesign::Ramp(_) | ControllerDesign::Proved(_) => {
            unreachable!("the dice put none in a loop")
        }
    }
}

fn times(matrix: &IntervalMatrix, vector: &[f64]) -> Vec<f64> {
    let row = |row| vector.iter().enumerate().map(|(column, x)| matrix.at(row, column).middle() * x).sum();
    (0..matrix.rows).map(row).collect()
}

/// An end of each of a key's ranges.
fn ends(keys: &Keys, key: &str, count: usize, dice: &mut Dice) -> Vec<f64> {
    let table = keys.ranges(key, count).unwrap_or(IntervalMatrix::zeros(count, 2));
    (0..count).map(|i| table.values[2 * i + dice.below(2)].middle()).collect()
}

fn check(model: ControllerDesign, bounds: &SignalBounds, dice: &mut Dice) {
    let (keys, signals) = (bounds.keys, bounds.signals());
    let count = |role| signals.iter().filter(|signal| signal.role == role).count();
    let [inputs, m, n, p] = [Role::Input, Role::Output, Role::PlantState, Role::PlantOutput].map(count);
    let written = keys.group("plant").unwrap();
    let Ok(mut plant) = Plant::written(&written, m, p) else { unreachable!() };
    assert!(!written.has("hold") || plant.hold(&written).is_ok());
    let mut state = match keys.table("initial", None) {
        Ok(point) if point.columns != 2 => point.values[..n].iter().map(|x| x.middle()).collect(),
        _ => ends(&keys, "initial", n, dice),
    };
    let (mut step, Setting::Word(wiring)) = (controller(model), keys.find("input").unwrap().value) else {
        unreachable!()
    };
    for _ in 0..15 {
        let [reference, noise] = ["reference", "noise"].map(|key| ends(&keys, key, p, dice));
        let disturbance = ends(&keys, "disturbance", m, dice);
        for _ in 0..dice.pick(&[1, 2, 3, 12]) {
            let outputs = times(&plant.c, &state);
            let given = |i: usize| match (wiring, outputs[i % p] + noise[i % p]) {
                ("error", measured) => reference[i] - measured,
                ("both", _) if i < p => reference[i],
                (_, measured) => measured,
            };
            let raw = |i: usize| (given(i) * 2f64.powi(signals[i].p)).floor() as i128;
            let (raws, limited) = step(&(0..inputs).map(raw).collect::<Vec<_>>());
            assert!(!limited);
            raws.iter().zip(signals).for_each(|(raw, signal)| assert!(signal.span.contains(*raw), "{raw} {signal:?}"));
            for (value, signal) in state.iter().chain(&outputs).zip(&signals[raws.len()..]) {
                assert!(signal.values().lo - 1e-13 <= *value && *value <= signal.values().hi + 1e-13, "{signal:?}");
            }
            let drive = (raws.len() - m..raws.len()).zip(&disturbance).map(|(i, w)| real(raws[i], signals[i].p) + w);
            let forced = times(&plant.b, &drive.collect::<Vec<_>>());
            state = times(&plant.a, &state).into_iter().zip(forced).map(|(free, forced)| free + forced).collect();
        }
    }
}

#[test]
fn no_limit_acts_and_no_signal_leaves_its_bound() {
    each_tame(|block, dice| {
        if let Block::Loop(model, bounds) = block {
            check(model, bounds, dice);
        }
    });
}
