//! Arithmetic on scalars.

use super::bound::Bound;
use super::constant::{Const, Constant, Folded};
use super::fix::Fix;
use super::operand::{Binary, Converted, Operand, Outcome, Unary, binary, unary};
use super::operations::{Add, Convert, Div, Max, Min, Mul, Neg, Shl, Shr, Sub};
use super::term::Term;
use crate::format::nat::Nat;
use crate::format::{Format, Widened};
use core::ops;

macro_rules! operators {
    ($($op:ident $method:ident)*) => {$(
        impl<F: Format, B: Bound, R: Operand> ops::$op<R> for Fix<F, B> {
            type Output = Binary<$op, F, Self, R>;

            #[inline(always)]
            fn $method(self, right: R) -> Self::Output {
                binary!($op, F, Self, R, self, right)
            }
        }

        impl<K: Constant, F: Format, B: Bound> ops::$op<Fix<F, B>> for Const<K> {
            type Output = Binary<$op, F, Self, Fix<F, B>>;

            #[inline(always)]
            fn $method(self, right: Fix<F, B>) -> Self::Output {
                binary!($op, F, Self, Fix<F, B>, self, right)
            }
        }

        impl<K: Constant, J: Constant> ops::$op<Const<J>> for Const<K> {
            type Output = Const<Folded<$op, K, J>>;

            #[inline(always)]
            fn $method(self, _: Const<J>) -> Self::Output {
                Const::NEW
            }
        }
    )*};
}

operators!(Add add Sub sub Mul mul Div div);

/// Nothing implements this. It gives `1.5 * x` the error that `x * 1.5` gets.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a fixed-point operand",
    label = "expected a `Fix` or a constant",
    note = "write a constant as `k!(1.5)`, and bring a run-time number in with `try_from_f64` or `try_from_raw`"
)]
pub trait Bare<F> {
    fn never(self) -> !;
}

macro_rules! bare {
    ($number:ty: $($op:ident $method:ident)*) => {$(
        #[doc(hidden)]
        impl<F: Format, B> ops::$op<Fix<F, B>> for $number
        where
            Self: Bare<F>,
        {
            type Output = Fix<F, B>;

            fn $method(self, _: Fix<F, B>) -> Fix<F, B> {
                self.never()
            }
        }
    )*};
}

bare!(f64: Add add Sub sub Mul mul Div div);
bare!(i32: Add add Sub sub Mul mul Div div);

impl<F: Format, B: Bound> ops::Neg for Fix<F, B> {
    type Output = Unary<Neg, F, B>;

    #[inline(always)]
    fn neg(self) -> Self::Output {
        unary!(Neg, self)
    }
}

impl<K: Constant> ops::Neg for Const<K> {
    type Output = Const<Folded<Neg, K>>;

    #[inline(always)]
    fn neg(self) -> Self::Output {
        Const::NEW
    }
}

type Clamped<F, X, Lo, Hi> = Binary<Min, Outcome<Max, F, X, Lo>, Binary<Max, F, X, Lo>, Hi>;

impl<F: Format, B: Bound> Fix<F, B> {
    /// The same value in the exact format [`Wide`](crate::Wide), whose results grow.
    #[must_use]
    #[inline(always)]
    pub fn wide(self) -> Converted<Convert, Widened<F>, F, B> {
        unary!(Convert, self, Widened<F>)
    }

    /// `self.max(low).min(high)`. If run-time limits cross, `high` wins; constants must not.
    #[must_use]
    #[inline(always)]
    pub fn clamp<Lo: Operand, Hi: Operand>(self, low: Lo, high: Hi) -> Clamped<F, Self, Lo, Hi> {
        let () = <Binary<Max, F, Self, Lo> as Operand>::Term::<F>::GUARD;
        let () = <Clamped<F, Self, Lo, Hi> as Operand>::Term::<F>::GUARD;
        self.max(low).min(high)
    }

    /// Times 2^N, as in `x.shl::<U2>()`.
    #[must_use]
    #[inline(always)]
    pub fn shl<N: Nat>(self) -> Unary<Shl<N>, F, B> {
        unary!(Shl<N>, self)
    }

    /// Divided by 2^N, as in `x.shr::<U2>()`. A `Word` rounds; a `Wide` gains fraction bits.
    #[must_use]
    #[inline(always)]
    pub fn shr<N: Nat>(self) -> Unary<Shr<N>, F, B> {
        unary!(Shr<N>, self)
    }
}
