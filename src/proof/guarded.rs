//! The `guarded!` macro: an algorithm that runs behind its reliable domain.
//!
//! The body is only type-checked, so its guards are never built. What runs is its term, replayed
//! with lowerings made from facts that hold whenever no step overflows, which the domain ensures.

use super::body::{Call, Checked};
use super::domain::{self, Domain, ROOM};
use super::function::{Function, count};
use super::signature::{Arguments, Replayed, Results, Terms};
use crate::arith::int_interval::IntInterval;
use crate::arith::text::Text;
use crate::format::{Format, Invariant};
use crate::graph::numbering::Buffer;
use crate::graph::step::first_fault;
use crate::number::bound::Within;
use crate::number::error::to_f64;
use crate::number::fix::Fix;
use crate::number::ranges::RangeSpec;
use crate::ops::op::Op;
use crate::tree::flatten::Flattener;
use crate::tree::links::Link;
use core::fmt;

/// The steps that the search for one input's domain may evaluate.
const WORK: u64 = 12_000;

/// An input outside the reliable domain of a [`guarded!`](crate::guarded) function.
///
/// ```
/// use surefix::prelude::*;
///
/// type X = Fix<Word<U3, U4>>;
///
/// guarded! {
///     fn double(speed: X) -> X {
///         speed + speed
///     }
/// }
/// let error = double(X::new(k!(5))).unwrap_err();
/// assert_eq!((error.argument(), error.value()), ("speed", 5.0));
/// ```
#[derive(Clone, Copy, PartialEq)]
pub struct DomainError {
    names: &'static [&'static str],
    domain: &'static Domain,
    /// The first argument that is outside.
    argument: usize,
    raw: i128,
}

impl DomainError {
    /// The name of the first argument that is outside the domain.
    pub fn argument(&self) -> &'static str {
        self.names[self.argument]
    }

    /// Its value, as the nearest `f64`.
    pub fn value(&self) -> f64 {
        to_f64(self.raw, self.domain.outline.p[self.argument])
    }
}

impl fmt::Display for DomainError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut value = Text::new();
        value.fixed(self.raw, self.domain.outline.p[self.argument]);
        write!(f, "{} = {} is outside the reliable domain {}", self.argument(), value.as_str(), self.domain)
    }
}

impl fmt::Debug for DomainError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl core::error::Error for DomainError {}

/// Why a function has no domain.
#[derive(Clone, Copy)]
enum NoDomain {
    Unsupported(&'static str),
    /// No input is safe, or a step has a fault that no choice of inputs cures.
    Fault {
        curable: bool,
    },
}

const fn find(inputs: &[Link], result: Link) -> Result<Domain, NoDomain> {
    if count(inputs) > inputs.len() {
        return Err(NoDomain::Unsupported("`guarded!` takes scalar arguments"));
    }
    if let Some(limits) = result.nodes[0].step.op.limits()
        && limits.declared.budget.is_some()
    {
        return Err(NoDomain::Unsupported("`guarded!` proves no error budget: return a type without one"));
    }
    let mut buffer = Buffer::new();
    let mut graph = buffer.graph();
    if Flattener::new(&mut graph, &mut [[0; 3]; 61]).add_all(inputs).is_none()
        || Flattener::new(&mut graph, &mut [[0; 3]; 61]).add(result.element(0)).is_none()
    {
        return Err(NoDomain::Unsupported("`guarded!` takes at most 1200 steps"));
    }
    let (steps, mut spans, mut at) = (graph.steps(), [IntInterval::ZERO; ROOM], inputs.len());
    while at < steps.len() {
        // An input that has not merged with an argument is of another type, which the domain would not cover.
        if matches!(steps[at].op, Op::Input(..) | Op::Opaque(_)) {
            return Err(NoDomain::Unsupported("`guarded!` needs every step of the algorithm, from its own arguments"));
        }
        at += 1;
    }
    if first_fault(steps, true).is_some() {
        return Err(NoDomain::Fault { curable: false });
    }
    let outline = domain::search(steps, inputs.len(), &mut spans, WORK);
    if outline.found.count == 0 { Err(NoDomain::Fault { curable: true }) } else { Ok(Domain { spans, outline }) }
}

/// The domain belongs to the term, so that no caller can hand in another.
struct Behind<A, T>(core::marker::PhantomData<(A, T)>);

impl<A: Arguments, T: Terms> Behind<A, T> {
    const FOUND: &'static Result<Domain, NoDomain> = &find(A::INPUTS, T::TREES[0]);
    const DOMAIN: &'static Domain = match Self::FOUND {
        Ok(domain) => domain,
        Err(_) => panic!("this function has no reliable domain"),
    };
}

/// The domain of a body, or the compile error that says why it has none.
#[track_caller]
pub const fn reliable<A: Arguments, R, T: Replayed<R>>(
    _: &impl Fn(Call<'static>, A) -> Checked<A, R, T>,
    function: Function,
) -> Domain {
    match *Behind::<A, T>::FOUND {
        Ok(domain) => domain,
        Err(NoDomain::Unsupported(why)) => panic!("{}", why),
        Err(NoDomain::Fault { curable }) => match function.fault(!curable) {
            Some(mut text) => text.str(if curable { "\nnote: no safe input was found" } else { "" }).refuse(),
            None => panic!("no reliable domain was found, but `proved!` accepts this function: use that"),
        },
    }
}

/// The type of a body's terms, without the body, which must never be built.
pub struct Signature<A, R, T>(Invariant<(A, R, T)>);

/// Takes the type from a body.
pub const fn signature<A, R, T>(_: &impl Fn(Call<'static>, A) -> Checked<A, R, T>) -> Signature<A, R, T> {
    Signature(core::marker::PhantomData)
}

/// Runs a body's term, if the arguments are inside its domain.
#[inline(always)]
pub fn replay<A: Arguments + Results, F: Format, L: RangeSpec, T: Replayed<Fix<F, Within<L>>>>(
    _: Signature<A, Fix<F, Within<L>>, T>,
    names: &'static [&'static str],
    arguments: A,
) -> Result<Fix<F, Within<L>>, DomainError> {
    let (domain, mut inputs, mut count) = (Behind::<A, T>::DOMAIN, [0; ROOM], 0);
    arguments.write_all(&mut |raw| (inputs[count], count) = (raw, count + 1));
    if domain.contains_raw(&inputs[..count]) {
        return Ok(Fix::proved(T::replay(&inputs)));
    }
    let argument = (0..count).position(|i| !domain.spans[i].contains(inputs[i])).unwrap_or(0);
    Err(DomainError { names, domain, argument, raw: inputs[argument] })
}

/// Defines functions that may overflow for some inputs, and so run behind their reliable domain.
///
/// It is written as [`proved!`](crate::proved) is. The function returns a `Result`: an input inside
/// the domain is computed with no further check, and any other gives a
/// [`DomainError`](crate::DomainError). The type of the same name has the
/// [`DOMAIN`](crate::Domain) and, with the feature `alloc`, gives the `algorithm()` for study.
///
/// The body is scalar arithmetic on the arguments, with one result and no error budget. Only the
/// steps that lead to that result are run, so a statement such as `assert!` is refused.
///
/// ```
/// use surefix::prelude::*;
///
/// type X = Fix<Word<U3, U12>>;
///
/// guarded! {
///     fn square(x: X) -> X {
///         x * x
///     }
/// }
///
/// const ENDS: (f64, f64) = square::DOMAIN.interval(0);
/// assert_eq!(ENDS, (-2.828369140625, 2.828369140625));
/// assert_eq!(square(X::new(k!(2.5))).unwrap().to_f64(), 6.25);
/// assert_eq!(
///     square(X::new(k!(3))).unwrap_err().to_string(),
///     "x = 3 is outside the reliable domain [-2.82837, 2.82837]"
/// );
/// ```
#[macro_export]
macro_rules! guarded {
    ($(
        $(#$attribute:tt)*
        $vis:vis fn $name:ident($($argument:ident: $type:ty),+ $(,)?) -> $result:ty { $($body:tt)* }
    )*) => {$(
        $crate::__namesake!([$($attribute)*] $vis $name);

        $(#$attribute)*
        #[allow(clippy::too_many_arguments, clippy::type_complexity, non_local_definitions)]
        $vis fn $name($($argument: $type),+) -> ::core::result::Result<$result, $crate::DomainError> {
            $crate::__body!(guarded $name($($argument: $type),+) -> $result, $crate::__private::Replayed<$result>, { $($body)* });

            #[allow(dead_code)]
            impl $name {
                /// The inputs for which no step overflows.
                pub const DOMAIN: $crate::Domain = SUREFIX_DOMAIN;

                $crate::__algorithm!(SUREFIX_FUNCTION);
            }

            #[allow(long_running_const_eval)]
            const SUREFIX_DOMAIN: $crate::Domain = $crate::__private::reliable(&surefix_body::<()>, SUREFIX_FUNCTION);

            let signature = const { $crate::__private::signature(&surefix_body::<()>) };
            $crate::__private::replay(signature, &[$(::core::stringify!($argument)),+], ($($argument,)+))
        }
    )*};
    // `proved!` reads the same signatures, and says what is wrong with this one.
    ($($other:tt)*) => { $crate::proved! { $($other)* } };
}

#[cfg(not(feature = "alloc"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __algorithm {
    ($function:expr) => {};
}

#[cfg(feature = "alloc")]
#[doc(hidden)]
#[macro_export]
macro_rules! __algorithm {
    ($function:expr) => {
        /// The function as a value, to study at run time.
        pub fn algorithm() -> $crate::study::Algorithm {
            $crate::__private::algorithm($function)
        }
    };
}
