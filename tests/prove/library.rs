//! Angles, vectors, raw integers, blocks and `proved!` functions in a body.

use surefix::prelude::*;

type Unit = fix!(i16, -1, 1);

fn unit(x: f64) -> Unit {
    Unit::try_from_f64(x).unwrap()
}

#[test]
fn vectors_and_matrices() {
    type State = Vector<Word<U3, U12>, U2, range!([-1, 1], [-2, 2])>;
    type Gain = Matrix<Word<U1, U14>, U2, U2, range!(-1, 1)>;

    #[prove]
    fn advance(a: &Gain, x: State, u: Unit) -> (Vector<Word<U3, U12>, U2>, fix!(i16, -20, 20), State) {
        let next = a * x + vector![0.0, 1.0] * u;
        let back = -(2.0 * x) / 4.0;
        let mixed = next.dot(x) + a.transpose().row::<U1>().at::<U0>() + back.iter().sum::<f32>();
        (next, mixed, State::from_elements([u, 2.0 * u]))
    }

    let (a, x) = (Gain::try_from_f64([1.0, 0.5, 0.25, -1.0]).unwrap(), State::try_from_f64([1.0, 2.0]).unwrap());
    let (next, mixed, state) = advance(&a, x, unit(0.5));
    assert_eq!((&next.to_f64()[..], mixed.to_f64(), &state.to_f64()[..]), (&[2.0, -1.25][..], -1.5, &[0.5, 1.0][..]));
    advance::PROOF.verify();
}

#[test]
fn an_angle_wraps() {
    #[derive(Default)]
    struct Oscillator {
        phase: Angle<i16>,
    }

    #[prove]
    impl Oscillator {
        fn step(&mut self, rate: Unit) -> (Unit, Unit, fix!(i16, -4, 4)) {
            self.phase += Angle::from_radians(rate * 3.0);
            let (sin, cos) = self.phase.sin_cos();
            (sin, cos, (-self.phase).to_radians())
        }
    }

    let mut oscillator = Oscillator::default();
    for n in 1..=10 {
        let (radians, (sin, cos, back)) = (1.5 * f64::from(n), oscillator.step(unit(0.5)));
        assert!((sin.to_f64() - radians.sin()).abs() < 1e-3 && (cos.to_f64() - radians.cos()).abs() < 1e-3);
        assert!((back.to_f64() + radians.sin().atan2(radians.cos())).abs() < 1e-3);
    }
    Oscillator::STEP_PROOF.verify();
}

#[test]
fn raw_integers() {
    #[prove]
    fn through(reading: i16, x: Unit) -> (Unit, u16) {
        (-Unit::saturating_from_raw(reading), (x.to_raw() / 4 + 4096) as u16)
    }
    assert_eq!(through(i16::MAX, Unit::MIN), (Unit::MIN, 0));
    assert_eq!(through(-8192, Unit::MAX), (unit(0.5), 8192));
}

filter! {
    struct Smooth(Unit) -> fix!(i16, -8, 8) { b: [0.2, 0.4, 0.2], a: [1.0, -0.37, 0.2] }
}

proved! {
    fn half(x: Unit) -> Unit {
        k!(0.5) * x
    }
}

#[test]
fn a_block_and_a_proved_function_count_by_their_certificates() {
    #[derive(Default)]
    struct Chain {
        smooth: Smooth,
    }

    #[prove]
    impl Chain {
        /// By their types alone, neither the argument nor the result would fit.
        fn step(&mut self, x: Unit) -> Unit {
            self.smooth.step(half(x) * 2.0) * 0.75
        }
    }

    let (mut chain, mut smooth) = (Chain::default(), Smooth::new());
    for x in [1.0, 1.0, -0.5, 0.25, -1.0].map(unit) {
        assert_eq!(chain.step(x).to_f64(), smooth.step(x).to_f64() * 0.75);
    }
}

#[test]
fn a_method_named_dot_may_be_the_users() {
    #[derive(Clone, Copy)]
    struct Point(Unit, Unit);

    #[prove]
    impl Point {
        fn dot(&self, other: Point) -> fix!(i16, -2, 2) {
            self.0 * other.0 - self.1 * other.1
        }

        fn twice(&self) -> fix!(i16, -4, 4) {
            2.0 * self.dot(*self)
        }
    }

    #[prove]
    fn with_itself(point: Point) -> fix!(i16, -2, 2) {
        point.dot(point)
    }

    let point = Point(unit(1.0), unit(0.5));
    assert_eq!((with_itself(point).to_f64(), point.twice().to_f64()), (0.75, 1.5));
}
