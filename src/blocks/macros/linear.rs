//! `filter!`, `state_space!` and `mpc!`.

/// Defines a linear block whose state has the type `$core`.
#[doc(hidden)]
#[macro_export]
macro_rules! __linear {
    ([$($attribute:tt)*] $vis:vis $name:ident($input:ty) -> $output:ty, $make:ident $keys:tt, $port:ident, $core:ty, [$($model:ident)?] $($methods:tt)*) => {
        $crate::__around! {
            [$($attribute)*] $vis $name($input) -> $output, $core, [$($model)?],
            LinearDesign::$make($keys, $crate::__private::$port::<$input>(), $crate::__private::$port::<$output>()),
            Linear {
                type Signal = $crate::__private::Int<{ $crate::__private::bytes($name::__SUREFIX.bits()[0]) }>;
                type Coefficient = $crate::__private::Int<{ $crate::__private::bytes($name::__SUREFIX.bits()[1]) }>;
                type Terms = [(); $name::__SUREFIX.terms()];
            }

            /// What was proved, for all time.
            pub const PROOF: $crate::BlockCertificate = $crate::__private::driven::<$core>($name::__SUREFIX.certificate());

            /// The block at rest, as if its input had always been zero.
            #[inline]
            #[must_use]
            pub const fn new() -> Self {
                Self { __core: <$core>::rest() }
            }

            /// Puts the block back at rest.
            #[inline]
            pub fn reset(&mut self) {
                *self = Self::new();
            }

            $crate::__steps!((input: $input) -> $output, input);

            /// Takes a step for each input.
            ///
            /// # Panics
            /// If the slices differ in length.
            #[inline]
            #[track_caller]
            pub fn run(&mut self, inputs: &[$input], outputs: &mut [$output]) {
                self.__core.run(inputs, outputs);
            }

            $($methods)*
        }
    };
}

/// Defines `steady`, unless the keys clamp the state.
#[doc(hidden)]
#[macro_export]
macro_rules! __steady {
    ($input:ty, $core:ty; saturate: state $($rest:tt)*) => {};
    ($input:ty, $core:ty; $skipped:tt $($rest:tt)*) => { $crate::__steady!($input, $core; $($rest)*); };
    ($input:ty, $core:ty;) => {
        /// The block at rest, as if its input had always been this.
        #[inline]
        #[must_use]
        pub fn steady(input: $input) -> Self {
            Self { __core: <$core>::steady(input) }
        }
    };
}

/// Defines filters that are proved, during `cargo check`, never to overflow.
///
/// | Key | Value |
/// |---|---|
/// | `b`, `a` | The transfer function in powers of 1/z, as SciPy's `lfilter` and MATLAB's `filter` take it. Without `a`, an FIR filter. |
/// | `num`, `den` | Or in falling powers of z, as `tf` and `dlti` take it. |
/// | `zeros`, `poles`, `gain` | Or by its roots in z, which may be complex, as in `0.5+0.2j`. There may be no `zeros`. |
/// | `sos`, `gain` | Or second-order sections: rows of `[b0, b1, b2, a0, a1, a2]`. There may be no `gain`. |
/// | `coefficients`, `state` | Formats, such as `Word<U1, U14>`. They are chosen for you if left out. |
/// | `saturate` | `output` clamps the output. `state` clamps what is fed back too, so the filter need not be stable. |
///
/// Each filter is a struct with `new`, `steady`, `reset`, `step`, `try_step` and `run`, and a
/// [`PROOF`](crate::BlockCertificate). An error budget on the output's type is enforced, and
/// chooses the cheapest formats that meet it. With none, a filter that is inaccurate gets a warning.
/// A fraction of high order that would be refused is factored into sections.
///
/// ```
/// use surefix::prelude::*;
///
/// type Speed = Fix<Word<U3, U12>, range!(-2, 2)>;
/// type Drive = Fix<Word<U3, U12>, range!(-7, 7)>;
///
/// filter! {
///     /// A gentle low-pass filter.
///     pub struct Smooth(Speed) -> Drive {
///         b: [0.2, 0.4, 0.2],
///         a: [1.0, -0.37, 0.2],
///     }
/// }
///
/// let mut smooth = Smooth::new();
/// assert!((smooth.step(Speed::MAX).to_f64() - 0.4).abs() <= Smooth::PROOF.error().unwrap());
/// assert!(Smooth::PROOF.range().1 < 2.3);
/// ```
#[macro_export]
macro_rules! filter {
    ($($(#$attribute:tt)* $vis:vis struct $name:ident($input:ty $(,)?) -> $output:ty { $($keys:tt)* })*) => {$(
        $crate::__linear! {
            [$($attribute)*] $vis $name($input) -> $output, design_filter { $($keys)* }, scalar,
            $crate::__private::Filter<$name, { $name::__SUREFIX.history() }, { $name::__SUREFIX.rings() }, { $name::__SUREFIX.pointers() }>, [Linear]
            $crate::__steady!($input, $crate::__private::Filter<$name, { $name::__SUREFIX.history() }, { $name::__SUREFIX.rings() }, { $name::__SUREFIX.pointers() }>; $($keys)*);
        }
    )*};
}

/// Defines state spaces, `x' = a x + b u` and `y = c x + d u`, that are proved never to overflow.
///
/// The input and the output are each a [`Fix`](crate::Fix) or a [`Vector`](crate::Vector).
///
/// | Key | Value |
/// |---|---|
/// | `a`, `b`, `c`, `d` | The matrices, in discrete time. `d` is zero if left out. `d` alone is a plain gain, as in state feedback. |
/// | `coefficients`, `state` | Formats, such as `Word<U1, U14>`. They are chosen for you if left out. |
/// | `saturate` | `output` clamps the output. `state` clamps the state too, so the system need not be stable. |
/// | `limits` | With `saturate: state`: `[low, high]` for all states, or a row for each. |
///
/// The methods are those of [`filter!`](crate::filter).
///
/// ```
/// use surefix::prelude::*;
///
/// type W = Word<U3, U12>;
///
/// state_space! {
///     struct Mixer(Vector<W, U2, range!(-1, 1)>) -> Fix<W, range!(-3, 3)> {
///         a: [[0.5, 0.25], [0, 0.5]],
///         b: [[1, 0], [0, 0.5]],
///         c: [1, 0],
///     }
/// }
///
/// let mut mixer = Mixer::steady(Vector::try_from_f64([1.0, 1.0])?);
/// assert_eq!(mixer.step(Vector::default()).to_f64(), 2.5);
/// assert_eq!(Mixer::PROOF.range(), (-2.5, 2.5));
/// # Ok::<(), surefix::RangeError>(())
/// ```
#[macro_export]
macro_rules! state_space {
    ($($(#$attribute:tt)* $vis:vis struct $name:ident($input:ty $(,)?) -> $output:ty { $($keys:tt)* })*) => {$(
        $crate::__linear! {
            [$($attribute)*] $vis $name($input) -> $output, design_state_space { $($keys)* }, port,
            $crate::__private::StateSpace<$name, { $name::__SUREFIX.history() }>, [Linear]
            $crate::__steady!($input, $crate::__private::StateSpace<$name, { $name::__SUREFIX.history() }>; $($keys)*);
        }
    )*};
}

/// Defines linear predictive controllers with input limits, proved never to overflow.
///
/// The block takes the state of the plant `x' = a x + b u` and gives `u`, whose type's range is the
/// limit. It minimises the sum of `x' q x + u' r u` over the horizon, by a fixed number of projected
/// gradient steps from the last plan. Nothing is proved of the loop's stability.
///
/// | Key | Value |
/// |---|---|
/// | `a`, `b` | The plant, in discrete time. |
/// | `q`, `r` | The weights of the state and of the input: matrices, or their diagonals. |
/// | `p` | The weight of the last state; `q` if left out. |
/// | `horizon` | The steps to plan. Times the number of inputs, it is at most 24. |
/// | `iterations` | The gradient steps in each call. |
///
/// ```
/// use surefix::prelude::*;
///
/// type W = Word<U3, U12>;
/// type Force = Fix<W, range!(-1, 1)>;
///
/// mpc! {
///     struct Brake(Vector<W, U2, range!(-5, 5)>) -> Force {
///         a: [[1, 0.5], [0, 1]],
///         b: [0.125, 0.5],
///         q: [1, 0.1],
///         r: 1,
///         horizon: 5,
///         iterations: 20,
///     }
/// }
///
/// assert_eq!(Brake::new().step(Vector::try_from_f64([4.0, 0.0])?), Force::MIN);
/// # Ok::<(), surefix::RangeError>(())
/// ```
#[macro_export]
macro_rules! mpc {
    ($($(#$attribute:tt)* $vis:vis struct $name:ident($input:ty $(,)?) -> $output:ty { $($keys:tt)* })*) => {$(
        $crate::__linear! {
            [$($attribute)*] $vis $name($input) -> $output, design_mpc { $($keys)* }, port,
            $crate::__private::StateSpace<$name, { $name::__SUREFIX.history() }>, []
        }
    )*};
}
