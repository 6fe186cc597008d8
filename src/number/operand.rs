//! What an operator accepts, and the type that it gives.

use super::bound::{Bound, Derived};
use super::constant::{self, Const, Constant, Placement};
use super::fix::{Fix, TermOf};
use super::scope::{Join, Outside, Scope};
use super::term::{Apply, Term};
use crate::format::integer::Integer;
use crate::format::{Format, Sealed};

/// A [`Fix`] or a [`k!`](crate::k) constant.
///
/// ```
/// use surefix::{prelude::*, Operand};
///
/// type Level = Fix<Word<U3, U12>, range!(0, 4)>;
///
/// fn capped(x: Level, limit: impl Operand) -> f64 {
///     x.min(limit).to_f64()
/// }
/// assert_eq!(capped(Level::MAX, k!(2.5)), 2.5);
/// assert_eq!(capped(Level::MAX, Level::MIN), 0.0);
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a fixed-point operand",
    label = "expected a `Fix` or a constant",
    note = "write a constant as `k!(1.5)`, and bring a run-time number in with `try_from_f64` or `try_from_raw`"
)]
pub trait Operand: Sealed + Copy {
    #[doc(hidden)]
    type Scope: Scope;
    /// Its own format, or `F` if it has none.
    #[doc(hidden)]
    type Beside<F: Format>: Format;
    /// What its format counts as in the result's, beside a variable in `F`.
    #[doc(hidden)]
    type Meets<F: Format>: Format;
    #[doc(hidden)]
    type Term<F: Format>: Term;
    #[doc(hidden)]
    fn raw<F: Format>(self) -> i128;
}

impl<F: Format, B> Sealed for Fix<F, B> {}

impl<G: Format, B: Bound> Operand for Fix<G, B> {
    type Scope = B::Scope;
    type Beside<F: Format> = G;
    type Meets<F: Format> = G;
    type Term<F: Format> = TermOf<G, B>;

    #[inline(always)]
    fn raw<F: Format>(self) -> i128 {
        self.to_raw().widen()
    }
}

impl<K> Sealed for Const<K> {}

impl<K: Constant> Operand for Const<K> {
    type Scope = Outside;
    type Beside<F: Format> = <K::Placement as Placement>::Beside<F>;
    type Meets<F: Format> = <K::Placement as Placement>::Meets<F>;
    type Term<F: Format> = K::Term<F>;

    #[inline(always)]
    fn raw<F: Format>(self) -> i128 {
        constant::value::<K::Term<F>>()
    }
}

/// The format of `L O R`, where one of them is a variable in `F`.
pub type Outcome<O, F, L, R> = <<L as Operand>::Meets<F> as Format>::With<<R as Operand>::Meets<F>, O>;
pub type Both<L, R> = Join<<L as Operand>::Scope, <R as Operand>::Scope>;

/// The term and the type of `L O R`, with a result in `G`.
pub type Pair<O, G, F, L, R> = Apply<O, G, <L as Operand>::Term<F>, <R as Operand>::Term<F>>;
pub type Binary<O, F, L, R> = Fix<Outcome<O, F, L, R>, Derived<Both<L, R>, Pair<O, Outcome<O, F, L, R>, F, L, R>>>;

/// The type of `O` on a `Fix<F, B>`, with a result in `G` or in the format that `O` gives.
pub type Converted<O, G, F, B> = Fix<G, Derived<<B as Bound>::Scope, Apply<O, G, TermOf<F, B>>>>;
pub type Unary<O, F, B> = Converted<O, <F as Format>::With<F, O>, F, B>;

/// The body of a binary operation. The lowering is mentioned in the operation itself, so that a guard's
/// error points at the user's expression.
macro_rules! binary {
    ($op:ty, $f:ty, $l:ty, $r:ty, $a:expr, $b:expr) => {
        $crate::Fix::proved($crate::kernel::execute(
            $crate::number::operand::Pair::<$op, $crate::number::operand::Outcome<$op, $f, $l, $r>, $f, $l, $r>::LOWERING,
            $crate::Operand::raw::<$f>($a),
            $crate::Operand::raw::<$f>($b),
            0,
        ))
    };
}
pub(crate) use binary;

/// The body of a unary operation on a `Fix<F, B>`.
macro_rules! unary {
    ($op:ty, $x:expr) => {
        unary!($op, $x, F::With<F, $op>)
    };
    ($op:ty, $x:expr, $g:ty) => {
        $crate::Fix::proved($crate::kernel::execute(
            $crate::number::term::Apply::<$op, $g, $crate::number::fix::TermOf<F, B>>::LOWERING,
            $crate::Operand::raw::<F>($x),
            0,
            0,
        ))
    };
}
pub(crate) use unary;
