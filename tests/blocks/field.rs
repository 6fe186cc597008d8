//! Faults that other libraries' users have reported, each tried on every block that could have it.

use surefix::prelude::*;

type Q15 = Fix<Word<U0, U15>>;
type Q31 = Fix<Word<U0, U31>>;

fn q15(raw: i16) -> Q15 {
    Q15::try_from_raw(raw).unwrap()
}

fn settled<T>(mut step: impl FnMut() -> T) -> T {
    (0..5000).map(|_| step()).last().unwrap()
}

/// CMSIS_5 #222: rounding in a recurrence that integrates makes the output drift.
#[test]
fn a_pulsing_input_leaves_no_drift() {
    pid! { struct Pid(Q15) -> Q15 { kp: 0.5 } }
    filter! { struct Velocity(Q15) -> Q15 { b: [0.5, -0.5], a: [1, -1], saturate: state } }
    integrator! { struct Sum(Q15) -> Q15 { gain: 0.3 } }
    state_space! { struct Space(Q15) -> Q15 { a: [1], b: [0.3], c: [1], saturate: state, limits: [-1, 1] } }
    let (mut pid, mut velocity, mut sum, mut space) = (Pid::new(), Velocity::new(), Sum::new(), Space::new());
    for _ in 0..10000 {
        _ = (pid.step(q15(1), q15(0)), velocity.step(q15(1)), sum.step(q15(1)), space.step(q15(1)));
        assert_eq!((pid.step(q15(0), q15(0)).to_raw(), velocity.step(q15(0)).to_raw()), (0, 0));
        _ = space.step(q15(-1));
        assert_eq!((sum.step(q15(-1)).to_raw(), space.step(q15(0)).to_raw()), (0, 0));
    }
}

/// CMSIS-DSP #327: an integral wraps.
#[test]
fn an_integral_stays_at_its_limit() {
    pid! { struct Pid(Q31) -> Q31 { ki: 0.5 } }
    filter! { struct Filter(Q31) -> Q31 { b: [0.5], a: [1, -1], saturate: state } }
    integrator! { struct Sum(Q31) -> Q31 { gain: 0.5 } }
    state_space! { struct Space(Q31) -> Q31 { a: [1], b: [0.5], c: [1], d: [0.5], saturate: state, limits: [-1, 1] } }
    let (mut pid, mut filter, mut sum, mut space) = (Pid::new(), Filter::new(), Sum::new(), Space::new());
    let x = Q31::new(k!(0.125));
    for t in 1..200 {
        let expected = if t < 16 { t << 27 } else { i32::MAX };
        let outputs = [pid.step(x, Q31::default()), filter.step(x), sum.step(x), space.step(x)];
        assert_eq!(outputs.map(Fix::to_raw), [expected; 4]);
    }
}

/// CMSIS-DSP 1.10: a gain that is derived from the user's saturates.
#[test]
fn a_derived_gain_is_not_clipped() {
    pid! { struct Pid(Q15) -> Q15 { kp: 0.5, kd: 0.5 } }
    pid! { struct Narrow(Q15) -> Q15 { kp: 0.5, kd: 0.5, coefficients: Word<U0, U15> } }
    filter! { struct Filter(Q15) -> Q15 { b: [1, -1.5, 0.5], a: [1, -1], saturate: state } }
    let (mut pid, mut narrow, mut filter, x) = (Pid::new(), Narrow::new(), Filter::new(), q15(1000));
    for expected in [1000, 500, 500] {
        assert_eq!([pid.step(x, q15(0)), narrow.step(x, q15(0)), filter.step(x)].map(Fix::to_raw), [expected; 3]);
    }
}

/// CMSIS-DSP #127 and CMSIS_5 #477: a narrow filter needs scaling by hand, and loses a small input.
#[test]
fn a_narrow_filter_settles_at_its_input() {
    type Half = Fix<Word<U0, U15>, range!(-0.5, 0.5)>;
    filter! {
        struct Ratios(Half) -> Q15 { b: [16/16384, 31/16384, 16/16384], a: [1, -31708/16384, 15387/16384] }
        struct Integers(Q15) -> Q15 { b: [16, 31, 16], a: [16384, -31708, 15387], saturate: output }
        struct Clamped(Q15) -> Q15 { b: [16, 31, 16], a: [16384, -31708, 15387], saturate: state }
    }
    state_space! {
        struct Space(Half) -> Q15 { a: [[31708/16384, -15387/16384], [1, 0]], b: [63/16384, 0], c: [1, 0] }
    }
    for raw in [8192, 200, 1, -1] {
        let (mut ratios, mut integers, mut clamped, mut space) =
            (Ratios::new(), Integers::new(), Clamped::new(), Space::new());
        let (x, half) = (q15(raw), Half::try_from_raw(raw).unwrap());
        let outputs = settled(|| [ratios.step(half), integers.step(x), clamped.step(x), space.step(half)]);
        assert_eq!(outputs.map(Fix::to_raw), [raw; 4]);
    }
}

/// sof #3678: a value between the sections overflows, though the output would fit.
#[test]
fn an_inner_value_may_pass_the_output_range() {
    filter! {
        struct Filter(Q31) -> Q31 {
            sos: [[1, -0.36471, 0.02292, 1, -0.68118, 0.10053], [0.63711, 0, 0, 1, 0, 0]],
            saturate: output,
        }
    }
    let mut filter = Filter::new();
    let last = settled(|| filter.try_step(Q31::new(k!(0.75))).unwrap());
    assert!((last.to_f64() - 0.75).abs() < 1e-5 && Filter::PROOF.state(0).range().1 > 1.091);
}

/// libltc #54: a smoother stalls short of its target.
#[test]
fn a_smoother_reaches_its_target() {
    type Byte = Fix<Word<U8, U0>, range!(0, 255)>;
    filter! { struct Smooth(Byte) -> Byte { b: [0.25], a: [1, -0.75] } }
    state_space! { struct Space(Byte) -> Byte { a: [0.75], b: [0.25], c: [1] } }
    rate_limiter! { struct Slow(Byte) -> Byte { rise: 0.1 } }
    let (from, to) = (Byte::new(k!(128)), Byte::new(k!(218)));
    for (from, to) in [(from, to), (to, from)] {
        let (mut smooth, mut space, mut slow) = (Smooth::steady(from), Space::steady(from), Slow::steady(from));
        assert_eq!(settled(|| [smooth.step(to), space.step(to), slow.step(to)]), [to; 3]);
    }
}
