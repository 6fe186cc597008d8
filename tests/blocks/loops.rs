//! Closed loops, against simulations of the shipped controller.

#[path = "../../examples/controller/law.rs"]
mod paper;

use crate::drive::{drive, within};
use crate::model::Random;
use surefix::prelude::*;

/// The paper's plant with its input's gain scaled, by small Euler steps; the peaks and the breaches.
fn run_the_paper(gain: f64) -> ([f64; 4], u32) {
    let (mut controller, mut x, mut peaks, mut breaches) = (paper::Controller::new(), [0.0, 1.0], [0.0f64; 4], 0);
    for _ in 0..100_000 {
        let miss = paper::Miss::try_from_f64((-0.5f64 * (x[0] + x[1])).clamp(-1.0, 1.0)).unwrap();
        let u = controller.try_step(miss).inspect_err(|_| breaches += 1).unwrap_or_else(|breach| breach.output());
        for _ in 0..4 {
            x = [x[0] + 2.5e-5 * (x[0] + x[1] + 2.0 * gain * u.to_f64()), x[1] + 2.5e-5 * x[0]];
        }
        let (z, proof) = (controller.state().to_f64(), paper::Loop::PROOF);
        assert!(
            gain != 1.0 || (0..4).all(|i| within(proof.state(i).range(), z[i])) && within(proof.range(), u.to_f64())
        );
        assert!((0..4).all(|i| within(paper::Controller::PROOF.state(i).range(), z[i])));
        peaks = [0, 1, 2, 3].map(|i| peaks[i].max(z[i].abs()));
    }
    (peaks, breaches)
}

#[test]
fn the_paper_s_loop_is_bounded_near_its_peaks() {
    let (peaks, breaches) = run_the_paper(1.0);
    for (i, peak) in peaks.into_iter().enumerate() {
        let (lo, hi) = paper::Loop::PROOF.state(i).range();
        assert!(hi.max(-lo) < 1.5 * peak, "{peak}: {}", paper::Loop::PROOF);
    }
    assert_eq!((breaches, paper::Loop::PROOF.integer_bits()), (0, Some(12)));
}

#[test]
fn another_plant_gives_a_breach_and_no_wrap() {
    assert!(run_the_paper(-1.0).1 > 1000);
}

type Speed = Fix<Word<U3, U20>, range!(-4, 4)>;
type Volts = Fix<Word<U6, U17>, range!(-40, 40)>;

pid! {
    struct Governor(Speed) -> Volts { kp: 2, ki: 4, kd: 0.05, filter: 0.03, period: 0.01, setpoint_weight: 0.7, derivative_weight: 0 }
    struct Proportional(Speed) -> Volts { kp: 2 }
}

integrator! {
    struct Slow(Speed) -> Volts { gain: 0.01 }
}

closed_loop! {
    struct Reference(Governor) { plant: { b: [1], a: [0.5, 1], hold: 0.01 }, reference: [-1, 1] }
    struct Disturbance(Governor) { plant: { a: [-2], b: [2], c: [1], hold: 0.01 }, disturbance: [-2, 2] }
    struct Noise(Governor) { plant: { b: [0, 0.019801326693], a: [1, -0.980198673307] }, noise: [-0.5, 0.5] }
    struct Step(Governor) { plant: { b: [1], a: [0.5, 1], hold: 0.01 }, reference: [1, 1] }
    struct NoIntegral(Proportional) { plant: { b: [1], a: [0.5, 1], hold: 0.01 }, reference: [-1, 1] }
    struct OnlyIntegral(Slow) { plant: { b: [1], a: [0.5, 1], hold: 0.01 }, input: error, reference: [-1, 1] }
}

/// The plant 1 / (0.5 s + 1). The step takes the reference, the disturbance and the noise, and
/// gives the controller's output and the plant's.
fn motor(mut control: impl FnMut(f64, f64) -> Volts) -> impl FnMut([f64; 3]) -> [f64; 2] {
    let (mut y, pole) = (0.0, (-0.02f64).exp());
    move |[reference, disturbance, noise]| {
        let (u, now) = (control(reference, y + noise).to_f64(), y);
        y = pole * y + (1.0 - pole) * (u + disturbance);
        [u, now]
    }
}

fn speed(value: f64) -> Speed {
    Speed::try_from_f64(value).unwrap()
}

fn governed() -> impl FnMut([f64; 3]) -> [f64; 2] {
    let mut pid = Governor::new();
    motor(move |r, y| pid.try_step(speed(r), speed(y)).unwrap())
}

#[test]
fn each_source_drives_a_pid_loop_to_its_bounds() {
    for (source, (proof, size)) in
        [(Reference::PROOF, 1.0), (Disturbance::PROOF, 2.0), (Noise::PROOF, 0.5)].into_iter().enumerate()
    {
        for (signal, range) in [proof.range(), proof.plant_output(0).range()].into_iter().enumerate() {
            drive(range, size, 1200, || {
                let mut step = governed();
                move |x| step([0, 1, 2].map(|i| if i == source { x } else { 0.0 }))[signal]
            });
        }
    }
}

#[test]
fn a_constant_reference_is_bounded_by_the_step_response() {
    let mut step = governed();
    let peak = (0..2000).map(|_| step([1.0, 0.0, 0.0])[0]).fold(0.0, f64::max);
    assert!((peak..1.01 * peak).contains(&Step::PROOF.range().1), "{peak}: {}", Step::PROOF);
}

#[test]
fn a_missing_term_is_no_pole() {
    drive(NoIntegral::PROOF.range(), 1.0, 300, || {
        let mut pid = Proportional::new();
        let mut step = motor(move |r, y| pid.step(speed(r), speed(y)));
        move |r| step([r, 0.0, 0.0])[0]
    });
    drive(OnlyIntegral::PROOF.range(), 1.0, 2000, || {
        let mut sum = Slow::new();
        let mut step = motor(move |r, y| sum.step(speed(r - y)));
        move |r| step([r, 0.0, 0.0])[0]
    });
}

type W = Word<U5, U18>;
type Pair = Vector<W, U2, range!(-4, 4)>;

block! {
    /// State feedback with an integral of the position, and an offset.
    struct Servo(sum: Fix<W, range!(-3, 3)>, x: Pair) -> Fix<W, range!(-9, 9)> {
        let next = sum + x.at::<U0>() / k!(20);
        (next.saturate::<Fix<W, range!(-3, 3)>>(), (k!(0.5) - k!([3, 2]).dot(x) - sum.shl::<U1>()).saturate::<Fix<W, range!(-9, 9)>>())
    }
}

closed_loop! {
    struct Boxed(Servo) {
        plant: { a: [[0, 1], [0, 0]], b: [0, 1], c: [[1, 0], [0, 1]], hold: 0.1 },
        input: measurement,
        initial: [[-1, 0.5], [0, 0.25]],
        noise: [[-0.001, 0.001], [-0.01, 0.01]],
    }
}

#[test]
fn every_start_in_the_box_stays_in_bounds() {
    let (mut random, mut peak) = (Random(3), 0.0f64);
    for run in 0..40 {
        let corner =
            |bit: u32| if run < 4 { f64::from(run >> bit & 1) } else { f64::from(run * (7 + bit) % 11) / 10.0 };
        let (mut servo, mut x) = (Servo::new(), [-1.0 + 1.5 * corner(0), 0.25 * corner(1)]);
        for _ in 0..400 {
            let seen = [x[0] + 0.002 * (random.unit() - 0.5), x[1] + 0.02 * (random.unit() - 0.5)];
            let u = servo.try_step(Pair::try_from_f64(seen).unwrap()).unwrap().to_f64();
            assert!(
                (0..2).all(|i| within(Boxed::PROOF.plant_state(i).range(), x[i])
                    && within(Boxed::PROOF.input(i).range(), seen[i]))
            );
            assert!(within(Boxed::PROOF.range(), u) && within(Boxed::PROOF.state(0).range(), servo.state().to_f64()));
            (x, peak) = ([x[0] + 0.1 * x[1] + 0.005 * u, x[1] + 0.1 * u], peak.max(u));
        }
    }
    assert!(Boxed::PROOF.range().1 < 1.3 * peak, "{peak}: {}", Boxed::PROOF);
}

#[test]
fn the_certificate_lists_its_assumptions() {
    let text = Boxed::PROOF.to_string();
    for part in [
        "sampled every 0.1",
        "anywhere in [[-1, 0.5], [0, 0.25]]",
        "noise stays in [[-0.001",
        "the reference stays zero",
    ] {
        assert!(text.contains(part), "{text}");
    }
}
