//! Runs a body on marked arguments, and reads its terms from its type.

use super::function::Function;
use super::signature::{Arguments, Results, Returns, Terms};
use crate::analysis::message::Subject;
use crate::format::Invariant;
use crate::graph::expression::Argument;
use crate::number::narrow::KEY;
use crate::number::scope::Inside;
use crate::number::term::Owner;
use core::marker::PhantomData;

/// The right to mark arguments once. Its lifetime is that of no other call, and is not `'static`.
pub struct Call<'call>(Invariant<&'call ()>);

/// Hands out a [`Call`]. The marks cannot outlive it, since `R` cannot name its lifetime.
#[inline(always)]
pub fn with_call<R>(run: impl for<'call> FnOnce(Call<'call>) -> R) -> R {
    run(Call(PhantomData))
}

/// A body's result, and in its type, the terms that computed it.
pub struct Finished<R, T>(R, Invariant<T>);

/// The same for a body that was given the arguments `A`.
pub struct Checked<A, R, T>(pub R, Invariant<(A, T)>);

/// Narrows a body's result to the return type.
#[inline(always)]
pub fn finish<R, X: Returns<R>>(body: impl FnOnce() -> X) -> Finished<R, X::Terms> {
    Finished(body().finish(), PhantomData)
}

/// Runs the body of the function `W` on marked arguments.
#[inline(always)]
pub fn enter<'call, W: Owner, A: Arguments, Chooser, R, T, Body>(
    _: Call<'call>,
    arguments: A,
    _: PhantomData<(W, Chooser)>,
    body: Body,
) -> Checked<A, R, T>
where
    Body: FnOnce(A::Marked<Inside<'call, Chooser>, W>) -> Finished<R, T>,
{
    const { assert!(size_of::<Body>() == 0, "a proved body must not capture anything") };
    Checked(body(arguments.mark(KEY)).0, PhantomData)
}

/// Tells inference what the chooser is, after the body has had its say.
#[inline(always)]
pub fn settle<W, Chooser>(_: PhantomData<(W, Chooser)>, _: Chooser) {}

/// Whether any flag is set.
pub const fn any(mut flags: &[bool]) -> bool {
    while let [false, rest @ ..] = flags {
        flags = rest;
    }
    !flags.is_empty()
}

/// Compiles only for arguments and results of declared types.
pub const fn declared<A: Arguments, R: Results>() -> bool {
    true
}

/// `A`, behind a [`Check`]. If that fails, the compiler drops the errors that would follow from it.
pub type Admitted<A, C> = <C as Pass<A>>::Same;

/// The outcome of [`declared`].
pub struct Check<const CHECKED: bool>;

pub trait Pass<A> {
    type Same;
}

impl<A> Pass<A> for Check<true> {
    type Same = A;
}

/// Names the arguments of a body.
pub const fn arguments<A: Arguments, const N: usize>(names: [&'static str; N]) -> [Argument<'static>; N] {
    let (mut arguments, mut i) = ([Argument { name: "", rows: 1, columns: 1 }; N], 0);
    while i < N {
        arguments[i] = Argument { name: names[i], rows: A::SIZES[i][0], columns: A::SIZES[i][1] };
        i += 1;
    }
    arguments
}

/// What a body computes.
pub const fn function<A: Arguments, R, T: Terms>(
    _: &impl Fn(Call<'static>, A) -> Checked<A, R, T>,
    subject: Option<&'static Subject<'static>>,
    hides_steps: bool,
) -> Function {
    let Subject { name, arguments, .. } = *subject.expect("a body has a name");
    Function { name, arguments, inputs: A::INPUTS, results: T::TREES, hides_steps }
}

/// Runs a function on raw inputs, for the exact backend. False if one is outside its range.
pub fn call<A: Arguments, R: Results>(function: fn(A) -> R, inputs: &[i128], mut put: &mut dyn FnMut(i128)) -> bool {
    A::read(inputs).map(|arguments| function(arguments).write_all(&mut put)).is_some()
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
///
/// The body is generic, so that the compiler builds it only if it is called. That of a `guarded!`
/// function never is.
#[doc(hidden)]
#[macro_export]
macro_rules! __body {
    ($kind:ident $name:ident($($argument:ident: $type:ty),+) -> $result:ty, $terms:path, $body:tt) => {
        #[allow(clippy::type_complexity)]
        type SurefixCheck = $crate::__private::Check<{
            $crate::__private::unless_array!([$($type,)+ $result] $crate::__private::declared::<($($type,)+), $result>())
        }>;
        #[allow(clippy::type_complexity)]
        type SurefixArguments = $crate::__private::Admitted<($($type,)+), SurefixCheck>;

        struct SurefixOwner;

        impl $crate::__private::Owner for SurefixOwner {
            const SUBJECT: ::core::option::Option<&'static $crate::__private::Subject<'static>> =
                ::core::option::Option::Some(&$crate::__private::Subject {
                    name: ::core::stringify!($name),
                    arguments: &$crate::__private::arguments::<SurefixArguments, _>([$(::core::stringify!($argument)),+]),
                    inputs: ::core::option::Option::None,
                });
        }

        #[inline(always)]
        #[allow(clippy::type_complexity, clippy::eq_op, clippy::extra_unused_type_parameters)]
        fn surefix_body<'call, SurefixUnbuilt>(
            call: $crate::__private::Call<'call>,
            arguments: SurefixArguments,
        ) -> $crate::__private::Checked<($($type,)+), $result, impl $terms + use<'call, SurefixUnbuilt>> {
            #[allow(unused_imports)]
            use $crate::Narrow as _;
            let chooser = ::core::marker::PhantomData::<(SurefixOwner, _)>;
            let result = $crate::__private::enter(call, arguments, chooser, #[inline(always)] |($($argument,)+)| {
                $crate::__private::finish::<$result, _>(#[inline(always)] move ||
                    $crate::__private::inspected!($kind ($($argument: $type),+) $body))
            });
            $crate::__private::settle(chooser, $crate::__private::Body::<{ $crate::__branches!($body) }>::chooser::<$result>());
            result
        }

        const SUREFIX_FUNCTION: $crate::__private::Function = $crate::__private::function(
            &surefix_body::<()>,
            <SurefixOwner as $crate::__private::Owner>::SUBJECT,
            $crate::__private::hides_steps!($body),
        );
    };
}

/// Defines what [`__body`] does, `surefix_run`, which calls it, and `SUREFIX_CERTIFICATE`.
#[doc(hidden)]
#[macro_export]
macro_rules! __proved_body {
    ($name:ident($($argument:ident: $type:ty),+) -> $result:ty, $body:tt) => {
        $crate::__body!(proved $name($($argument: $type),+) -> $result, $crate::__private::Terms, $body);

        #[inline(always)]
        #[allow(clippy::type_complexity)]
        fn surefix_run(arguments: SurefixArguments) -> $crate::__private::Admitted<$result, SurefixCheck> {
            $crate::__private::with_call(#[inline(always)] |call| surefix_body::<()>(call, arguments).0)
        }

        const SUREFIX_CERTIFICATE: $crate::Certificate =
            $crate::Certificate::__new(SUREFIX_FUNCTION, |inputs, put| $crate::__private::call(surefix_run, inputs, put));
    };
}
