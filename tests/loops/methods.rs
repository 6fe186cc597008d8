//! Loops whose controller is a `#[prove]` function, against simulations of its shipped code.

use surefix::BlockCertificate;
use surefix::prelude::*;

type Speed = fix!(i16, -4, 4);
type Volts = fix!(i16, -12, 12);

#[derive(Default)]
struct Pi {
    integral: fix!(i32, -12, 12),
}

#[prove]
impl Pi {
    fn update(&mut self, reference: Speed, measurement: Speed) -> Volts {
        let error = reference - measurement;
        self.integral = (self.integral + 0.2 * error).clamp(-10.0, 10.0);
        (2.1 * error + self.integral).clamp(-12.0, 12.0)
    }

    /// Its limits are so low that they act.
    fn careful(&mut self, error: Speed) -> Volts {
        let u = 2.1 * error + self.integral;
        if u.abs() < 1.5 {
            self.integral = (self.integral + 0.2 * error).clamp(-12.0, 12.0);
        }
        u.clamp(-1.5, 1.5)
    }
}

mod laws {
    use super::*;

    #[prove]
    pub fn ahead(reference: Speed) -> Volts {
        0.7 * reference
    }

    filter! {
        #[expect(non_camel_case_types)]
        pub struct lower_case(Speed) -> Volts { b: [2] }
    }
}

closed_loop! {
    struct Plain(Pi::update) { plant: { b: [0, 0.1], a: [1, -0.9] }, input: both, reference: [-1, 1] }
    struct Gentle(Pi::careful) { plant: { b: [0, 0.1], a: [1, -0.9] }, input: error, reference: [-0.2, 0.2] }
    struct Held(Pi::careful) { plant: { b: [0, 0.1], a: [1, -0.9] }, input: error, reference: [-2, 2], saturate: output }
    struct Mixed {
        plant: { b: [0, 0.1], a: [1, -0.9] },
        control: laws::lower_case(reference - measurement) + laws::ahead(reference),
        reference: [-1, 1],
    }
}

fn speed(value: f64) -> Speed {
    Speed::try_from_f64(value).unwrap()
}

/// The loop of a controller, as a function from the reference to the plant's output. `law` is given both.
fn closed(mut law: impl FnMut(&mut Pi, f64, f64) -> f64) -> impl FnMut(f64) -> f64 {
    let (mut pi, mut y) = (Pi::default(), 0.0);
    move |reference| {
        y = 0.9 * y + 0.1 * law(&mut pi, reference, y);
        y
    }
}

fn within(bounds: surefix::Bounds, value: f64) -> bool {
    (bounds.range().0..=bounds.range().1).contains(&value)
}

#[test]
fn a_method_s_loop_comes_near_its_bounds() {
    crate::drive::drive(Plain::PROOF.plant_output(0).range(), 1.0, 200, || {
        closed(|pi, reference, y| {
            let u = pi.update(speed(reference), speed(y)).to_f64();
            assert!(within(Plain::PROOF.result(0), u) && within(Plain::PROOF.state(0), pi.integral.to_f64()));
            u
        })
    });
    let words = Plain::PROOF.to_string();
    assert!(words.starts_with("`Plain` is stable, and `update` never reaches a limit\n"), "{words}");
    assert!(words.contains("any fields of `update` start at zero") && words.contains("\n  self.integral in ["));
}

fn careful(proof: BlockCertificate) -> impl FnMut(f64) -> f64 {
    closed(move |pi, reference, y| {
        let (error, old) = (speed(reference - y), pi.integral.to_f64());
        let u = pi.careful(error).to_f64();
        assert!(within(proof.state(0), 2.1 * error.to_f64() + old) && within(proof.state(1), pi.integral.to_f64()));
        assert!(within(proof.result(0), u));
        u
    })
}

#[test]
fn conditional_integration_is_linear_inside_its_limits() {
    crate::drive::drive(Gentle::PROOF.plant_output(0).range(), 0.2, 200, || careful(Gentle::PROOF));
}

#[test]
fn past_its_limits_it_is_bounded_by_its_output() {
    let (mut step, (lo, hi)) = (careful(Held::PROOF), Held::PROOF.plant_output(0).range());
    let outputs: Vec<_> = (0..1000).map(|t| step(if t / 250 % 2 == 0 { 2.0 } else { -2.0 })).collect();
    assert!(outputs.iter().all(|y| (lo..=hi).contains(y)) && outputs[249] > 0.99 * hi && outputs[499] < 0.99 * lo);
}

#[test]
fn functions_and_blocks_work_together() {
    crate::drive::drive(Mixed::PROOF.plant_output(0).range(), 1.0, 100, || {
        let mut block = laws::lower_case::new();
        closed(move |_, reference, y| {
            block.step(speed(reference - y)).to_f64() + laws::ahead(speed(reference)).to_f64()
        })
    });
}
