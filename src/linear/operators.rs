//! Arithmetic on arrays.

use super::array::{Array, Each, ShapedTerm};
use super::constants::Constants;
use super::matrix::{Matrix, Vector};
use super::terms::{List, Map, Product, WithShape};
use crate::format::nat::{Length, Nat, Plus};
use crate::format::{Format, Grows, Wide, Widened};
use crate::kernel::unroll::sum_of_products;
use crate::kernel::{Lowering, execute};
use crate::number::bound::{Bound, Derived};
use crate::number::constant::{Const, Constant, Placement};
use crate::number::fix::Fix;
use crate::number::operations::{Add, Convert, Div, Mul, Neg, Sub};
use crate::number::scope::Join;
use crate::number::term::Nil;
use core::marker::PhantomData;
use core::ops;
use typenum::{U1, Unsigned};

type ArrayFormat<O, F, L, R> = <<L as Array>::Meets<F> as Format>::With<<R as Array>::Meets<F>, O>;
type BothScopes<L, R> = Join<<L as Array>::Scope, <R as Array>::Scope>;
type ArrayLike<G, L, S, T> = Matrix<G, <L as Array>::Rows, <L as Array>::Columns, Derived<S, T>>;

type Pairs<O, F, L, R> = Map<ArrayFormat<O, F, L, R>, O, ShapedTerm<L, F>, ShapedTerm<R, F>>;
type Mapped<O, F, L, R> = ArrayLike<ArrayFormat<O, F, L, R>, L, BothScopes<L, R>, Pairs<O, F, L, R>>;

type Singles<O, G, F, A> = Map<G, O, ShapedTerm<A, F>, WithShape<Nil, <A as Array>::Rows, <A as Array>::Columns>>;
type ConvertedArray<G, F, A> = ArrayLike<G, A, <A as Array>::Scope, Singles<Convert, G, F, A>>;

/// |a1 b1 + ... + an bn| <= n 2^(Qa + Qb) < 2^(Qa + Qb + digits(n))
pub struct Sums<N>(PhantomData<N>);

impl<N: Nat> Grows for Sums<N> {
    type Grown<F: Format, G: Format> = Wide<Plus<Plus<F::Q, G::Q>, N::Digits>, Plus<F::P, G::P>>;
}

type Summed<F, L, R> = ArrayFormat<Sums<<R as Array>::Rows>, F, L, R>;
type Products<F, L, R> = Product<Summed<F, L, R>, ShapedTerm<L, F>, ShapedTerm<R, F>>;
type Multiplied<F, L, R> =
    Matrix<Summed<F, L, R>, <L as Array>::Rows, <R as Array>::Columns, Derived<BothScopes<L, R>, Products<F, L, R>>>;

type Dot<F, L, R> =
    Product<Summed<F, L, R>, WithShape<<L as Array>::Term<F>, U1, <L as Array>::Rows>, ShapedTerm<R, F>>;
type Dotted<F, L, R> = Fix<Summed<F, L, R>, Derived<BothScopes<L, R>, Dot<F, L, R>>>;

/// The `inner` products from `left[start]` along a row, and from `right[column]` down a column.
#[inline(always)]
fn dot<F: Format, R: Array>(lowering: &Lowering, left: &impl Array, start: usize, right: &R, column: usize) -> i128 {
    sum_of_products!(8, lowering, R::Rows::USIZE, true, |k| {
        (left.element::<F>(start + k), right.element::<F>(k * R::Columns::USIZE + column))
    })
}

/// An operator on each pair of elements. `$l` and `$r` view the operands as arrays.
macro_rules! elementwise {
    ($op:ident $method:ident [$($generics:tt)*] $left:ty, $right:ty => $l:ty = $view_left:expr, $r:ty = $view_right:expr) => {
        impl<$($generics)*> ops::$op<$right> for $left {
            type Output = Mapped<$op, F, $l, $r>;

            #[inline(always)]
            fn $method(self, right: $right) -> Self::Output {
                let (lowering, left, right): (_, $l, $r) = (Pairs::<$op, F, $l, $r>::LOWERING, $view_left(self), $view_right(right));
                Matrix::proved(#[inline(always)] |i| execute(lowering, left.element::<F>(i), right.element::<F>(i), 0))
            }
        }
    };
}

/// Sums, differences and products of two arrays, one of which is a variable in `F`.
macro_rules! arrays {
    ([$($generics:tt)*] $left:ty, $right:ty) => {
        elementwise!(Add add [$($generics)*] $left, $right => $left = core::convert::identity, $right = core::convert::identity);
        elementwise!(Sub sub [$($generics)*] $left, $right => $left = core::convert::identity, $right = core::convert::identity);

        impl<$($generics)*> ops::Mul<$right> for $left {
            type Output = Multiplied<F, $left, $right>;

            #[inline(always)]
            fn mul(self, right: $right) -> Self::Output {
                let lowering = Products::<F, $left, $right>::LOWERING;
                let (inner, columns) = (<$left as Array>::Columns::USIZE, <$right as Array>::Columns::USIZE);
                Matrix::proved(#[inline(always)] |i| dot::<F, _>(lowering, &self, i / columns * inner, &right, i % columns))
            }
        }
    };
}

arrays!([F: Format, R: Length, C: Length, B: Bound, G: Format, S: Length, D: Length, A: Bound] Matrix<F, R, C, B>, Matrix<G, S, D, A>);
arrays!([F: Format, R: Length, C: Length, B: Bound, L: List, P: Placement] Matrix<F, R, C, B>, Constants<L, P>);
arrays!([F: Format, R: Length, C: Length, B: Bound, L: List, P: Placement] Constants<L, P>, Matrix<F, R, C, B>);

/// A scalar times an array, and the array times or over the scalar.
macro_rules! scaling {
    ([$($generics:tt)*] $scalar:ty, $array:ty) => {
        elementwise!(Mul mul [$($generics)*] $scalar, $array => Each<$scalar, $array> = Each::new, $array = core::convert::identity);
        elementwise!(Mul mul [$($generics)*] $array, $scalar => $array = core::convert::identity, Each<$scalar, $array> = Each::new);
        elementwise!(Div div [$($generics)*] $array, $scalar => $array = core::convert::identity, Each<$scalar, $array> = Each::new);
    };
}

scaling!([F: Format, R: Length, C: Length, B: Bound, G: Format, A: Bound] Fix<G, A>, Matrix<F, R, C, B>);
scaling!([F: Format, R: Length, C: Length, B: Bound, K: Constant] Const<K>, Matrix<F, R, C, B>);
scaling!([F: Format, B: Bound, L: List, P: Placement] Fix<F, B>, Constants<L, P>);

impl<F: Format, R: Length, C: Length, B: Bound> ops::Neg for Matrix<F, R, C, B> {
    type Output = ArrayLike<F::With<F, Neg>, Self, B::Scope, Singles<Neg, F::With<F, Neg>, F, Self>>;

    #[inline(always)]
    fn neg(self) -> Self::Output {
        let lowering = Singles::<Neg, F::With<F, Neg>, F, Self>::LOWERING;
        Matrix::proved(
            #[inline(always)]
            |i| execute(lowering, self.element::<F>(i), 0, 0),
        )
    }
}

impl<F: Format, R: Length, C: Length, B: Bound> Matrix<F, R, C, B> {
    /// The same values in the exact format [`Wide`], whose results grow.
    #[must_use]
    #[inline(always)]
    pub fn wide(self) -> ConvertedArray<Widened<F>, F, Self> {
        let lowering = Singles::<Convert, Widened<F>, F, Self>::LOWERING;
        Matrix::proved(
            #[inline(always)]
            |i| execute(lowering, self.element::<F>(i), 0, 0),
        )
    }
}

impl<F: Format, N: Length, B: Bound> Vector<F, N, B> {
    /// The dot product with a vector or a list of constants. It is summed exactly; a `Word` then
    /// rounds once, and only that result must fit.
    #[must_use]
    #[inline(always)]
    pub fn dot<R: Array<Columns = U1>>(self, other: R) -> Dotted<F, Self, R> {
        Fix::proved(dot::<F, R>(Dot::<F, Self, R>::LOWERING, &self, 0, &other, 0))
    }
}

impl<L: List<Columns = U1>, P: Placement> Constants<L, P> {
    /// The dot product with a vector, as in [`Matrix::dot`].
    #[must_use]
    #[inline(always)]
    pub fn dot<F: Format, N: Length, B: Bound>(self, other: Vector<F, N, B>) -> Dotted<F, Self, Vector<F, N, B>> {
        Fix::proved(dot::<F, _>(Dot::<F, Self, Vector<F, N, B>>::LOWERING, &self, 0, &other, 0))
    }
}
