//! `verify` follows each kind of operation and of control flow.

use crate::{Stick, complete};
use surefix::prelude::*;

type Coarse = fix!(i8, -1, 1);

#[prove]
fn dead_band(x: Stick) -> Stick {
    if x > 0.1 {
        (x - 0.1) / 0.9
    } else if x < -0.1 {
        (x + 0.1) / 0.9
    } else {
        0.0
    }
}

#[prove]
fn ratio(n: Coarse, d: Coarse) -> Option<fix!(i16, -10, 10)> {
    if d.abs() > 0.1 { Some(n / d) } else { None }
}

#[prove]
fn flips(x: Coarse) -> Coarse {
    if x / 3.0 * 3.0 > 0.5 { 1.0 } else { -1.0 }
}

#[prove]
fn first_over(samples: &[Stick; 4], limit: Stick) -> Option<(usize, Stick)> {
    let mut sum = 0.0;
    for (i, x) in samples.iter().enumerate() {
        if *x < 0.0 {
            continue;
        }
        sum += x / 4.0;
        if sum > limit {
            return Some((i, sum));
        }
    }
    None
}

#[prove]
fn integers(a: i16, b: i8, count: u8) -> (i32, i32, i32, u8, i16, i64, bool) {
    let (a32, b32, count) = (a as i32, b as i32, count % 8);
    let divided = if b32 != 0 { a32 / b32 + a32 % b32 + a32.rem_euclid(b32) } else { 0 };
    let bits = (a32 & b32) + (a32 | 5) + (a32 ^ b32);
    (divided, bits, a32 >> count, a32.abs().isqrt() as u8, a.wrapping_mul(77), (a as i64) << count, a32 == b32)
}

#[prove]
fn jumps(x: Stick, y: fix!(i16, 0.5, 2)) -> (fix!(i16, -8, 8), i8, fix!(i16, -2, 2), fix!(i16, 0, 2)) {
    ((x * 7.3).floor(), (x * 99.9) as i8, (x * 5.1) % y, (x * 5.1).rem_euclid(y))
}

#[prove]
fn curves(x: Stick, y: Stick) -> (Stick, fix!(i16, 0, 3), fix!(i16, -4, 4), fix!(i16, 0, 2), fix!(i16, -1, 2)) {
    ((x * 2.0).sin(), x.exp(), y.atan2(x), x.hypot(y), (x + 2.0).ln())
}

#[prove]
fn calls(x: Stick, y: Stick) -> (Stick, fix!(i16, 0, 3)) {
    (dead_band(x * y) * 0.5, curves(x * 0.7, y).1)
}

#[prove]
fn turns(a: Angle<i16>, b: Angle<i16>, x: Stick) -> (Angle<i16>, Stick, fix!(i16, -4, 4)) {
    (a + b + Angle::<i16>::from_radians(x * 9.0), (a - b).sin(), a.to_radians())
}

type Pair = Vector<Word<U1, U14>, U2, range!(-1, 1)>;

#[prove]
fn halves(v: Pair, w: Pair) -> (Pair, fix!(i16, -2, 2)) {
    ((v + w) * 0.3, v.dot(w))
}

#[prove]
fn doubled(x: Option<Stick>, on: bool) -> Option<fix!(i16, -2, 2)> {
    if on { x.map(|x| x * 1.9) } else { None }
}

const TABLE: [f64; 4] = [0.1, -0.7, 0.3, 0.9];

#[prove]
fn indexed(i: u8, history: &mut [Stick; 4], x: Stick) -> Stick {
    let at = (i % 4) as usize;
    history[at] = x * TABLE[at];
    history[(i / 4 % 4) as usize]
}

#[prove]
fn budgeted(x: fix!(i16, -1, 1, error = 0.001)) -> fix!(i16, -1, 1, error = 0.0005) {
    x * 0.3
}

#[test]
fn branches_are_followed() {
    let report = complete(dead_band::PROOF);
    assert_eq!(report.range(), (-1.0, 1.0));
    assert!(Some(0.0) < report.worst_error() && report.worst_error() <= dead_band::PROOF.error());
}

#[test]
fn few_inputs_are_all_tried() {
    let report = ratio::PROOF.try_verify(20_000, 0).unwrap();
    assert!(report.is_exhaustive() && report.is_complete());
    assert_eq!(report.input_count(), 129 * 129);
    // 1 / (7 / 64), to the nearest 2^-11.
    assert_eq!(report.range().1, (64.0f64 / 7.0 * 2048.0).round() / 2048.0);
}

#[test]
fn the_exact_run_may_take_another_path() {
    let report = flips::PROOF.verify();
    assert!(report.is_exhaustive() && report.is_complete());
    let jumped = (-64..=64).any(|raw| (flips(Coarse::try_from_raw(raw).unwrap()).to_f64() > 0.0) != (raw > 32));
    assert_eq!(report.worst_error(), Some(if jumped { 2.0 } else { 0.0 }));
}

#[test]
fn loops_with_early_exits_are_followed() {
    assert_eq!(complete(first_over::PROOF).range(), (0.0, 3.0));
}

#[test]
fn integers_are_exact() {
    assert_eq!(complete(integers::PROOF).worst_error(), Some(0.0));
}

#[test]
fn each_other_operation_has_its_meaning() {
    for proof in
        [jumps::PROOF, curves::PROOF, calls::PROOF, turns::PROOF, halves::PROOF, doubled::PROOF, indexed::PROOF]
    {
        assert!(complete(proof).worst_error() > Some(0.0), "{proof}");
    }
}

#[test]
fn an_input_with_a_budget_is_off_by_as_much() {
    let worst = complete(budgeted::PROOF).worst_error().unwrap();
    assert!(0.0003 < worst && worst <= 0.0005, "{worst}");
}

#[test]
fn it_is_no_algorithm_to_study() {
    assert!(dead_band::PROOF.algorithm().unwrap_err().to_string().starts_with("`dead_band` is a `#[prove]` function"));
}
