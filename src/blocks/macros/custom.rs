//! `block!`.

/// Defines blocks of your own, whose state is proved to stay in its range for all time.
///
/// The first argument is the state, and the others are the inputs. The body is that of a
/// [`proved!`](crate::proved) function, and ends in the next state and the output. The next state
/// must be proved to have the state's type, by itself or by a `saturate`.
///
/// Each block is a struct with `new`, `from_state`, `state`, `reset`, `step` and `try_step`. Its
/// [`PROOF`](crate::BlockCertificate) is for all time, and [`STEP`](crate::Certificate) is the proof
/// of one step. `try_step` reports a result that a final `saturate` has left on a limit that it can
/// pass. To be seen, that step must keep its history, so a block that loses it has only `step`.
///
/// ```
/// use surefix::prelude::*;
///
/// type Level = Fix<Word<U1, U14>, range!(0, 1)>;
///
/// block! {
///     /// Follows a rising signal at once, and a falling one slowly.
///     pub struct Envelope(peak: Level, x: Level) -> Level {
///         let next = x.max(k!(0.5) * peak);
///         (next, next)
///     }
/// }
///
/// let mut envelope = Envelope::new();
/// assert_eq!(envelope.step(Level::MAX).to_f64(), 1.0);
/// assert_eq!(envelope.step(Level::MIN).to_f64(), 0.5);
/// ```
#[macro_export]
macro_rules! block {
    ($(
        $(#$attribute:tt)*
        $vis:vis struct $name:ident($own:ident: $state:ty, $($argument:ident: $type:ty),+ $(,)?) -> $output:ty { $($body:tt)* }
    )*) => {$(
        $(#$attribute)*
        #[derive(::core::clone::Clone)]
        #[allow(clippy::type_complexity)]
        $vis struct $name {
            __state: $state,
        }

        $crate::__configured! {
            [$($attribute)*]
            $crate::__proved_body!($name($own: $state, $($argument: $type),+) -> ($state, $output), { $($body)* });
            $crate::__traits!($name, Custom);

            const _: () = $name::__SUREFIX.bounds().prove();

            #[allow(dead_code, clippy::too_many_arguments, clippy::clone_on_copy)]
            impl $name {
                #[allow(long_running_const_eval)]
                const __SUREFIX: &'static $crate::__private::Custom = &$crate::__private::Custom::of(SUREFIX_FUNCTION);

                /// What was proved, for all time.
                pub const PROOF: $crate::BlockCertificate = $name::__SUREFIX.certificate(&SUREFIX_CERTIFICATE);

                /// What was proved of one step, whose results are the next state and the output.
                pub const STEP: $crate::Certificate = SUREFIX_CERTIFICATE;

                /// The block with its state at zero, or as near to it as its range allows.
                #[inline]
                #[must_use]
                pub fn new() -> Self {
                    Self { __state: $crate::__private::start(&const { $name::__SUREFIX.start() }) }
                }

                /// The block in this state.
                #[inline]
                #[must_use]
                pub const fn from_state(state: $state) -> Self {
                    Self { __state: state }
                }

                /// The state.
                #[inline]
                #[must_use]
                pub fn state(&self) -> $state {
                    ::core::clone::Clone::clone(&self.__state)
                }

                /// Puts the block back where `new` starts it.
                #[inline]
                pub fn reset(&mut self) {
                    *self = Self::new();
                }

                /// Takes one step.
                #[inline(always)]
                pub fn step(&mut self, $($argument: $type),+) -> $output {
                    let (state, output) = surefix_run((self.state(), $($argument,)+));
                    self.__state = state;
                    output
                }

                /// Takes one step, as `step` does.
                ///
                /// # Errors
                /// If a final `saturate` has left a result on a limit that it can pass. The error has the output.
                #[inline(always)]
                pub fn try_step(&mut self, $($argument: $type),+) -> ::core::result::Result<$output, $crate::Breach<$output>>
                where
                    // The lifetime puts this check off until the method is called.
                    for<'call> $crate::__private::Clamps<'call, { $name::__SUREFIX.shows_its_clamps() }>: $crate::__private::Seen,
                {
                    let output = self.step($($argument),+);
                    let limited = $crate::__private::on_a_limit(&const { $name::__SUREFIX.clear() }, &self.__state, &output);
                    $crate::__private::report((output, limited))
                }
            }
        }
    )*};
}
