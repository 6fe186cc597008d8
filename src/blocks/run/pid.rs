//! The PID controller and the integrator. Every sum and product is proved to fit its width.

use super::port::{Port, Scalar, first, holds, same, zero};
use super::velocity::{Clearance, Velocity};
use crate::arith::int_interval::{IntInterval, max, min};
use crate::blocks::design::pid::design::PidDesign;
use crate::format::integer::Integer;
use crate::format::table::{Numbers, Raw, Source, Table, item};
use crate::kernel::ring::{accumulate, dot, is_less};
use crate::kernel::target::{Core, NATIVE};
use crate::kernel::{Lowering, Width, execute};
use crate::number::narrow::KEY;
use core::marker::PhantomData;

/// A controller's types and design, as [`Linear`](super::linear::Linear) has a filter's.
pub trait PidBlock {
    /// What it takes.
    type Input: Scalar;
    /// What it gives.
    type Output: Scalar;
    /// Stores a term.
    type Sum: Raw;
    /// The design.
    const DESIGN: &'static PidDesign;
    /// The processor that the ways to its sums are chosen for. Only tests name another.
    const CORE: Core = NATIVE;
}

/// The state of a `pid!` or an `integrator!`.
///
/// In velocity form, `integral` is the last sum, and `previous` and `derivative` are the last two errors.
pub struct Pid<K: PidBlock, const TUNINGS: usize> {
    integral: K::Sum,
    /// The derivative's last error.
    previous: K::Sum,
    derivative: K::Sum,
    /// The three gains, and the proportional term's last error.
    tunings: [K::Sum; TUNINGS],
}

impl<K: PidBlock, const TUNINGS: usize> Clone for Pid<K, TUNINGS> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

struct FirstGains<K>(PhantomData<K>);

impl<K: PidBlock> Numbers for FirstGains<K> {
    const SOURCE: Source = {
        Source::Plain(&{
            let [p, i, d] = K::DESIGN.gains;
            [p.factor * p.first, i.factor * i.first, d.factor * d.first]
        })
    };
}

impl<K: PidBlock, const TUNINGS: usize> Numbers for Pid<K, TUNINGS> {
    const SOURCE: Source = Source::Plain(&[if let Some(form) = Self::VELOCITY { form.half } else { 0 }]);
}

impl<K: PidBlock, const TUNINGS: usize> Pid<K, TUNINGS> {
    const GUARD: () = {
        let design = K::DESIGN;
        design.bounds.prove();
        assert!(same(design.input, K::Input::NODES) && same(design.output, K::Output::NODES));
        assert!(holds::<K::Sum>(design.bits) && TUNINGS == design.tunings());
    };
    const WHOLE: bool = K::DESIGN.bounds.len == 5;
    const ERRORS: Width = K::DESIGN.widths[0];
    const GAINS: Width = K::DESIGN.widths[1];
    const SUMS: Width = K::DESIGN.widths[2];
    const LIMITS: IntInterval = K::DESIGN.limits;
    const INTEGRAL: IntInterval = K::DESIGN.integral;
    /// Adds a gain times an error to a sum.
    const PRODUCT: &'static Lowering = &{
        let [error, gain] = K::DESIGN.factors;
        Lowering { core: K::CORE, width: Self::SUMS, ..K::DESIGN.narrowing }.of_factors(gain, error)
    };
    /// The same for the change in an error, which has one bit more.
    const KICK: &'static Lowering = &Self::PRODUCT.of_factors(K::DESIGN.factors[1], K::DESIGN.factors[0] + 1);
    /// Thumb-2 compares a word with most constants in one instruction, and gains nothing from the
    /// two short cuts below.
    const PLAIN: bool = K::CORE.has_long_mac() && matches!(Self::SUMS, Width::I32);
    /// Whether `kp e + kd (e - previous)` is to be `(kp + kd) e - kd previous`, since both terms have
    /// one error and nothing else needs them. That keeps a long product's factors narrow.
    const MERGED: bool = {
        let ([p, _, d], design) = (K::DESIGN.weights, K::DESIGN);
        let alike = p[0] == d[0] && p[1] == d[1] && design.leak.is_none() && !design.is_tuned();
        alike && design.gains[2].factor != 0 && !Self::PLAIN
    };
    const CLEARANCE: &'static Clearance = &Clearance::of(Self::LIMITS, Self::SUMS, K::CORE);
    const DECAY: &'static Lowering = &Lowering { core: K::CORE, ..K::DESIGN.decay };
    const NARROWING: &'static Lowering = &{ K::DESIGN.narrowing };
    const VELOCITY: &'static Option<Velocity> = &Velocity::of(K::DESIGN, K::CORE);
    /// The integral at rest, as it is stored.
    const ZERO: K::Sum = first::<K::Sum, Self>();

    /// With no history, and the first gains.
    pub const REST: Self = {
        let (mut tunings, mut i) = ([zero(); TUNINGS], 0);
        while i < TUNINGS {
            (tunings[i], i) = (<K::Sum as Raw>::Table::<FirstGains<K>, 4>::ITEMS[i], i + 1);
        }
        Self { integral: Self::ZERO, derivative: zero(), previous: zero(), tunings }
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
        Self::PRODUCT.operands[1]
            .hint(wanted.wrapping_mul(setpoint.get(0)).wrapping_sub(measured.wrapping_mul(measurement)))
    }

    #[inline(always)]
    fn times(gain: i128, error: i128) -> i128 {
        accumulate(Self::PRODUCT, 0, (gain, error))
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
        let change = (self.gain::<2>(), error.wrapping_sub(self.previous.widen()));
        let kick = accumulate(Self::KICK, 0, change);
        let Some(leak) = (const { K::DESIGN.leak }) else { return kick };
        let old = self.derivative.widen();
        let new = Self::add(Self::sub(old, dot(Self::DECAY, core::iter::once((old, leak.raw)))), kick);
        self.derivative = Integer::truncate(new);
        new
    }

    /// Keeps the derivative's error for the next step.
    #[inline(always)]
    fn remember(&mut self, setpoint: K::Input, measurement: K::Input) {
        if const { K::DESIGN.gains[2].factor != 0 } {
            self.previous = Integer::truncate(Self::error::<2>(setpoint, measurement));
        }
    }

    /// Makes an error the newest of the velocity form's. Returns it, and the two before it.
    #[inline(always)]
    fn push(&mut self, form: &Velocity, error: i128) -> [i128; 3] {
        let (previous, older) = (self.previous.widen(), self.derivative.widen());
        if const { K::DESIGN.gains[2].factor == 0 } {
            self.previous = Integer::truncate(error);
            [error, previous, 0]
        } else if form.packed {
            self.previous = Integer::truncate(previous << 32 | i128::from(error as u32));
            [error, Width::I32.hint(previous), Width::I32.hint(previous >> 32)]
        } else {
            (self.previous, self.derivative) = (Integer::truncate(error), self.previous);
            [error, previous, older]
        }
    }

    /// The next output, and whether it was limited.
    #[inline(always)]
    pub fn step(&mut self, setpoint: K::Input, measurement: K::Input) -> (K::Output, bool) {
        let ((), IntInterval { lo, hi }) = (Self::GUARD, Self::LIMITS);
        let old = self.integral.widen();
        if const { Self::VELOCITY.is_some() }
            && let Some(form) = Self::VELOCITY
        {
            let (sum, output, limited) = form.step(old, self.push(form, Self::error::<1>(setpoint, measurement)));
            self.integral = Integer::truncate(sum);
            return (K::Output::make(KEY, |_| output), limited);
        }
        let mut new = accumulate(Self::PRODUCT, old, (self.gain::<1>(), Self::error::<1>(setpoint, measurement)));
        let mut sum = if const { Self::MERGED } {
            let (error, previous) = (Self::error::<0>(setpoint, measurement), self.previous.widen());
            let sum = accumulate(Self::PRODUCT, new, (self.gain::<0>().wrapping_add(self.gain::<2>()), error));
            accumulate(Self::PRODUCT, sum, (self.gain::<2>().wrapping_neg(), previous))
        } else {
            Self::add(new, Self::add(self.proportional(setpoint, measurement), self.derivative(setpoint, measurement)))
        };
        let mut limited = false;
        if Self::PLAIN || Self::CLEARANCE.is_near(sum) {
            if !Self::PLAIN {
                core::hint::cold_path();
            }
            // The integral may take the output to a limit but no further, and may always move back.
            let rest = Self::sub(sum, new);
            if is_less(Self::SUMS, hi, sum) {
                (sum, new, limited) = (hi, min(new, max(old, Self::sub(hi, rest))), true);
            } else if is_less(Self::SUMS, sum, lo) {
                (sum, new, limited) = (lo, max(new, min(old, Self::sub(lo, rest))), true);
            }
        }
        self.integral = Integer::truncate(new);
        self.remember(setpoint, measurement);
        (K::Output::make(KEY, |_| execute(Self::NARROWING, sum, 0, 0)), limited)
    }

    /// Forgets the past, and keeps the gains.
    #[inline]
    pub fn reset(&mut self) {
        (self.integral, self.derivative, self.previous) = (Self::ZERO, zero(), zero());
        if let Some(last) = self.tunings.get_mut(3) {
            *last = zero();
        }
    }

    /// Takes the state in which these inputs have just given this output.
    #[inline]
    pub fn track(&mut self, setpoint: K::Input, measurement: K::Input, output: K::Output) {
        let ((), sum) = (Self::GUARD, output.get(0) << Self::NARROWING.down);
        if let Some(form) = Self::VELOCITY {
            // With two equal errors, the sum has no derivative in it.
            self.integral = Integer::truncate(sum.wrapping_add(form.half));
            self.push(form, Self::error::<1>(setpoint, measurement));
            self.push(form, Self::error::<1>(setpoint, measurement));
            return;
        }
        self.integral = Integer::truncate(Self::sub(sum, self.proportional(setpoint, measurement)));
        self.derivative = zero();
        self.remember(setpoint, measurement);
    }

    /// Changes a gain. The integral takes up the change in the proportional term.
    #[inline]
    pub fn tune<const TERM: usize, G: Scalar>(&mut self, gain: G) {
        const { assert!(matches!(K::DESIGN.gains[TERM].tuned, Some(node) if same(core::slice::from_ref(node), G::NODES))) };
        self.set_gain::<TERM>(gain.get(0));
    }

    /// The same, for a raw value of the gain's type.
    #[inline(always)]
    pub(super) fn set_gain<const TERM: usize>(&mut self, raw: i128) {
        let gain = Self::GAINS.hint(raw.wrapping_mul(const { K::DESIGN.gains[TERM].factor }));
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
