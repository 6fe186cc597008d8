//! What a type says about a value: a declared range, or the term that computed it.

use super::ranges::{RangeSpec, Whole};
use super::scope::{History, Lost, Scope};
use super::term::Term;
use crate::format::nat::Nat;
use crate::format::{Format, Invariant, Sealed};

/// The second parameter of [`Fix`](crate::Fix): a [`range!`](crate::range), or the history of a
/// computed value.
///
/// A function that is generic over it works for any value, and the proof sees through it.
///
/// ```
/// use surefix::{prelude::*, Bound};
///
/// type W = Word<U3, U12>;
///
/// fn mean<A: Bound, B: Bound>(a: Fix<W, A>, b: Fix<W, B>) -> Fix<W, impl Bound> {
///     (a + b).shr::<U1>()
/// }
/// let x = Fix::<W, range!(-2, 2)>::MAX;
/// assert_eq!(mean(x, x * x).to_f64(), 3.0);
/// ```
#[diagnostic::on_unimplemented(message = "`{Self}` is not a bound", note = "declare one with `range!(low, high)`")]
pub trait Bound: Sealed {
    #[doc(hidden)]
    type Scope: Scope;
    /// The term of `N` elements in the format `F`.
    #[doc(hidden)]
    type Term<F: Format, N: Nat>: Term;
}

/// The bound that [`range!`](crate::range) declares. Name it to be generic over declared types.
///
/// ```
/// use surefix::{prelude::*, Format, RangeSpec, Within};
///
/// fn width<F: Format, R: RangeSpec>(_: Fix<F, Within<R>>) -> f64 {
///     Fix::<F, Within<R>>::MAX.to_f64() - Fix::<F, Within<R>>::MIN.to_f64()
/// }
/// assert_eq!(width(Fix::<Word<U3, U12>, range!(-1, 2)>::MAX), 3.0);
/// ```
pub struct Within<R = Whole, H = Lost>(Invariant<(R, H)>);

/// The bound of a computed value.
pub struct Derived<S, T>(Invariant<(S, T)>);

impl<R, H> Sealed for Within<R, H> {}

impl<R: RangeSpec, H: History> Bound for Within<R, H> {
    type Scope = H::Scope;
    type Term<F: Format, N: Nat> = H::Term<F, R, N>;
}

impl<S, T> Sealed for Derived<S, T> {}

impl<S: Scope, T: Term> Bound for Derived<S, T> {
    type Scope = S;
    type Term<F: Format, N: Nat> = T;
}
