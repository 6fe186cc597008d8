//! What a type says about a value: a declared range, or the term that computed it.

use super::constant::Number;
use super::scope::{Invariant, Outside, Scope};
use super::term::{Opaque, Term};
use crate::analysis::limits::Declared;
use crate::analysis::recipe::Ranges;
use crate::format::nat::Nat;
use crate::format::{Format, Sealed};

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

/// What is known of a value beside its declared range.
pub trait History {
    type Scope: Scope;
    type Term<F: Format, R: RangeSpec, N: Nat>: Term;
}

pub struct Lost;

impl History for Lost {
    type Scope = Outside;
    type Term<F: Format, R: RangeSpec, N: Nat> = Opaque<F, R, N>;
}

pub struct Kept<S, T>(Invariant<(S, T)>);

impl<S: Scope, T: Term> History for Kept<S, T> {
    type Scope = S;
    type Term<F: Format, R: RangeSpec, N: Nat> = T;
}

/// The numbers inside a [`range!`](crate::range): the parameter of [`Within`].
///
/// ```
/// use surefix::{prelude::*, RangeSpec, Within};
///
/// fn read<R: RangeSpec>(adc: i16) -> Fix<Word<U3, U12>, Within<R>> {
///     Fix::saturating_from_raw(adc)
/// }
/// let volts: Fix<Word<U3, U12>, range!(0, 2.5)> = read(i16::MAX);
/// assert_eq!(volts.to_f64(), 2.5);
/// ```
pub trait RangeSpec: Sealed + 'static {
    #[doc(hidden)]
    const RANGES: &'static Ranges;
}

/// One range for every element.
#[diagnostic::on_unimplemented(message = "this needs one range for all elements, not a range for each")]
pub trait Uniform: RangeSpec {}

pub struct Whole;
/// A range with two ends.
pub struct Between<Lo, Hi>(Invariant<(Lo, Hi)>);
/// A range with an error budget.
pub struct Budgeted<R, E>(Invariant<(R, E)>);
/// The range of one element, and those of the others.
pub struct Then<R, Rest>(Invariant<(R, Rest)>);

impl Sealed for Whole {}
impl Uniform for Whole {}

impl RangeSpec for Whole {
    const RANGES: &'static Ranges = &Ranges { first: Declared::WHOLE, rest: None };
}

impl<Lo, Hi> Sealed for Between<Lo, Hi> {}
impl<Lo: Number, Hi: Number> Uniform for Between<Lo, Hi> {}

impl<Lo: Number, Hi: Number> RangeSpec for Between<Lo, Hi> {
    const RANGES: &'static Ranges =
        &Ranges { first: Declared { ends: Some([Lo::VALUE, Hi::VALUE]), budget: None }, rest: None };
}

impl<R, E> Sealed for Budgeted<R, E> {}
impl<R: Uniform, E: Number> Uniform for Budgeted<R, E> {}

impl<R: Uniform, E: Number> RangeSpec for Budgeted<R, E> {
    const RANGES: &'static Ranges =
        &Ranges { first: Declared { budget: Some(E::VALUE), ..R::RANGES.first }, rest: None };
}

impl<R, Rest> Sealed for Then<R, Rest> {}

impl<R: Uniform, Rest: RangeSpec> RangeSpec for Then<R, Rest> {
    const RANGES: &'static Ranges = &Ranges { first: R::RANGES.first, rest: Some(Rest::RANGES) };
}
