//! The PID controller and the integrator. Every sum and product is proved to fit its lane.

use super::port::{Port, Scalar, holds, same, zero};
use crate::arith::span::{Span, max, min};
use crate::blocks::design::pid::Regulator;
use crate::format::raw::{Integer, Numbers, Raw, Source, Table, item};
use crate::kernel::ring::dot;
use crate::kernel::{Lane, Plan, execute};
use crate::number::narrow::KEY;
use core::marker::PhantomData;

/// A controller's types and design, as [`Linear`](super::linear::Linear) has a filter's.
pub trait Regulated {
    /// What it takes.
    type Input: Scalar;
    /// What it gives.
    type Output: Scalar;
    /// Stores a term.
    type Sum: Raw;
    /// The design.
    const DESIGN: &'static Regulator;
}

impl Regulator {
    /// The bits of a stored value, without the sign.
    pub const fn bits(&self) -> u32 {
        self.bits
    }

    /// The numbers that are stored for tuning.
    pub const fn tunings(&self) -> usize {
        if self.is_tuned() { 4 } else { 0 }
    }
}

/// The state of a `pid!` or an `integrator!`.
pub struct Pid<K: Regulated, const TUNINGS: usize> {
    integral: K::Sum,
    derivative: K::Sum,
    /// The derivative's last error.
    previous: K::Sum,
    /// The three gains, and the proportional term's last error.
    tunings: [K::Sum; TUNINGS],
}

impl<K: Regulated, const TUNINGS: usize> Clone for Pid<K, TUNINGS> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

struct FirstGains<K>(PhantomData<K>);

impl<K: Regulated> Numbers for FirstGains<K> {
    const SOURCE: Source = {
        Source::Plain(&{
            let [p, i, d] = K::DESIGN.gains;
            [p.factor * p.first, i.factor * i.first, d.factor * d.first]
        })
    };
}

impl<K: Regulated, const TUNINGS: usize> Pid<K, TUNINGS> {
    const GUARD: () = {
        let design = K::DESIGN;
        design.sheet.prove();
        assert!(same(design.input, K::Input::NODES) && same(design.output, K::Output::NODES));
        assert!(holds::<K::Sum>(design.bits) && TUNINGS == design.tunings());
    };
    const WHOLE: bool = K::DESIGN.sheet.len == 5;
    const ERRORS: Lane = K::DESIGN.lanes[0];
    const GAINS: Lane = K::DESIGN.lanes[1];
    const SUMS: Lane = K::DESIGN.lanes[2];
    const LIMITS: Span = K::DESIGN.limits;
    const INTEGRAL: Span = K::DESIGN.integral;
    const DECAY: &'static Plan = &{ K::DESIGN.decay };
    const NARROWING: &'static Plan = &{ K::DESIGN.narrowing };

    /// With no history, and the first gains.
    pub const REST: Self = {
        let (mut tunings, mut i) = ([zero(); TUNINGS], 0);
        while i < TUNINGS {
            (tunings[i], i) = (<K::Sum as Raw>::Table::<FirstGains<K>, 4>::ITEMS[i], i + 1);
        }
        Self { integral: zero(), derivative: zero(), previous: zero(), tunings }
    };

    #[inline(always)]
    fn gain<const TERM: usize>(&self) -> i128 {
        match const { K::DESIGN.gains[TERM].tuned.is_some() } {
            true => Self::GAINS.hint(item(&self.tunings, TERM)),
            false => const { K::DESIGN.gains[TERM].factor },
        }
    }

    /// An integrator has no measurement.
    #[inline(always)]
    fn error<const TERM: usize>(setpoint: K::Input, measurement: K::Input) -> i128 {
        let [wanted, measured] = const { K::DESIGN.weights[TERM] };
        let measurement = if Self::WHOLE { measurement.get(0) } else { 0 };
        Self::ERRORS.hint(wanted.wrapping_mul(setpoint.get(0)).wrapping_sub(measured.wrapping_mul(measurement)))
    }

    #[inline(always)]
    fn times(gain: i128, error: i128) -> i128 {
        Self::SUMS.hint(gain.wrapping_mul(error))
    }

    #[inline(always)]
    fn add(a: i128, b: i128) -> i128 {
        Self::SUMS.hint(a.wrapping_add(b))
    }

    #[inline(always)]
    fn sub(a: i128, b: i128) -> i128 {
        Self::SUMS.hint(a.wrapping_sub(b))
    }

    /// The proportional term. Its error is kept for a change of gain.
    #[inline(always)]
    fn proportional(&mut self, setpoint: K::Input, measurement: K::Input) -> i128 {
        let error = Self::error::<0>(setpoint, measurement);
        if let Some(last) = self.tunings.get_mut(3) {
            *last = Integer::truncate(error);
        }
        Self::times(self.gain::<0>(), error)
    }

    #[inline(always)]
    fn derivative(&mut self, setpoint: K::Input, measurement: K::Input) -> i128 {
        if const { K::DESIGN.gains[2].factor == 0 } {
            return 0;
        }
        let error = Self::error::<2>(setpoint, measurement);
        let kick = Self::times(self.gain::<2>(), Self::ERRORS.hint(error.wrapping_sub(self.previous.widen())));
        self.previous = Integer::truncate(error);
        let Some(leak) = (const { K::DESIGN.leak }) else { return kick };
        let old = self.derivative.widen();
        let new = Self::add(Self::sub(old, dot(Self::DECAY, core::iter::once((old, leak.raw)))), kick);
        self.derivative = Integer::truncate(new);
        new
    }

    /// The next output, and whether it was limited.
    #[inline(always)]
    pub fn step(&mut self, setpoint: K::Input, measurement: K::Input) -> (K::Output, bool) {
        let ((), Span { lo, hi }) = (Self::GUARD, Self::LIMITS);
        let rest = Self::add(self.proportional(setpoint, measurement), self.derivative(setpoint, measurement));
        let old = self.integral.widen();
        let mut new = Self::add(old, Self::times(self.gain::<1>(), Self::error::<1>(setpoint, measurement)));
        let (mut sum, mut limited) = (Self::add(rest, new), true);
        // The integral may take the output to a limit but no further, and may always move back.
        if sum > hi {
            (sum, new) = (hi, min(new, max(old, Self::sub(hi, rest))));
        } else if sum < lo {
            (sum, new) = (lo, max(new, min(old, Self::sub(lo, rest))));
        } else {
            limited = false;
        }
        self.integral = Integer::truncate(new);
        (K::Output::make(KEY, |_| execute(Self::NARROWING, sum, 0, 0)), limited)
    }

    /// Forgets the past, and keeps the gains.
    #[inline]
    pub fn reset(&mut self) {
        (self.integral, self.derivative, self.previous) = (zero(), zero(), zero());
        if let Some(last) = self.tunings.get_mut(3) {
            *last = zero();
        }
    }

    /// Takes the state in which these inputs have just given this output.
    #[inline]
    pub fn track(&mut self, setpoint: K::Input, measurement: K::Input, output: K::Output) {
        let ((), sum) = (Self::GUARD, output.get(0) << Self::NARROWING.down);
        self.integral = Integer::truncate(Self::sub(sum, self.proportional(setpoint, measurement)));
        self.derivative = zero();
        if const { K::DESIGN.gains[2].factor != 0 } {
            self.previous = Integer::truncate(Self::error::<2>(setpoint, measurement));
        }
    }

    /// Changes a gain. The integral takes up the change in the proportional term.
    #[inline]
    pub fn tune<const TERM: usize, G: Scalar>(&mut self, gain: G) {
        const { assert!(matches!(K::DESIGN.gains[TERM].tuned, Some(node) if same(core::slice::from_ref(node), G::NODES))) };
        let gain = Self::GAINS.hint(gain.get(0).wrapping_mul(const { K::DESIGN.gains[TERM].factor }));
        if TERM == 0 {
            let error = Self::ERRORS.hint(item(&self.tunings, 3));
            let change = Self::sub(Self::times(self.gain::<0>(), error), Self::times(gain, error));
            self.integral = Integer::truncate(Self::INTEGRAL.nearest(Self::add(self.integral.widen(), change)));
        }
        if let Some(stored) = self.tunings.get_mut(TERM) {
            *stored = Integer::truncate(gain);
        }
    }
}
