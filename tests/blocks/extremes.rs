//! Sound blocks at the edges of what can be written.

use crate::model::Random;
use surefix::prelude::*;

type Unit = Fix<Word<U1, U14>, range!(-1, 1)>;
type Out = Fix<Word<U7, U8>>;

#[test]
fn a_state_that_stays_zero_gets_a_format() {
    state_space! {
        /// No input reaches the second state.
        struct Unreached(Unit) -> Out { a: [[0.5, 0.1], [0, 0.5]], b: [1, 0], c: [1, 1] }
        /// The terms of the third state cancel.
        struct Cancelled(Unit) -> Out { a: [[0.5, 0, 0], [0, 0.5, 0], [1, -1, 0.3]], b: [0.3, 0.3, 0], c: [2, 4/3, 1] }
    }
    filter! {
        struct Muted(Unit) -> Out { b: [0], a: [1, -0.5] }
    }
    let (mut unreached, mut cancelled, mut muted) = (Unreached::new(), Cancelled::new(), Muted::new());
    let (mut random, mut exact) = (Random(3), 0.0);
    for _ in 0..500 {
        let x: Unit = random.value();
        assert!((unreached.step(x).to_f64() - exact).abs() <= Unreached::PROOF.error().unwrap());
        assert!((cancelled.step(x).to_f64() - exact).abs() <= Cancelled::PROOF.error().unwrap());
        assert_eq!(muted.step(x).to_raw(), 0);
        exact = 0.5 * exact + x.to_f64();
    }
    assert!([Unreached::PROOF, Cancelled::PROOF].iter().all(|proof| proof.error().unwrap() < 1.0 / 256.0));
}

#[test]
fn a_clamped_state_takes_gains_far_apart() {
    state_space! {
        struct Both(Unit) -> Fix<Word<U4, U27>> { a: [[0.9, 0], [0, 1]], b: [1.3, 1e-6], c: [1, 1], saturate: state, limits: [-9, 9] }
    }
    let (mut block, mut state) = (Both::new(), [0.0f64; 2]);
    for _ in 0..1000 {
        assert!((block.step(Unit::MAX).to_f64() - state[0] - state[1]).abs() < 1e-7);
        state = [(0.9 * state[0] + 1.3).min(9.0), state[1] + 1e-6];
    }
}

#[test]
fn a_clamped_state_may_be_far_finer_than_the_input() {
    filter! {
        struct Fine(Out) -> Out { b: [0.3], a: [1, -1.3, 0.3], saturate: state, state: Word<U15, U48> }
    }
    state_space! {
        /// The input has no bits to spare, so the state gives up some.
        struct Full(Fix<Word<U60, U3>, range!(-1, 1)>) -> Out { a: 0.3, b: 1.3, c: 1, d: 1e-7, saturate: state, limits: [-9, 9] }
    }
    let (mut fine, mut full, one) = (Fine::new(), Full::new(), Out::new(k!(1)));
    assert_eq!([one; 3].map(|x| fine.step(x).to_raw()), [77, 177, 283]); // 0.3, 0.69, 1.107
    assert_eq!([(); 3].map(|()| full.step(Fix::MAX).to_raw()), [0, 333, 433]); // 0, 1.3, 1.69
}

#[test]
fn a_clamped_state_may_fill_64_bits() {
    type Q63 = Fix<Word<U0, U63>>;
    filter! {
        struct Sum(Q63) -> Q63 { b: [1], a: [1, -1], saturate: state, state: Word<U0, U63> }
    }
    let mut sum = Sum::new();
    let outputs = [Q63::MAX, Q63::MAX, Q63::MIN, Q63::MIN].map(|x| sum.step(x).to_raw());
    assert_eq!(outputs, [i64::MAX, i64::MAX, -1, i64::MIN]);
}

#[test]
fn a_plain_gain_has_no_rise_from_zero() {
    type Positive = Fix<Word<U3, U12>, range!(1, 2)>;
    state_space! {
        struct Triple(Positive) -> Fix<Word<U3, U12>, range!(3, 6)> { d: 3 }
    }
    assert_eq!(Triple::PROOF.range(), (3.0, 6.0));
    assert_eq!(Triple::new().step(Positive::MIN).to_f64(), 3.0);
}

#[test]
fn a_huge_rate_is_no_limit() {
    rate_limiter! {
        struct Peak(Unit) -> Unit { rise: 1e50, fall: 0.25 }
    }
    let mut peak = Peak::steady(Unit::MIN);
    assert_eq!([Unit::MAX, Unit::MIN].map(|x| peak.step(x).to_f64()), [1.0, 0.75]);
}

#[test]
fn the_least_budget_of_an_input_counts() {
    filter! {
        struct Coarse(Fix<Word<U1, U14>, range!(-1, 1, error = 1e-30)>) -> Out { b: [1] }
        struct Clean(Unit) -> Out { b: [1] }
    }
    assert_eq!(Clean::PROOF.error(), Some(0.5 / 256.0));
    assert!(Coarse::PROOF.error() > Clean::PROOF.error());
}
