//! The current loop of a permanent-magnet motor: `cargo run --example motor`.
//!
//! Clarke's and Park's transforms turn two phase currents into the rotor's frame, a PI controller
//! acts on each axis, and the inverse transforms give three duty cycles. Those are proved to lie
//! between 0 and 1, so nothing clamps them.

use std::f64::consts::TAU;
use surefix::RangeError;
use surefix::prelude::*;

type Amps = Word<U6, U9>;
type Phase = Fix<Amps, range!(-20, 20)>;
/// With both phases at 20 A the third carries 40 A, and so may an axis.
type Axis = Fix<Amps, range!(-41, 41)>;
/// The same, proved to be within 10 mA of the exact transform.
type Measured = Fix<Amps, range!(-41, 41, error = 0.01)>;
type Volts = Fix<Word<U4, U11>, range!(-8, 8)>;
type Duty = Fix<Word<U1, U14>, range!(0, 1)>;
type Unit = Word<U1, U14>;

proved! {
    /// The direct and quadrature currents.
    fn clarke_park(a: Phase, b: Phase, rotor: Angle<i16>) -> (Measured, Measured) {
        let (sin, cos) = (rotor.sin::<Unit>().wide(), rotor.cos::<Unit>().wide());
        let (alpha, beta) = (a, k!(0.5773502692, Word<U0, U15>) * (a + b + b)); // 1/√3
        (alpha * cos + beta * sin, beta * cos - alpha * sin)
    }

    /// The duty cycles of the three half bridges, on a 48 V bus.
    fn modulate(d: Volts, q: Volts, rotor: Angle<i16>) -> (Duty, Duty, Duty) {
        let (sin, cos) = (rotor.sin::<Unit>().wide(), rotor.cos::<Unit>().wide());
        let alpha = ((d * cos - q * sin) * k!(1 / 48, Word<U0, U20>)).narrow::<Fix<Unit>>();
        let beta = ((d * sin + q * cos) * k!(1 / 48, Word<U0, U20>)).narrow::<Fix<Unit>>();
        let (middle, offset) = (k!(0.5) - alpha.shr::<U1>(), k!(0.8660254038) * beta); // √3/2
        (k!(0.5) + alpha, middle + offset, middle - offset)
    }
}

pid! {
    /// kp = L ω and ki = R ω, for a bandwidth ω of 3000 rad/s at 20 kHz.
    struct Current(Axis) -> Volts { kp: 3, ki: 1500, period: 5e-5 }
}

/// What runs in the PWM interrupt.
fn interrupt([on_d, on_q]: &mut [Current; 2], torque: Axis, a: Phase, b: Phase, rotor: Angle<i16>) -> [Duty; 3] {
    let (d, q) = clarke_park(a, b, rotor);
    modulate(on_d.step(Axis::default(), d.narrow()), on_q.step(torque, q.narrow()), rotor).into()
}

// The rest is the simulated motor: 0.5 Ω, 1 mH and 10 mWb, turning at 400 electrical rad/s.

const PERIOD: f64 = 5e-5;
const SPEED: f64 = 400.0;

fn main() -> Result<(), RangeError> {
    println!("{}\n\n  ms  direct  quadrature", clarke_park::PROOF);

    let (mut controllers, mut currents) = ([Current::new(), Current::new()], [0.0f64; 3]);
    for sample in 0..=600 {
        let angle = SPEED * PERIOD * f64::from(sample);
        let rotor = Angle::from_raw((angle / TAU * 65536.0).round() as i64 as i16);
        let (a, b) = (Phase::try_from_f64(currents[0])?, Phase::try_from_f64(currents[1])?);
        let volts = interrupt(&mut controllers, Axis::new(k!(5)), a, b, rotor).map(|duty| 48.0 * duty.to_f64());

        let of_phase = |i: usize| angle - TAU / 3.0 * i as f64;
        let d: f64 = (0..3).map(|i| 2.0 / 3.0 * currents[i] * of_phase(i).cos()).sum();
        let q: f64 = (0..3).map(|i| -2.0 / 3.0 * currents[i] * of_phase(i).sin()).sum();
        if sample % 40 == 0 {
            println!("{:4} {d:7.3} {q:11.3}", sample / 20);
        }
        assert!(q < 5.25, "the current should overshoot by under 5%, but it is {q} A");
        assert!(sample < 300 || d.hypot(q - 5.0) < 0.02, "it should settle in 15 ms, but it is ({d}, {q}) A");

        let star = volts.iter().sum::<f64>() / 3.0;
        for (i, current) in currents.iter_mut().enumerate() {
            let induced = -0.01 * SPEED * of_phase(i).sin();
            *current += PERIOD * (volts[i] - star - 0.5 * *current - induced) / 1e-3;
        }
    }
    Ok(())
}

#[test]
fn the_current_settles() -> Result<(), RangeError> {
    main()
}
