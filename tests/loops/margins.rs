//! What a loop's report computes. The margins are those that `stability_margins` of python-control 0.10.2 gives for the
//! same loops, and the curves are those of the shipped code.

use surefix::BlockCertificate;
use surefix::prelude::*;

type Signal = fix!(i32, -4, 4);
type Volts = fix!(i32, -12, 12);
type Pair = Vector<Word<U3, U20>, U2, range!(-1, 1)>;

pid! {
    struct Oven(Signal) -> Volts { kp: 0.3, ki: 0.1, period: 1 }
    struct Tight(Signal) -> fix!(i32, -1.2, 1.2) { kp: 3, ki: 0.5, period: 1 }
}

filter! {
    struct Lead(fix!(i32, -1, 1)) -> Volts { b: [4, -3], a: [1, -0.25] }
}

state_space! {
    struct Gains(Pair) -> Vector<Word<U3, U20>, U2> { d: [[-3, -1], [1, -2]] }
}

rate_limiter! {
    struct Ramp(fix!(i32, -1.2, 1.2)) -> fix!(i32, -1.2, 1.2) { rise: 0.1, fall: 0.1, period: 1 }
}

#[prove]
fn switched(error: Signal) -> fix!(i16, -2, 2) {
    if error.abs() < 0.3 { 2.0 * error } else { error.clamp(-1.0, 1.0) }
}

block! {
    struct Lag(last: Signal, error: Signal) -> Signal {
        (k!(0.5) * error, last)
    }
}

closed_loop! {
    struct Baking(Oven) { plant: { num: [0.8..1.2], den: [4..5, 1], hold: 1, delay: 2 }, reference: [-1, 1] }
    struct Balance(Lead) { plant: { num: [0.1, 0.05], den: [1, -2, 0.99] }, input: error, disturbance: [-0.01, 0.02] }
    struct Coupled(Gains) {
        plant: { a: [[0.9, 0.1], [0, 0.8]], b: [[0.1, 0.05], [0.02, 0.2]], c: [[1, 0], [0, 1]] },
        input: measurement,
        initial: [0.5, -0.5],
    }
    struct Limited {
        plant: { b: [0, 0.1], a: [1, -0.9] },
        control: Ramp(Tight(reference, measurement)),
        reference: [-1, 0.5],
        saturate: output,
    }
    struct Switching(switched) { plant: { b: [0, 0.1], a: [1, -0.9] }, input: error, reference: [0, 1], saturate: output }
    struct Late(Lag) { plant: { b: [0, 0.1], a: [1, -0.9] }, input: error, reference: [0, 1] }
}

fn margins(proof: BlockCertificate) -> Vec<String> {
    let text = proof.explain().to_string();
    text.split_once("and not proved:\n").unwrap().1.lines().map(|line| line.trim().into()).collect()
}

#[test]
fn the_worst_corner_of_a_plant_with_dead_time_is_named() {
    assert_eq!(
        margins(Baking::PROOF),
        [
            "upper gain margin 5.614 (14.99 dB) at 0.6084 rad/s, the worst found, with `num` = 1.2, `den[0]` = 4",
            "phase margin 65.96 degrees at 0.1124 rad/s, the worst found, with `num` = 1.2, `den[0]` = 5",
        ]
    );
}

#[test]
fn an_unstable_plant_has_a_lower_gain_margin() {
    assert_eq!(
        margins(Balance::PROOF),
        [
            "upper gain margin 3.224 (10.17 dB) at 0.2317 cycles per sample",
            "lower gain margin 0.05 (-26.02 dB) at 0 cycles per sample",
            "phase margin 26.01 degrees at 0.1054 cycles per sample",
        ]
    );
    assert!(Balance::PROOF.explain().to_html().contains("The disturbance steps to 0.02, and no limit acts."));
}

#[test]
fn each_input_is_opened_in_turn() {
    assert_eq!(
        margins(Coupled::PROOF),
        [
            "input 0, with the other loops closed: upper gain margin 6.219 (15.87 dB) at 0.5 cycles per sample",
            "input 0, with the other loops closed: phase margin 87.56 degrees at 0.05387 cycles per sample",
            "input 1, with the other loops closed: upper gain margin 5.113 (14.17 dB) at 0.5 cycles per sample",
            "input 1, with the other loops closed: phase margin 118 degrees at 0.05037 cycles per sample",
        ]
    );
}

#[test]
fn a_weak_loop_has_no_phase_margin() {
    assert_eq!(margins(Late::PROOF)[1], "no phase margin: the loop's gain does not cross 1");
}

/// The values of each curve, if its panel is scaled to these bounds with a tenth to spare at each end.
fn curves(page: &str, bounds: [(f64, f64); 2]) -> Vec<Vec<f64>> {
    let lists = page.split("points=\"").skip(1).map(|rest| rest.split('"').next().unwrap());
    let value = |point: &str, (lo, hi): (f64, f64)| {
        hi + (hi - lo) * (0.1 - 1.2 * (point.split_once(',').unwrap().1.parse::<f64>().unwrap() - 24.0) / 220.0)
    };
    lists.zip(bounds).map(|(list, ends)| list.split_whitespace().map(|point| value(point, ends)).collect()).collect()
}

#[test]
fn the_step_response_is_that_of_the_shipped_code_with_its_limits() {
    let (page, proof) = (Limited::PROOF.explain().to_html(), Limited::PROOF);
    assert!(page.contains("The reference steps to -1, and limits act.") && page.contains("proved at most 1.2<"));
    let curves = curves(&page, [proof.plant_output(0).range(), proof.range()]);
    let (mut pi, mut ramp, mut y) = (Tight::new(), Ramp::new(), 0.0);
    assert!(curves[0].len() > 20);
    for (output, input) in curves[0].iter().zip(&curves[1]) {
        let u = ramp.step(pi.step(Signal::new(k!(-1)), Signal::try_from_f64(y).unwrap())).to_f64();
        assert!((output - y).abs() < 1e-3 && (input - u).abs() < 1e-3, "{output} {y}, {input} {u}");
        y = 0.9 * y + 0.1 * u;
    }
}

#[test]
fn a_controller_that_branches_is_shown_inside_its_limits() {
    let (page, proof) = (Switching::PROOF.explain().to_html(), Switching::PROOF);
    assert!(page.contains("The reference steps to 0.25. A larger step reaches a limit"));
    let first = curves(&page, [proof.plant_output(0).range(), proof.range()])[1][0];
    assert!((first - switched(Signal::new(k!(0.25))).to_f64()).abs() < 1e-3);
}
