//! Comparisons and choices. Values in different formats compare exactly, and so do constants.

use super::bound::{Bound, Derived};
use super::constant::{Const, Constant};
use super::fix::Fix;
use super::operand::{Both, Operand, Outcome, Pair};
use super::operations::{Less, LessEq, Select};
use super::ranges::{Between, Num};
use super::scope::{Join, Outside, Scope};
use super::term::{Apply, Opaque, Term};
use crate::format::{Format, Invariant, Sealed, Wide};
use crate::kernel::execute;
use core::cmp::Ordering;
use core::marker::PhantomData;
use typenum::{U0, U1, U31, U32};

/// The format of a truth value.
pub type Truth = Wide<U1, U0>;
/// Its range.
pub type Either = Between<Num<0, 0, 1>, Num<1, 0, 1>>;

macro_rules! holds {
    ($op:ty, $l:ty, $r:ty, $a:expr, $b:expr) => {
        execute(Pair::<$op, Truth, F, $l, $r>::LOWERING, Operand::raw::<F>($a), Operand::raw::<F>($b), 0) != 0
    };
}

macro_rules! comparisons {
    ([$($generics:tt)*] $l:ty, $r:ty) => {
        impl<$($generics)*> PartialEq<$r> for $l {
            #[inline(always)]
            fn eq(&self, other: &$r) -> bool {
                holds!(LessEq, $l, $r, *self, *other) && holds!(LessEq, $r, $l, *other, *self)
            }
        }

        impl<$($generics)*> PartialOrd<$r> for $l {
            #[inline(always)]
            fn partial_cmp(&self, other: &$r) -> Option<Ordering> {
                Some(self.gt(other).cmp(&self.lt(other)))
            }

            #[inline(always)]
            fn lt(&self, other: &$r) -> bool {
                holds!(Less, $l, $r, *self, *other)
            }

            #[inline(always)]
            fn le(&self, other: &$r) -> bool {
                holds!(LessEq, $l, $r, *self, *other)
            }

            #[inline(always)]
            fn gt(&self, other: &$r) -> bool {
                !holds!(LessEq, $l, $r, *self, *other)
            }

            #[inline(always)]
            fn ge(&self, other: &$r) -> bool {
                !holds!(Less, $l, $r, *self, *other)
            }
        }
    };
}

comparisons!([F: Format, B: Bound, R: Operand] Fix<F, B>, R);
comparisons!([K: Constant, F: Format, B: Bound] Const<K>, Fix<F, B>);

impl<F: Format, B: Bound> Eq for Fix<F, B> {}

impl<F: Format, B: Bound> Ord for Fix<F, B> {
    #[inline(always)]
    fn cmp(&self, other: &Self) -> Ordering {
        self.to_raw().cmp(&other.to_raw())
    }
}

/// A comparison that the proof can see, for [`select`]. `F` is the format that was compared in.
pub struct Compared<F, S, T>(bool, Invariant<(F, S, T)>);

impl<F, S, T> Clone for Compared<F, S, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<F, S, T> Copy for Compared<F, S, T> {}

type Tested<O, F, L, R> = Compared<F, Both<L, R>, Pair<O, Truth, F, L, R>>;

impl<F: Format, B: Bound> Fix<F, B> {
    /// `self < other`, as a condition for [`select`].
    #[must_use]
    #[inline(always)]
    pub fn below<R: Operand>(self, other: R) -> Tested<Less, F, Self, R> {
        Compared(holds!(Less, Self, R, self, other), PhantomData)
    }

    /// `self > other`, as a condition for [`select`].
    #[must_use]
    #[inline(always)]
    pub fn above<R: Operand>(self, other: R) -> Tested<Less, F, R, Self> {
        Compared(holds!(Less, R, Self, other, self), PhantomData)
    }
}

/// A `bool`, or a comparison made by `below` or `above`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a condition",
    note = "use a `bool`, `a.below(b)` or `a.above(b)`"
)]
pub trait Condition: Sealed + Copy {
    /// The format for two constants to choose between.
    type Format: Format;
    type Scope: Scope;
    type Term: Term;
    fn holds(self) -> bool;
}

impl Sealed for bool {}

impl Condition for bool {
    type Format = Wide<U31, U32>;
    type Scope = Outside;
    type Term = Opaque<Truth, Either, U1>;

    #[inline(always)]
    fn holds(self) -> bool {
        self
    }
}

impl<F, S, T> Sealed for Compared<F, S, T> {}

impl<F: Format, S: Scope, T: Term> Condition for Compared<F, S, T> {
    type Format = F;
    type Scope = S;
    type Term = T;

    #[inline(always)]
    fn holds(self) -> bool {
        self.0
    }
}

type Context<C, A, B> = <A as Operand>::Beside<<B as Operand>::Beside<<C as Condition>::Format>>;
type Choice<C, A, B, F> =
    Apply<Select, Outcome<Select, F, A, B>, <C as Condition>::Term, <A as Operand>::Term<F>, <B as Operand>::Term<F>>;
type Chosen<C, A, B, F> =
    Fix<Outcome<Select, F, A, B>, Derived<Join<<C as Condition>::Scope, Both<A, B>>, Choice<C, A, B, F>>>;

/// `yes` if the condition holds, else `no`. Both are computed, and must be proved.
///
/// With [`below`](Fix::below) or [`above`](Fix::above), the result has an error bound unless
/// rounding could flip the choice. With a `bool`, its error is unknown.
///
/// Two constants without a format take the one that was compared in, or after a `bool`, `Wide<U31, U32>`.
///
/// ```
/// use surefix::prelude::*;
///
/// type X = Fix<Word<U3, U12>, range!(-2, 2)>;
///
/// proved! {
///     fn leaky(x: X) -> X {
///         select(x.above(k!(0)), x, k!(0.125) * x)
///     }
/// }
/// assert_eq!(leaky(X::MIN).to_f64(), -0.25);
/// assert!(leaky::PROOF.error().is_some());
/// ```
#[must_use]
#[inline(always)]
pub fn select<C: Condition, A: Operand, B: Operand>(condition: C, yes: A, no: B) -> Chosen<C, A, B, Context<C, A, B>> {
    let (yes, no) = (yes.raw::<Context<C, A, B>>(), no.raw::<Context<C, A, B>>());
    Fix::proved(execute(Choice::<C, A, B, Context<C, A, B>>::LOWERING, condition.holds() as i128, yes, no))
}
