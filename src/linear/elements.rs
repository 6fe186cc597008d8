//! Taking arrays apart and putting them together, with each element's history.

use super::array::{Array, ShapedTerm};
use super::matrix::{Matrix, Vector};
use super::terms::{Joined, Row, Transposed};
use crate::format::Format;
use crate::format::nat::{Length, Nat, Next};
use crate::number::bound::{Bound, Derived};
use crate::number::fix::{Fix, TermOf};
use crate::number::operand::Operand;
use crate::number::scope::Join;
use crate::number::term::Term;
use typenum::U1;

type RowOf<A, F, I> = Derived<<A as Array>::Scope, Row<ShapedTerm<A, F>, I>>;
type TransposeOf<A, F> = Derived<<A as Array>::Scope, Transposed<F, ShapedTerm<A, F>>>;
type Pushed<F, N, V, A> =
    Derived<Join<<V as Array>::Scope, <A as Bound>::Scope>, Joined<F, Next<N>, <V as Array>::Term<F>, TermOf<F, A>>>;

impl<F: Format, R: Length, C: Length, B: Bound> Matrix<F, R, C, B> {
    /// Row `I`, as a vector.
    #[must_use]
    #[inline(always)]
    pub fn row<I: Nat>(&self) -> Vector<F, C, RowOf<Self, F, I>> {
        let () = Row::<ShapedTerm<Self, F>, I>::GUARD;
        Matrix::proved(|i| self.element::<F>(I::USIZE * C::USIZE + i))
    }

    /// The transpose.
    #[must_use]
    #[inline(always)]
    pub fn transpose(&self) -> Matrix<F, C, R, TransposeOf<Self, F>> {
        Matrix::proved(|i| self.element::<F>(i % R::USIZE * C::USIZE + i / R::USIZE))
    }
}

impl<F: Format, N: Length, B: Bound> Vector<F, N, B> {
    /// Element `I`, as in `v.at::<U0>()`.
    #[must_use]
    #[inline(always)]
    pub fn at<I: Nat>(&self) -> Fix<F, RowOf<Self, F, I>> {
        let () = Row::<ShapedTerm<Self, F>, I>::GUARD;
        Fix::proved(self.element::<F>(I::USIZE))
    }

    #[doc(hidden)]
    #[inline(always)]
    pub fn __push<A: Bound>(self, last: Fix<F, A>) -> Vector<F, Next<N>, Pushed<F, N, Self, A>>
    where
        Next<N>: Length,
    {
        Matrix::proved(|i| if i < N::USIZE { self.element::<F>(i) } else { last.raw::<F>() })
    }
}

/// A scalar as a vector of one element.
#[inline(always)]
pub fn single<F: Format, B: Bound>(only: Fix<F, B>) -> Vector<F, U1, Derived<B::Scope, TermOf<F, B>>> {
    Matrix::proved(|_| only.raw::<F>())
}

/// A [`Vector`](crate::Vector) of scalars in one format. Each keeps its own range and history.
///
/// ```
/// use surefix::prelude::*;
///
/// let x = Fix::<Word<U3, U12>, range!(0, 1.5)>::MAX;
/// let powers = vector![x, x * x, x * x * x];
/// assert_eq!(powers.dot(k!([1, -1, 1])).to_f64(), 2.625);
/// ```
#[macro_export]
macro_rules! vector {
    ($first:expr $(, $rest:expr)* $(,)?) => {
        $crate::__private::single($first)$(.__push($rest))*
    };
}
