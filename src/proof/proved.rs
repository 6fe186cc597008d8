//! The `proved!` macro: the paper's `imp`, a domain and an algorithm.

use super::function::Function;

/// The compile error of a function that has a fault. It stands in a constant that nothing uses,
/// since the compiler adds a note for each use of a constant that fails.
#[track_caller]
pub const fn prove(function: Function) {
    if let Some(text) = function.fault(false) {
        text.refuse()
    }
}

/// Defines functions that are proved during `cargo check`, whether or not they are called.
///
/// A function takes from one to sixteen arguments of declared types, and returns a declared type
/// or a tuple of them. Its body is ordinary Rust, and the result is narrowed to the return type.
/// Beside the function stands a type of the same name, whose `PROOF` is its
/// [`Certificate`](crate::Certificate).
///
/// Inside the body the arguments are known by name, so `x - x` is zero and `x * x` is not negative.
///
/// ```
/// use surefix::prelude::*;
///
/// type Unit = Fix<Word<U1, U14>, range!(0, 1)>;
///
/// proved! {
///     /// The logistic map.
///     pub fn logistic(x: Unit) -> Fix<Word<U1, U14>, range!(0, 0.25)> {
///         x * (k!(1) - x)
///     }
/// }
///
/// assert_eq!(logistic(Unit::new(k!(0.5))).to_f64(), 0.25);
/// assert_eq!(logistic::PROOF.range(), (0.0, 0.25));
/// ```
///
/// `cargo check` sees each step that leads to the result. A value that is only compared, or that is
/// computed in an `if`, a `match` or a loop, is checked during `cargo build`.
///
/// A result without an error budget gets a warning if its error bound is over both four units in the
/// last place and 1% of its range.
#[macro_export]
macro_rules! proved {
    ($(
        $(#$attribute:tt)*
        $vis:vis fn $name:ident($($argument:ident: $type:ty),+ $(,)?) -> $result:ty { $($body:tt)* }
    )*) => {$(
        $crate::__namesake!([$($attribute)*] $vis $name);

        $(#$attribute)*
        #[allow(clippy::too_many_arguments, clippy::type_complexity, non_local_definitions)]
        $vis fn $name($($argument: $type),+) -> $result {
            $crate::__proved_body!($name($($argument: $type),+) -> $result, { $($body)* });

            impl $name {
                /// What was proved: the range, the error bound and the integer bits needed.
                #[allow(dead_code)]
                pub const PROOF: $crate::Certificate = SUREFIX_CERTIFICATE;

                #[doc(hidden)]
                #[allow(dead_code, private_interfaces)]
                #[inline(always)]
                $vis fn __surefix_call<SurefixFunction>(_: SurefixFunction) -> fn($($type),+) -> $result {
                    $name
                }
            }

            $crate::__callee!($name, __surefix_fn(), Function);

            #[allow(long_running_const_eval)]
            const _: () = $crate::__private::prove(SUREFIX_FUNCTION);

            #[allow(long_running_const_eval)]
            const SUREFIX_LOSS: u8 = $crate::__private::loss(SUREFIX_FUNCTION);
            const _: () = $crate::__private::at!($name, $crate::__private::Accuracy::<SUREFIX_LOSS>::GROSS_ERROR);

            surefix_run(($($argument,)+))
        }
    )*};
    ($($other:tt)*) => {
        ::core::compile_error!(
            "expected `fn name(argument: Type, ..) -> Type { .. }`\n\
             a proved function has arguments and a result, and no generics, patterns, `mut`, `self` or `const`\n\
             help: `#[prove]` takes methods, patterns and `mut`"
        );
    };
}
