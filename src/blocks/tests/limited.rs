//! Runs PID controllers and rate limiters in plain integers, and holds each value to its width.

use super::dice::{Block, Dice};
use super::each_tame;
use super::linear::sample;
use crate::arith::int_interval::{IntInterval, shift};
use crate::arith::layout::Rounding;
use crate::blocks::design::pid::design::PidDesign;
use crate::blocks::design::rate_limiter::RateLimiterDesign;
use crate::kernel::{execute, ring::dot};

fn bits(x: i128) -> u32 {
    IntInterval::point(x).bits()
}

pub struct Pid {
    design: &'static PidDesign,
    gains: [i128; 3],
    /// The last error of each term.
    errors: [i128; 3],
    integral: i128,
    derivative: i128,
    /// Whether a limit has acted.
    pub limited: bool,
}

impl Pid {
    pub fn new(design: &'static PidDesign) -> Self {
        let gains = design.gains.map(|gain| gain.factor * gain.first);
        Self { design, gains, errors: [0; 3], integral: 0, derivative: 0, limited: false }
    }

    /// A value that the code stores or compares.
    #[track_caller]
    fn sum(&self, x: i128) -> i128 {
        assert!(bits(x) <= self.design.bits && self.design.widths[2].hint(x) == x, "{x} has {} bits", bits(x));
        x
    }

    fn tune(&mut self, term: usize, tuned: i128) {
        let gain = tuned * self.design.gains[term].factor;
        assert!(self.design.widths[1].hint(gain) == gain && bits(gain) <= self.design.bits);
        if term == 0 {
            let moved = self.sum(self.integral + (self.gains[0] - gain) * self.errors[0]);
            self.integral = self.design.integral.nearest(moved);
        }
        self.gains[term] = gain;
    }

    /// Takes the state in which these inputs have just given this output.
    pub fn track(&mut self, setpoint: i128, measurement: i128, output: i128) {
        self.errors = self.design.weights.map(|[wanted, measured]| wanted * setpoint - measured * measurement);
        (self.integral, self.derivative) = ((output << self.design.narrowing.down) - self.gains[0] * self.errors[0], 0);
    }

    /// The raw value of the integral, of the derivative and of the output.
    pub fn step(&mut self, setpoint: i128, measurement: i128) -> [i128; 3] {
        let (design, [kp, ki, kd]) = (self.design, self.gains);
        let errors = design.weights.map(|[wanted, measured]| wanted * setpoint - measured * measurement);
        assert!(errors.into_iter().all(|error| bits(error) <= design.factors[0]));
        assert!([kp, ki, kd, -kd, kp + kd].into_iter().all(|gain| bits(gain) <= design.factors[1]));
        let kept = design.leak.map_or(0, |leak| {
            let lost = shift(self.derivative * leak.raw, -leak.p, Rounding::Nearest).unwrap();
            assert_eq!(dot(&design.decay, [(self.derivative, leak.raw)].into_iter()), lost);
            self.derivative - lost
        });
        self.derivative = self.sum(kept + kd * (errors[2] - self.errors[2]));
        let (rest, wanted) = (self.sum(kp * errors[0] + self.derivative), self.sum(self.integral + ki * errors[1]));
        let (sum, IntInterval { lo, hi }) = (self.sum(rest + wanted), design.limits);
        self.integral = wanted.min(self.integral.max(self.sum(hi - rest))).max(self.integral.min(self.sum(lo - rest)));
        (self.errors, self.limited) = (errors, self.limited || !design.limits.contains(sum));

        let (signals, layout) = (design.bounds.signals(), design.output[0].step.facts.layout);
        let output = shift(sum.clamp(lo, hi), layout.p as i32 - design.p, layout.rounding).unwrap();
        assert_eq!(execute(&design.narrowing, sum.clamp(lo, hi), 0, 0), output);
        assert!(design.integral.contains(self.integral) && signals[signals.len() - 1].span.contains(output));
        assert!(signals.len() == 3 || signals[3].span.contains(self.derivative));
        [self.integral, self.derivative, output]
    }
}

fn check_pid(design: &'static PidDesign, dice: &mut Dice) {
    let (mut pid, span) = (Pid::new(design), design.bounds.signals[0].span);
    for _ in 0..150 {
        for (term, gain) in design.gains.iter().enumerate() {
            if let (Some(node), 0) = (gain.tuned, dice.below(2)) {
                pid.tune(term, sample(node.step.facts.span, dice));
            }
        }
        let (setpoint, measurement) = (sample(span, dice), if design.bounds.len == 5 { sample(span, dice) } else { 0 });
        (0..dice.pick(&[1, 1, 1, 9])).for_each(|_| _ = pid.step(setpoint, measurement));
    }
}

fn check_ramp(design: &RateLimiterDesign, dice: &mut Dice) {
    let ([input, state, output], [mut value]) = (design.bounds.signals().as_array().unwrap(), design.start);
    for _ in 0..100 {
        if dice.below(4) == 0 {
            value = sample(input.span, dice) << design.lift;
        }
        let wanted = (sample(input.span, dice) << design.lift) - value;
        value += design.change.nearest(wanted);
        let rounded = shift(value, output.p - state.p, output.rounding()).unwrap();
        assert!(bits(wanted).max(bits(value)) <= design.bits);
        assert!(state.span.contains(value) && output.span.contains(rounded));
        assert_eq!(execute(&design.narrowing, value, 0, 0), rounded);
    }
}

#[test]
fn every_value_fits_its_width() {
    each_tame(|block, dice| match block {
        Block::Pid(design) => check_pid(design, dice),
        Block::Ramp(design) => check_ramp(design, dice),
        _ => {}
    });
}
