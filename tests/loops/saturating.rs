//! Loops whose limits act, against simulations of the shipped controller.

use crate::drive::within;
use crate::plants::{hold, size, square_waves};
use surefix::prelude::*;
use surefix::{BlockCertificate, Breach};

type Speed = fix!(i16, -2, 2);
type Volts = fix!(i16, -12, 12);
type Tilt = Vector<Word<U4, U11>, U2, range!(-10, 10)>;

pid! {
    struct Governor(Speed) -> Volts { kp: 15, ki: 30, period: 0.01 }
    struct Servo(Speed) -> Volts { kp: 40, ki: 20, period: 0.01 }
}

state_space! {
    struct Balance(Tilt) -> Volts { d: [[-30, -8]], saturate: output }
}

closed_loop! {
    struct Drive(Governor) { plant: { b: [0.01], a: [0.005, 0.06, 0.1001], hold: 0.01 }, reference: [-1, 1], saturate: output }
    struct Step(Governor) { plant: { b: [0.01], a: [0.005, 0.06, 0.1001], hold: 0.01 }, reference: [1, 1], saturate: output }
    struct Position(Servo) { plant: { num: [0.2], den: [0.05, 1, 0], hold: 0.01 }, reference: [-1, 1], saturate: output }
    struct Pendulum(Balance) {
        plant: { a: [[0, 1], [10, 0]], b: [0, 1], c: [[1, 0], [0, 1]], hold: 0.01 },
        input: measurement,
        initial: [[-0.8, 0.8], [0, 0]],
        saturate: output,
    }
}

/// Runs a controller on `y'' = acceleration(y, y', u)`. Gives the peak of `y`, and the last sample at which a limit acted.
fn run(
    proof: BlockCertificate,
    start: f64,
    references: impl Iterator<Item = f64>,
    mut control: impl FnMut(f64, [f64; 2]) -> Result<Volts, Breach<Volts>>,
    acceleration: impl Fn([f64; 2], f64) -> f64,
) -> (f64, Option<usize>) {
    let (mut x, mut peak, mut last) = ([start, 0.0], 0.0f64, None);
    for (t, reference) in references.enumerate() {
        let u = control(reference, x).inspect_err(|_| last = Some(t)).unwrap_or_else(|breach| breach.output()).to_f64();
        assert!(within(proof.range(), u) && within(proof.plant_output(0).range(), x[0]), "{u} {x:?}: {proof}");
        peak = peak.max(x[0].abs());
        hold(&mut x, 0.01, |x| [x[1], acceleration(x, u)]);
    }
    (peak, last)
}

fn speed(value: f64) -> Speed {
    Speed::try_from_f64(value).unwrap()
}

fn motor(proof: BlockCertificate, references: impl Iterator<Item = f64>) -> (f64, Option<usize>) {
    let mut pid = Governor::new();
    let acceleration = |x: [f64; 2], u| (0.01 * u - 0.06 * x[1] - 0.1001 * x[0]) / 0.005;
    run(proof, 0.0, references, |r, x| pid.try_step(speed(r), speed(x[0])), acceleration)
}

/// The number in "no limit acts after the first .. samples".
fn recovery(proof: BlockCertificate) -> Option<usize> {
    proof.to_string().split_once("no limit acts after the first ")?.1.split(' ').next()?.parse().ok()
}

#[test]
fn a_stable_plant_stays_bounded_whatever_the_limits_do() {
    let (peak, last) = motor(Drive::PROOF, square_waves(500));
    assert!(last.is_some() && size(Drive::PROOF.plant_output(0).range()) < 1.25 * peak);
    assert!(Drive::PROOF.to_string().ends_with("it is not proved to settle once a limit has acted"));
}

#[test]
fn an_integrating_plant_stays_near_its_reference() {
    let mut pid = Servo::new();
    let control = |r, x: [f64; 2]| pid.try_step(speed(r), speed(x[0]));
    let (peak, last) = run(Position::PROOF, 0.0, square_waves(500), control, |x, u| (0.2 * u - x[1]) / 0.05);
    assert!(last.is_some() && size(Position::PROOF.plant_output(0).range()) < 1.4 * peak);
}

#[test]
fn a_step_leaves_its_limit_in_time() {
    let (peak, last) = motor(Step::PROOF, std::iter::repeat_n(1.0, 3000));
    assert!(last.unwrap() < recovery(Step::PROOF).unwrap() && Step::PROOF.plant_output(0).range().1 < 1.2 * peak);
}

#[test]
fn an_unstable_plant_recovers_from_each_start_in_time() {
    let lasts = (-8..=8).map(|tenths| {
        let control = |_, x| Balance::new().try_step(Tilt::try_from_f64(x).unwrap());
        run(Pendulum::PROOF, 0.1 * f64::from(tenths), std::iter::repeat_n(0.0, 600), control, |x, u| 10.0 * x[0] + u).1
    });
    let (last, proved) = (lasts.max().flatten().unwrap(), recovery(Pendulum::PROOF).unwrap());
    assert!(last < proved && proved < 2 * last, "{last}: {}", Pendulum::PROOF);
}
