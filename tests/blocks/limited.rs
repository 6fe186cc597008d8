//! The PID controller, the integrator and the rate limiter.

use crate::model::Random;
use surefix::prelude::*;

type X = Fix<Word<U3, U12>, range!(-5, 7)>;
type Y = Fix<Word<U4, U11>, range!(-3, 10)>;
type Gain = Fix<Word<U3, U12>, range!(-1, 4)>;

/// The documented recurrence, in floats.
#[derive(Default)]
struct Model {
    gains: [f64; 3],
    period: f64,
    filter: f64,
    weights: [f64; 2],
    limits: (f64, f64),
    integral: f64,
    derivative: f64,
    previous: f64,
}

impl Model {
    fn step(&mut self, r: f64, y: f64) -> f64 {
        let ([kp, ki, kd], (lo, hi), e) = (self.gains, self.limits, self.weights[1] * r - y);
        self.derivative = (self.filter * self.derivative + kd * (e - self.previous)) / (self.filter + self.period);
        let rest = kp * (self.weights[0] * r - y) + self.derivative;
        let wanted = self.integral + ki * self.period * (r - y);
        self.integral = wanted.min(self.integral.max(hi - rest)).max(self.integral.min(lo - rest));
        self.previous = e;
        (rest + self.integral).clamp(lo, hi)
    }
}

macro_rules! follows_the_model {
    ($($test:ident: $input:ty => $output:ty, $kp:literal $ki:literal $kd:literal $period:literal $filter:literal $b:literal $c:literal;)*) => {$(
        #[test]
        fn $test() {
            pid! {
                struct Pid($input) -> $output {
                    kp: $kp, ki: $ki, kd: $kd, period: $period, filter: $filter, setpoint_weight: $b, derivative_weight: $c,
                }
            }
            let limits = (<$output>::MIN.to_f64(), <$output>::MAX.to_f64());
            let mut model = Model { gains: [$kp, $ki, $kd], period: $period, filter: $filter, weights: [$b, $c], limits, ..Model::default() };
            let (mut pid, mut random, mut inside) = (Pid::new(), Random(5), 0);
            let (mut r, mut y): ($input, $input) = (random.value(), random.value());
            for t in 0..20000 {
                // Jumps in every step, then ever rarer ones.
                if random.unit() < 1.0 / f64::from(1 + t / 1000) {
                    (r, y) = (random.value(), random.value());
                }
                let (u, expected) = (pid.try_step(r, y), model.step(r.to_f64(), y.to_f64()));
                inside += u32::from(u.is_ok());
                let u = u.unwrap_or_else(|breach| breach.output()).to_f64();
                assert!((u - expected).abs() < 4e-4 * (limits.1 - limits.0), "{u} for {expected} at {t}");
                let (lo, hi) = Pid::PROOF.state(0).range();
                assert!(lo - 0.01 <= model.integral && model.integral <= hi + 0.01);
            }
            assert!((500..19900).contains(&inside), "{inside}");
        }
    )*};
}

follows_the_model! {
    a_pi_controller: X => Y, 0.75 0.125 0.0 1.0 0.0 1.0 1.0;
    a_pid_controller: X => Y, 0.8 3.1 0.02 0.01 0.0 1.0 1.0;
    a_filtered_derivative_and_weights: X => Y, 0.8 3.1 0.05 0.01 0.07 0.6 0.0;
    reverse_action: X => Y, -0.8 -3.1 -0.05 0.01 0.03 1.0 0.3;
    limits_without_zero: X => Fix<Word<U5, U10, Floor>, range!(4, 20)>, 1.0 0.1 0.3 1.0 2.0 1.0 1.0;
    at_32_bits: Fix<Word<U0, U31>> => Fix<Word<U0, U31>>, 0.7 0.013 0.4 1.0 5.0 0.9 0.5;
    large_gains: Fix<Word<U0, U7>> => Fix<Word<U23, U0>>, 4e6 1e6 2e6 1.0 0.0 2.0 1.0;
}

pid! {
    struct Fixed(X) -> Y { kp: 1, ki: 0.125, kd: 0.5, filter: 3 }
    struct Tuned(X) -> Y { kp: Gain = 1, ki: Gain = 0.125, kd: Gain = 0.5, filter: 3 }
}

#[test]
fn the_output_leaves_a_limit_as_soon_as_the_error_turns() {
    let (mut pid, zero) = (Fixed::new(), X::default());
    assert_eq!((0..10000).map(|_| pid.step(X::MAX, zero)).last(), Some(Y::MAX));
    assert!(pid.try_step(zero, X::new(k!(0.01))).unwrap().to_f64() < 3.0);
}

#[test]
fn tuned_gains_start_as_written_and_survive_a_reset() {
    let (mut fixed, mut tuned, mut random) = (Fixed::new(), Tuned::new(), Random(2));
    for _ in 0..2000 {
        let (r, y) = (random.value(), random.value());
        assert!((fixed.step(r, y).to_f64() - tuned.step(r, y).to_f64()).abs() < 0.001);
    }
    tuned.set_kp(Gain::new(k!(2)));
    tuned.set_kd(Gain::default());
    tuned.reset();
    assert_eq!(tuned.step(X::new(k!(1)), X::default()).to_f64(), 2.125);
}

#[test]
fn changes_are_bumpless() {
    let (mut pid, r, y) = (Tuned::new(), X::new(k!(1)), X::new(k!(0.5)));
    pid.set_ki(Gain::default());
    pid.track(r, y, Y::new(k!(6.5)));
    for gain in [Gain::MAX, Gain::MIN, Gain::new(k!(0.3))] {
        assert_eq!(pid.step(r, y).to_f64(), 6.5);
        pid.set_kp(gain);
        pid.set_kd(gain);
    }
    pid.set_ki(Gain::new(k!(0.5)));
    assert_eq!(pid.step(r, y).to_f64(), 6.75);
}

/// After any history, tracking must give back the output, which a wrapped value would spoil.
#[test]
fn wild_tuning_never_wraps() {
    let (mut pid, mut random) = (Tuned::new(), Random(9));
    for _ in 0..20000 {
        let (r, y) = (random.value(), random.value());
        pid.set_kp(random.value());
        pid.set_ki(random.value());
        pid.set_kd(random.value());
        assert!((Y::MIN..=Y::MAX).contains(&pid.step(r, y)));
        if random.unit() < 0.05 {
            let (mut copy, u) = (pid.clone(), random.value());
            copy.track(r, y, u);
            copy.set_ki(Gain::default());
            copy.set_kp(random.value());
            assert_eq!(copy.step(r, y), u);
        }
    }
}

#[test]
fn an_integrator_is_the_exact_sum_held_in_range() {
    integrator! { struct Sum(X) -> Y { gain: Gain = 0.5, period: 0.125 } }
    let (mut sum, mut random, mut exact, mut gain) = (Sum::new(), Random(4), 0.0, 0.5);
    for t in 0..5000 {
        if t % 500 == 499 {
            let (to, by): (Y, Gain) = (random.value(), random.value());
            sum.set(to);
            sum.set_gain(by);
            (exact, gain) = (to.to_f64(), by.to_f64());
        }
        let x: X = random.value();
        exact = (exact + gain * 0.125 * x.to_f64()).clamp(-3.0, 10.0);
        assert_eq!(sum.step(x), Y::try_from_f64(exact).unwrap());
    }
}

#[test]
fn a_rate_limiter_keeps_to_its_rates() {
    type Level = Fix<Word<U3, U12>, range!(1, 7)>;
    rate_limiter! { struct Ramp(Level) -> Fix<Word<U3, U20>> { rise: 30, fall: 70, period: 0.001 } }
    let (mut ramp, mut random, mut exact, mut last, mut x) = (Ramp::new(), Random(6), 1.0, 1.0, Level::MAX);
    for t in 0..20000 {
        x = if t % 90 == 0 { random.value() } else { x };
        exact += (x.to_f64() - exact).clamp(-0.07, 0.03);
        let y = ramp.try_step(x);
        assert!(y.is_err() || y.unwrap().to_f64() == x.to_f64());
        let y = y.unwrap_or_else(|breach| breach.output()).to_f64();
        assert!((y - exact).abs() < 1e-3 && (-0.070001..=0.030001).contains(&(y - last)), "{y} for {exact}");
        last = y;
    }
}
