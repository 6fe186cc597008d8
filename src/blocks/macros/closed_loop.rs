//! `closed_loop!`.

/// Proves, during `cargo check`, that a controller and a linear plant form a stable loop in which
/// no signal of the controller ever leaves its range or, unless you allow it, reaches a limit.
///
/// The controller is a type made by [`filter!`](crate::filter), [`state_space!`](crate::state_space),
/// [`pid!`](crate::pid), [`integrator!`](crate::integrator) or [`block!`](crate::block), or a
/// [`#[prove]`](crate::prove) function such as `Pi::update` that is linear but for its limits. It stands in brackets
/// after the loop's name; several go in the key `control`. It may be unstable by itself. The macro defines a type that has
/// only a [`PROOF`](crate::BlockCertificate), which lists the assumptions. `docs/loops.md` says what is claimed.
///
/// | Key | Value | If left out |
/// |---|---|---|
/// | `plant` | `{ a, b, c }`, a state space; or a transfer function, as `filter!` takes one: `{ num, den }`, `{ zeros, poles, gain }` or `{ b, a }`. With `hold: period` it is continuous, and sampled with a zero-order hold. `delay: 40` is its dead time in samples, and `gain` multiplies its outputs. Any coefficient may be a range, as `0.8..1.2`. | |
/// | `input` | What the controller is given: `error` (reference less measurement), `measurement`, or `both`. | `both`, for `pid!` only |
/// | `control` | In place of the brackets and `input`: what the plant is given, as in `Ramp(Governor(reference, Smooth(measurement)))`. | |
/// | `saturate` | `output` lets the controller's limits act. The bounds hold all the same. | they must not act |
/// | `initial` | A row for each state of the plant: `[x]` for its first value, or `[low, high]`. | zero |
/// | `reference` | `[low, high]`, or a row for each reference. | zero |
/// | `disturbance` | The same, for what is added to the plant's input. | zero |
/// | `noise` | The same, for what is added to the measurement. | zero |
///
/// ```
/// use surefix::prelude::*;
///
/// type Speed = Fix<Word<U3, U12>, range!(-2, 2)>;
/// type Volts = Fix<Word<U4, U11>, range!(-12, 12)>;
///
/// pid! {
///     struct Governor(Speed) -> Volts { kp: 2, ki: 4, period: 0.01 }
/// }
///
/// closed_loop! {
///     struct Drive(Governor) {
///         plant: { b: [1], a: [0.5, 1], hold: 0.01 }, // 1 / (0.5 s + 1)
///         reference: [-1, 1],
///         disturbance: [-0.5, 0.5],
///         noise: [-0.01, 0.01],
///     }
/// }
///
/// assert!(Drive::PROOF.plant_output(0).range().1 < 1.3);
/// ```
#[macro_export]
macro_rules! closed_loop {
    ($($(#$attribute:tt)* $vis:vis struct $name:ident $(($($controller:tt)*))? { $($keys:tt)* })*) => {$(
        $(#$attribute)*
        #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
        #[allow(dead_code)]
        $vis struct $name {}

        $crate::__configured! {
            [$($attribute)*]
            $crate::__design!($name: LoopDesign::design_closed_loop({ $($keys)* }, $crate::__private::controller!($crate [$($($controller)*)?] $($keys)*)));

            impl $name {
                /// What was proved, for all time, and what it assumes.
                #[allow(dead_code)]
                pub const PROOF: $crate::BlockCertificate = $crate::__private::driven_loop(
                    $name::__SUREFIX.certificate(),
                    $crate::__private::controller_codes!($crate [$($($controller)*)?] $($keys)*),
                );
            }
        }
    )*};
}
