//! `closed_loop!`.

/// Proves, during `cargo check`, that a controller and a linear plant form a stable loop in which
/// no signal of the controller ever leaves its range or reaches a limit.
///
/// The controller is a type made by [`filter!`](crate::filter), [`state_space!`](crate::state_space),
/// [`pid!`](crate::pid), [`integrator!`](crate::integrator) or [`block!`](crate::block). It may be
/// unstable by itself. The macro defines a type that has only a [`PROOF`](crate::BlockCertificate),
/// which lists the assumptions. If they are false, the controller's `try_step` says so.
///
/// | Key | Value | If left out |
/// |---|---|---|
/// | `plant` | `{ a, b, c }`, a state space; or a transfer function, as `filter!` takes one: `{ num, den }`, `{ zeros, poles, gain }` or `{ b, a }`. With `hold: period` it is continuous, and sampled with a zero-order hold. | |
/// | `input` | What the controller is given: `error` (reference less measurement), `measurement`, or `both`. | `both`, for `pid!` only |
/// | `initial` | A row for each state of the plant: `[x]` for its first value, or `[low, high]`. | zero |
/// | `reference` | `[low, high]`, or a row for each output of the plant. | zero |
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
    ($($(#$attribute:tt)* $vis:vis struct $name:ident($controller:ty $(,)?) { $($keys:tt)* })*) => {$(
        $(#$attribute)*
        #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
        #[allow(dead_code)]
        $vis struct $name {}

        $crate::__configured! {
            [$($attribute)*]
            $crate::__design!($name: SignalBounds::design_closed_loop({ $($keys)* }, <$controller as $crate::__private::Controller>::MODEL));

            impl $name {
                /// What was proved, for all time, and what it assumes.
                #[allow(dead_code)]
                pub const PROOF: $crate::BlockCertificate = $name::__SUREFIX.certificate();
            }
        }
    )*};
}
