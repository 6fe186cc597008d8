//! The `proved!` macro: the paper's `imp`, a domain and an algorithm.

use super::certificate::{Certificate, Function};
use super::signature::{Arguments, Results, Returns, Terms};
use crate::analysis::expression::Port;
use crate::number::narrow::KEY;
use crate::number::scope::{Inside, Invariant};
use core::marker::PhantomData;

/// A body's result, and in its type, the terms that computed it.
pub struct Finished<R, T>(R, Invariant<T>);

/// The same for a body that was given the arguments `A`.
pub struct Checked<A, R, T>(pub R, Invariant<(A, T)>);

/// Narrows a body's result to the return type.
#[inline(always)]
pub fn finish<R, X: Returns<R>>(body: impl FnOnce() -> X) -> Finished<R, X::Terms> {
    Finished(body().finish(), PhantomData)
}

/// Runs a body on marked arguments. The marks cannot outlive it, since `T` cannot name `'call`.
#[inline(always)]
pub fn enter<A: Arguments, Chooser, R, T, Body>(arguments: A, _: PhantomData<Chooser>, body: Body) -> Checked<A, R, T>
where
    Body: for<'call> FnOnce(PhantomData<&'call ()>, A::Marked<Inside<'call, Chooser>>) -> Finished<R, T>,
{
    const { assert!(size_of::<Body>() == 0, "a proved body must not capture anything") };
    Checked(body(PhantomData, arguments.mark(KEY)).0, PhantomData)
}

/// Tells inference what the chooser is, after the body has had its say.
#[inline(always)]
pub fn settle<Chooser>(_: PhantomData<Chooser>, _: Chooser) {}

/// Whether any flag is set.
pub const fn any(mut flags: &[bool]) -> bool {
    while let [false, rest @ ..] = flags {
        flags = rest;
    }
    !flags.is_empty()
}

/// Names the arguments of a body.
pub const fn ports<A: Arguments, Out, const N: usize>(
    _: &impl Fn(A) -> Out,
    names: [&'static str; N],
) -> [Port<'static>; N] {
    let (mut ports, mut i) = ([Port { name: "", rows: 1, columns: 1 }; N], 0);
    while i < N {
        ports[i] = Port { name: names[i], rows: A::SIZES[i][0], columns: A::SIZES[i][1] };
        i += 1;
    }
    ports
}

/// What a body computes.
pub const fn function<A: Arguments, R, T: Terms>(
    _: &impl Fn(A) -> Checked<A, R, T>,
    name: &'static str,
    ports: &'static [Port<'static>],
) -> Function {
    Function { name, ports, inputs: A::INPUTS, results: T::LISTS }
}

/// Runs a body on raw inputs, for the exact backend. False if one is outside its range.
pub fn call<A: Arguments, R: Results, T>(
    body: impl Fn(A) -> Checked<A, R, T>,
    inputs: &[i128],
    mut put: &mut dyn FnMut(i128),
) -> bool {
    A::read(inputs).map(|arguments| body(arguments).0.write_all(&mut put)).is_some()
}

/// The compile error of a function that has a fault. It stands in a constant that nothing uses,
/// since the compiler adds a note for each use of a constant that fails.
#[track_caller]
pub const fn prove(function: Function) {
    if let Some(text) = function.fault(false) {
        text.refuse()
    }
}

impl Function {
    /// The certificate of a function that [`prove`] accepts.
    #[doc(hidden)]
    pub const fn certificate(self, run: fn(&[i128], &mut dyn FnMut(i128)) -> bool) -> Certificate {
        Certificate { function: self, run }
    }
}

/// Whether a token is, or holds, a branch, a loop or an assignment.
#[doc(hidden)]
#[macro_export]
macro_rules! __branches {
    (if) => { true };
    (match) => { true };
    (for) => { true };
    (while) => { true };
    (loop) => { true };
    (mut) => { true };
    (return) => { true };
    (($($token:tt)*)) => { $crate::__private::any(&[$($crate::__branches!($token)),*]) };
    ([$($token:tt)*]) => { $crate::__private::any(&[$($crate::__branches!($token)),*]) };
    ({$($token:tt)*}) => { $crate::__private::any(&[$($crate::__branches!($token)),*]) };
    ($other:tt) => { false };
}

/// Defines the type that has a function's name, under the function's `cfg` attributes.
#[doc(hidden)]
#[macro_export]
macro_rules! __namesake {
    ($attributes:tt $vis:vis $name:ident) => {
        $crate::__when! {
            $attributes
            #[doc = ::core::concat!("What is known of the function `", ::core::stringify!($name), "`.")]
            #[allow(non_camel_case_types, dead_code)]
            #[derive(Clone, Copy, Debug)]
            $vis struct $name {}
        }
    };
}

/// Defines `surefix_body`, whose return type holds the terms, and `SUREFIX_FUNCTION`.
#[doc(hidden)]
#[macro_export]
macro_rules! __body {
    ($name:ident($($argument:ident: $type:ty),+) -> $result:ty, $terms:path, $body:tt) => {
        #[inline(always)]
        #[allow(clippy::type_complexity, clippy::eq_op)]
        fn surefix_body(
            arguments: $crate::__private::Declared<($($type,)+), { $crate::__private::declared::<($($type,)+), $result>() }>,
        ) -> $crate::__private::Checked<($($type,)+), $result, impl $terms> {
            #[allow(unused_imports)]
            use $crate::Narrow as _;
            let chooser = ::core::marker::PhantomData;
            let result = $crate::__private::enter(arguments, chooser, #[inline(always)] |_, ($($argument,)+)| {
                $crate::__private::finish::<$result, _>(#[inline(always)] move || $body)
            });
            $crate::__private::settle(chooser, $crate::__private::Body::<{ $crate::__branches!($body) }>::chooser::<$result>());
            result
        }

        const SUREFIX_FUNCTION: $crate::__private::Function = $crate::__private::function(
            &surefix_body,
            ::core::stringify!($name),
            &$crate::__private::ports(&surefix_body, [$(::core::stringify!($argument)),+]),
        );
    };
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
/// handed on as a plain declared type, is checked by its own guard during `cargo build`.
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
            $crate::__body!($name($($argument: $type),+) -> $result, $crate::__private::Terms, { $($body)* });

            impl $name {
                /// What was proved: the range, the error bound and the integer bits needed.
                #[allow(dead_code)]
                pub const PROOF: $crate::Certificate =
                    SUREFIX_FUNCTION.certificate(|inputs, put| $crate::__private::call(surefix_body, inputs, put));
            }

            #[allow(long_running_const_eval)]
            const _: () = $crate::__private::prove(SUREFIX_FUNCTION);

            surefix_body(($($argument,)+)).0
        }
    )*};
    ($($other:tt)*) => {
        ::core::compile_error!(
            "expected `fn name(argument: Type, ..) -> Type { .. }`\n\
             a proved function has arguments and a result, and no generics, patterns, `mut`, `self` or `const`"
        );
    };
}
