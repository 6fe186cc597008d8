//! Published controllers: DSVerifier's regression tests, and an elliptic filter from FiXiF's
//! examples. Each gain is the sum of the impulse response's magnitudes, in high precision.
//! Those that are refused are `ui-tests/check/corpus_*.rs`.

use crate::model::{attack, attacked};
use surefix::prelude::*;

type Unit = Fix<Word<U1, U14>, range!(-1, 1)>;
type Out = Fix<Word<U7, U24>>;

attacked!(uav_pd: Unit => Out, 10 samples, within 0.02, gain 2.0, { b: [1.5, -0.5], a: [1.0, 0.0] });
attacked!(daes1: Unit => Out, 100 samples, within 0.02, gain 0.728571, { b: [0.15, 0.05, 0.4], a: [1.0, 0.0, 0.3] });
attacked!(daes2: Unit => Out, 100 samples, within 0.02, gain 10.666666, { b: [2.0, -4.0, 2.0], a: [1.0, 0.0, -0.25] });
attacked!(cruise_open_loop: Unit => Out, 600 samples, within 0.02, gain 82.678571,
    { b: [2.72, -4.153, 1.896], a: [1.0, -1.844, 0.8496] });
// The sections are the published fraction's roots, found in 60 digits.
attacked!(elliptic5: Fix<Word<U4, U11>, range!(-10, 10)> => Fix<Word<U5, U10>, range!(-21, 21, error = 0.015625)>,
    40000 samples, within 0.02, gain 1.999989, {
    sos: [
        [0.0001878726842913545, 0.0001878726842913545, 0.0, 1.0, -0.9957950518524626, 0.0],
        [1.0, -1.9998136510130837, 1.0, 1.0, -1.9948060700574421, 0.9948375446882284],
        [1.0, -1.9999147975135527, 1.0, 1.0, -1.998615273161413, 0.9986603539056255],
    ]
});

#[test]
#[expect(deprecated, reason = "the coefficients of `Daes1` are gross, and it is warned of")]
fn the_range_is_that_of_the_rounded_coefficients() {
    filter! {
        struct Daes1(Unit) -> Out { b: [0.15, 0.05, 0.4], a: [1.0, 0.0, 0.3], coefficients: Word<U2, U4> }
        struct Cruise(Unit) -> Out { b: [2.72, -4.153, 1.896], a: [1.0, -1.844, 0.8496], coefficients: Word<U3, U12> }
    }
    let mut filter = Daes1::new();
    let (ideal, rounded) = ([[0.15, 0.05, 0.4], [1.0, 0.0, 0.3]], [[0.125, 0.0625, 0.375], [1.0, 0.0, 0.3125]]);
    attack(Daes1::PROOF, [&[(&ideal[0], &ideal[1])], &[(&rounded[0], &rounded[1])]], 100, 0.001, |x| {
        filter.step(x).to_f64()
    });
    assert!((Daes1::PROOF.range().1 / 0.704545 - 1.0).abs() < 0.001);
    assert!((Cruise::PROOF.range().1 / 82.434783 - 1.0).abs() < 0.002);
}

type Miss = Fix<Word<U3, U16>, range!(-4, 4)>;
type Drive = Fix<Word<U5, U14>, range!(-30, 30)>;

filter! {
    struct Cruise01(Miss) -> Drive { b: [1.51, -1.3586], a: [1.0, -1.0], saturate: state }
    struct Satellite(Miss) -> Fix<Word<U6, U13>> { b: [3.2, -2.88], a: [1.0, 0.3] }
    struct UavPid(Unit) -> Fix<Word<U12, U3>> { b: [2002.0, -4000.0, 1998.0], a: [1.0, 0.0, -1.0], saturate: state }
}

closed_loop! {
    struct CruiseControl01(Cruise01) { plant: { b: [0, 0.0264], a: [1.0, -0.9998] }, input: error, reference: [-1, 1] }
    struct SatelliteB1(Satellite) {
        plant: { b: [0, 0.125, 0.125], a: [1.0, -2.0, 1.0] },
        input: error,
        reference: [-1, 1],
    }
}

#[test]
fn cruise_control_01() {
    let start = || {
        let (mut controller, mut y) = (Cruise01::new(), 0.0);
        move |reference: f64| {
            let u = controller.try_step(Miss::try_from_f64(reference - y).unwrap()).unwrap().to_f64();
            y = 0.9998 * y + 0.0264 * u;
            u
        }
    };
    crate::drive::drive(CruiseControl01::PROOF.range(), 1.0, 1500, start);
}

#[test]
fn satellite_b1() {
    let start = || {
        let (mut controller, mut y, mut last) = (Satellite::new(), [0.0; 2], 0.0);
        move |reference: f64| {
            let u = controller.step(Miss::try_from_f64(reference - y[0]).unwrap()).to_f64();
            (y, last) = ([2.0 * y[0] - y[1] + 0.125 * (u + last), y[0]], u);
            u
        }
    };
    crate::drive::drive(SatelliteB1::PROOF.range(), 1.0, 200, start);
}

#[test]
fn a_pole_on_the_circle_is_accepted_with_a_clamp() {
    let (mut pid, zero) = (UavPid::new(), Unit::default());
    let outputs = [Unit::MAX, zero, zero, zero].map(|x| pid.step(x).to_f64());
    assert_eq!(outputs, [2002.0, -4000.0, 4000.0, -4000.0]);
    assert_eq!((UavPid::PROOF.error(), UavPid::PROOF.limit_cycle()), (None, None));
}
