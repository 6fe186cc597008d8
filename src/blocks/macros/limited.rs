//! `pid!`, `integrator!` and `rate_limiter!`.

/// Defines a PID controller or, unless `$whole`, an integrator.
#[doc(hidden)]
#[macro_export]
macro_rules! __pid {
    ([$($attribute:tt)*] $vis:vis $name:ident($input:ty) -> $output:ty, $whole:literal $keys:tt $($methods:tt)*) => {
        $crate::__around! {
            [$($attribute)*] $vis $name($input) -> $output,
            $crate::__private::Pid<$name, { $name::__SUREFIX.tunings() }>, [Pid],
            PidDesign::design_pid($keys, $crate::__private::scalar::<$input>(), $crate::__private::scalar::<$output>(), $whole),
            PidBlock { type Sum = $crate::__private::Int<{ $crate::__private::bytes($name::__SUREFIX.bits()) }>; }

            /// What was proved, for all time.
            pub const PROOF: $crate::BlockCertificate =
                $crate::__private::driven::<$crate::__private::Pid<$name, { $name::__SUREFIX.tunings() }>>($name::__SUREFIX.bounds().certificate());

            /// The block with no history.
            #[inline]
            #[must_use]
            pub const fn new() -> Self {
                Self { __core: $crate::__private::Pid::REST }
            }

            /// Forgets the history. Gains that were tuned stay.
            #[inline]
            pub fn reset(&mut self) {
                self.__core.reset();
            }

            $($methods)*
        }
    };
}

/// Defines a setter for each gain that has a type.
#[doc(hidden)]
#[macro_export]
macro_rules! __setters {
    (@one $name:ident $term:literal $type:ty; $($rest:tt)*) => {
        /// Changes the gain, with no bump in the output.
        #[inline]
        pub fn $name(&mut self, gain: $type) {
            self.__core.tune::<$term, $type>(gain);
        }

        $crate::__setters!($($rest)*);
    };
    () => {};
    ($key:ident: [$($list:tt)*] $($rest:tt)*) => { $crate::__setters!($($rest)*); };
    ($key:ident: $($call:ident).* ($($inner:tt)*) $($rest:tt)*) => { $crate::__setters!($($rest)*); };
    (kp: $type:ty = $($rest:tt)*) => { $crate::__setters!(@one set_kp 0 $type; $($rest)*); };
    (ki: $type:ty = $($rest:tt)*) => { $crate::__setters!(@one set_ki 1 $type; $($rest)*); };
    (kd: $type:ty = $($rest:tt)*) => { $crate::__setters!(@one set_kd 2 $type; $($rest)*); };
    (gain: $type:ty = $($rest:tt)*) => { $crate::__setters!(@one set_gain 1 $type; $($rest)*); };
    ($skipped:tt $($rest:tt)*) => { $crate::__setters!($($rest)*); };
}

/// Defines PID controllers with anti-windup, proved never to overflow.
///
/// The setpoint and the measurement have the input's type. The output's range is its limit.
///
/// | Key | Value | If left out |
/// |---|---|---|
/// | `kp`, `ki`, `kd` | The gains, in parallel form. `kp: Gain = 0.5` can be tuned by `set_kp` to any value of the type `Gain`. | 0 |
/// | `period` | The sampling period. | 1 |
/// | `filter` | The time constant of the derivative's low-pass filter. | 0 |
/// | `setpoint_weight` | The part of the setpoint that the proportional term sees. | 1 |
/// | `derivative_weight` | The same for the derivative. 0 gives no kick when the setpoint moves. | 1 |
/// | `coefficients` | A format for the constant gains of one step. | 17 significant bits |
///
/// Each controller is a struct with `new`, `reset`, `step`, `try_step` and `track`, and a
/// [`PROOF`](crate::BlockCertificate).
///
/// ```
/// use surefix::prelude::*;
///
/// type Celsius = Fix<Word<U7, U8>, range!(0, 100)>;
/// type Duty = Fix<Word<U1, U14>, range!(0, 1)>;
/// type Gain = Fix<Word<U1, U14>, range!(0, 1)>;
///
/// pid! {
///     struct Heater(Celsius) -> Duty {
///         kp: Gain = 0.125,
///         ki: 0.01,
///         period: 0.1,
///     }
/// }
///
/// let (target, now) = (Celsius::new(k!(22)), Celsius::new(k!(20)));
/// let mut heater = Heater::new();
/// assert!((heater.step(target, now).to_f64() - 0.252).abs() < 1e-4);
/// heater.set_kp(Gain::new(k!(0.25)));
/// assert!((heater.step(target, now).to_f64() - 0.254).abs() < 1e-4); // no bump
/// ```
#[macro_export]
macro_rules! pid {
    ($($(#$attribute:tt)* $vis:vis struct $name:ident($input:ty $(,)?) -> $output:ty { $($keys:tt)* })*) => {$(
        $crate::__pid! {
            [$($attribute)*] $vis $name($input) -> $output, true { $($keys)* }
            $crate::__steps!((setpoint: $input, measurement: $input) -> $output, setpoint, measurement);
            $crate::__setters!($($keys)*);

            /// Takes over from manual control with no bump: the controller goes on as if it had
            /// just given this output for these inputs.
            #[inline]
            pub fn track(&mut self, setpoint: $input, measurement: $input, output: $output) {
                self.__core.track(setpoint, measurement, output);
            }
        }
    )*};
}

/// Defines integrators, `y += gain * period * x`, that stop at the ends of the output's range.
///
/// The keys are `gain`, and optionally `period` and `coefficients`, as in [`pid!`](crate::pid).
/// The sum is exact, so the smallest input is kept and nothing drifts. Each integrator is a struct
/// with `new`, `reset`, `set`, `step` and `try_step`, and a [`PROOF`](crate::BlockCertificate).
///
/// ```
/// use surefix::prelude::*;
///
/// type Amps = Fix<Word<U3, U4>, range!(-5, 5)>;
/// type Charge = Fix<Word<U7, U0>, range!(0, 100)>;
///
/// integrator! {
///     struct Meter(Amps) -> Charge { gain: 1, period: 0.001 }
/// }
///
/// let mut meter = Meter::new();
/// let charge = (0..2000).map(|_| meter.step(Amps::MAX)).last().unwrap();
/// assert_eq!(charge.to_raw(), 10);
/// ```
#[macro_export]
macro_rules! integrator {
    ($($(#$attribute:tt)* $vis:vis struct $name:ident($input:ty $(,)?) -> $output:ty { $($keys:tt)* })*) => {$(
        $crate::__pid! {
            [$($attribute)*] $vis $name($input) -> $output, false { $($keys)* }
            $crate::__steps!((input: $input) -> $output, input, input);
            $crate::__setters!($($keys)*);

            /// Sets the sum.
            #[inline]
            pub fn set(&mut self, output: $output) {
                self.__core.track(<$input>::MIN, <$input>::MIN, output);
            }
        }
    )*};
}

/// Defines rate limiters, whose output follows the input no faster than a given rate.
///
/// | Key | Value | If left out |
/// |---|---|---|
/// | `rise` | The fastest increase, for each unit of time. | |
/// | `fall` | The fastest decrease, as a positive number. | `rise` |
/// | `period` | The sampling period. | 1 |
///
/// A rate may be far below one step of the output. Each limiter is a struct with `new`, `steady`,
/// `reset`, `step` and `try_step`, and a [`PROOF`](crate::BlockCertificate).
///
/// ```
/// use surefix::prelude::*;
///
/// type Speed = Fix<Word<U3, U12>, range!(-2, 2)>;
///
/// rate_limiter! {
///     struct Ramp(Speed) -> Speed { rise: 0.25, fall: 1 }
/// }
///
/// let mut ramp = Ramp::new();
/// assert_eq!(ramp.step(Speed::MAX).to_f64(), 0.25);
/// assert_eq!(ramp.step(Speed::MIN).to_f64(), -0.75);
/// ```
#[macro_export]
macro_rules! rate_limiter {
    ($($(#$attribute:tt)* $vis:vis struct $name:ident($input:ty $(,)?) -> $output:ty { $($keys:tt)* })*) => {$(
        $crate::__around! {
            [$($attribute)*] $vis $name($input) -> $output, $crate::__private::RateLimiter<$name>, [Ramp],
            RateLimiterDesign::design_rate_limiter({ $($keys)* }, $crate::__private::scalar::<$input>(), $crate::__private::scalar::<$output>()),
            RateLimiterBlock { type State = $crate::__private::Int<{ $crate::__private::bytes($name::__SUREFIX.bits()) }>; }

            /// What was proved, for all time.
            pub const PROOF: $crate::BlockCertificate =
                $crate::__private::driven::<$crate::__private::RateLimiter<$name>>($name::__SUREFIX.bounds().certificate());

            /// The limiter at zero, or as near to it as the input's range allows.
            #[inline]
            #[must_use]
            pub const fn new() -> Self {
                Self { __core: $crate::__private::RateLimiter::REST }
            }

            /// The limiter at this value.
            #[inline]
            #[must_use]
            pub fn steady(input: $input) -> Self {
                Self { __core: $crate::__private::RateLimiter::steady(input) }
            }

            /// Puts the limiter back where `new` starts it.
            #[inline]
            pub fn reset(&mut self) {
                *self = Self::new();
            }

            $crate::__steps!((input: $input) -> $output, input);
        }
    )*};
}
