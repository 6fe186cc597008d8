//! Loops with ranges, tunable gains and dead time, against simulations of the shipped controller.

use crate::drive::{drive, within};
use crate::plants::size;
use std::collections::VecDeque;
use surefix::BlockCertificate;
use surefix::prelude::*;

type Level = fix!(i32, -4, 4);
type Valve = fix!(i32, -12, 12);
type Gain = fix!(i16, 0.25, 0.5);

pid! {
    struct Flow(Level) -> Valve { kp: 0.4, ki: 0.02, period: 1 }
    struct Gentle(Level) -> Valve { kp: 0.3, ki: 0.002, period: 1 }
    struct Tunable(Level) -> Valve { kp: Gain = 0.4, ki: 0.02, kd: fix!(i16, 0, 1) = 0, filter: 2, period: 1 }
}

closed_loop! {
    struct Pipe(Flow) { plant: { num: [0.04877], den: [1, -0.95123], delay: 40 }, reference: [-1, 1] }
    struct LongPipe(Gentle) { plant: { num: [0.01], den: [1, -0.99], delay: 256 }, reference: [-1, 1] }
    struct RoughGain(Flow) { plant: { num: [0.05], den: [1, -0.95], gain: 0.8..1.2, delay: 8 }, reference: [-1, 1] }
    struct RoughPole(Flow) { plant: { poles: [0.94..0.96], gain: 0.05 }, reference: [-1, 1] }
    struct AnyTuning(Tunable) { plant: { num: [0.05], den: [1, -0.95] }, reference: [-1, 1] }
}

/// `gain / (z - pole)` after a dead time. The step takes the reference, and gives the two outputs: the controller's and the plant's.
fn lag(
    gain: f64,
    pole: f64,
    delay: usize,
    mut control: impl FnMut(Level, Level) -> Valve,
) -> impl FnMut(f64) -> [f64; 2] {
    let (mut y, mut line) = (0.0, VecDeque::from(vec![0.0; delay]));
    move |reference| {
        let [reference, measurement] = [reference, y].map(|value| Level::try_from_f64(value).unwrap());
        let outputs = [control(reference, measurement).to_f64(), y];
        line.push_back(outputs[0]);
        y = pole * y + gain * line.pop_front().unwrap();
        outputs
    }
}

macro_rules! stepping {
    ($block:expr) => {{
        let mut block = $block;
        move |reference, measurement| block.try_step(reference, measurement).unwrap()
    }};
}

fn ranges(proof: BlockCertificate) -> [(f64, f64); 2] {
    [proof.range(), proof.plant_output(0).range()]
}

#[test]
fn the_worst_reference_takes_a_loop_with_dead_time_to_its_bounds() {
    for signal in 0..2 {
        drive(ranges(Pipe::PROOF)[signal], 1.0, 3000, || {
            let mut step = lag(0.04877, 0.95123, 40, stepping!(Flow::new()));
            move |reference| step(reference)[signal]
        });
        drive(ranges(LongPipe::PROOF)[signal], 1.0, 6000, || {
            let mut step = lag(0.01, 0.99, 256, stepping!(Gentle::new()));
            move |reference| step(reference)[signal]
        });
    }
}

/// Gives each loop the reference that is worst for each output. The bounds must hold, and be near the greatest peaks.
fn search<S: FnMut(f64) -> [f64; 2]>(proof: BlockCertificate, loops: usize, start: impl Fn(usize) -> S) {
    for (signal, range) in ranges(proof).into_iter().enumerate() {
        let mut peak = 0.0f64;
        for which in 0..loops {
            let (mut first, mut second) = (start(which), start(which));
            let response: Vec<f64> = (0..1500).map(|t| first(f64::from(t == 0))[signal]).collect();
            for value in response.iter().rev().map(|h| second(h.signum())[signal]) {
                assert!(within(range, value), "{value}: {proof}");
                peak = peak.max(value);
            }
        }
        assert!(size(range) < 1.3 * peak, "{peak}: {proof}");
    }
}

#[test]
fn a_range_is_bounded_near_its_worst_plant() {
    search(RoughGain::PROOF, 9, |i| lag(0.04 + 0.0025 * i as f64, 0.95, 8, stepping!(Flow::new())));
    search(RoughPole::PROOF, 9, |i| lag(0.05, 0.94 + 0.0025 * i as f64, 0, stepping!(Flow::new())));
}

#[test]
fn each_tuning_stays_within_the_bounds() {
    search(AnyTuning::PROOF, 9, |i| {
        let mut pid = Tunable::new();
        pid.set_kp(Gain::try_from_f64(0.25 + 0.125 * (i % 3) as f64).unwrap());
        pid.set_kd(Fix::try_from_f64(0.5 * (i / 3) as f64).unwrap());
        lag(0.05, 0.95, 0, stepping!(pid))
    });
}

#[test]
fn the_certificate_lists_the_ranges_and_the_dead_time() {
    for (proof, words) in [
        (RoughGain::PROOF, "(0.8..1.2) * 0.05 / (z - 0.95), with any fixed number in each range"),
        (RoughGain::PROOF, "drives the plant 8 samples later"),
        (RoughPole::PROOF, "(z - (0.94..0.96))"),
        (AnyTuning::PROOF, "`kp` of `Tunable` is set to any value in [0.25, 0.5] before the first step"),
    ] {
        assert!(proof.to_string().contains(words), "{proof}");
    }
}
