//! The formats that are chosen for a block decide its bits, which no release may change.

use crate::model::Random;
use surefix::prelude::*;

type Q15 = Fix<Word<U0, U15>>;
type Q12 = Fix<Word<U3, U12>>;
type Q31 = Fix<Word<U0, U31>>;
type Q28 = Fix<Word<U3, U28>>;

filter! {
    struct Biquad(Q15) -> Q12 { b: [0.2, 0.4, 0.2], a: [1.0, -0.37, 0.2] }
    struct Budgeted(Q15) -> Fix<Word<U2, U16>, range!(-2, 2, error = 0.001)> { b: [0.2, 0.4, 0.2], a: [1.0, -0.37, 0.2] }
    struct Long(Q31) -> Q28 { b: [0.2, 0.4, 0.2], a: [1.0, -0.37, 0.2] }
    struct Narrow(Q31) -> Q28 { b: [0.001, 0.002, 0.001], a: [1.0, -1.93, 0.934] }
    struct Sections(Q15) -> Q12 { sos: [[0.005, 0.01, 0.005, 1, -1.05, 0.3], [1, 2, 1, 1, -1.32, 0.63]] }
    struct Fir(Q15) -> Q12 { b: [0.1, -0.7, 1.3, 0.9, -0.2] }
    struct Clamped(Q15) -> Q12 { b: [1.51, -1.3586], a: [1, -1.3, 0.3], saturate: state }
}
state_space! {
    struct Space(Q15) -> Q12 { a: [[0.9, -0.3], [0.3, 0.9]], b: [0.1, 0], c: [1, 0.7], d: [0.3] }
}
pid! {
    struct Pid(Q15) -> Q12 { kp: 0.8, ki: 3.1, kd: 0.05, period: 0.01, filter: 0.07, setpoint_weight: 0.6 }
}
rate_limiter! {
    struct Ramp(Q15) -> Q12 { rise: 0.03, fall: 0.07 }
}
mpc! {
    struct Plan(Q15) -> Q12 { a: [1.1], b: [0.3], q: 1, r: 0.2, horizon: 4, iterations: 5 }
}

/// A hash of a long run.
fn hash<I: Into<i64>>(mut step: impl FnMut(&mut Random) -> I) -> u32 {
    let mut random = Random(11);
    (0..20000).fold(0u32, |hash, _| hash.wrapping_mul(16777619) ^ step(&mut random).into() as u32)
}

#[test]
fn outputs_keep_their_bits() {
    macro_rules! hashes {
        ($($block:ident),*) => {[$({
            let mut block = $block::new();
            hash(|random| block.step(random.value()).to_raw())
        }),*]};
    }
    assert_eq!(
        hashes![Biquad, Budgeted, Long, Narrow, Sections, Fir, Clamped, Space, Ramp, Plan],
        [
            2947054911, 3131816892, 2378118826, 483134249, 2744444299, 2153175764, 3645784199, 279359455, 2801196875,
            2226530374
        ]
    );
    let mut pid = Pid::new();
    assert_eq!(hash(|random| pid.step(random.value(), random.value()).to_raw()), 3451826989);
}
