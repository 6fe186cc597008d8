//! Polynomials from a list of coefficients, by Horner's rule.

use super::array::{Array, ShapedTerm};
use super::constants::Constants;
use super::terms::{List, Listed, Row, WithShape};
use crate::format::Format;
use crate::format::nat::{Nat, Next, Plus};
use crate::kernel::{Lowering, execute};
use crate::number::bound::{Bound, Derived};
use crate::number::constant::{Placement, value};
use crate::number::fix::{Fix, TermOf};
use crate::number::operand::Operand;
use crate::number::operations::{Add, Convert, Mul};
use crate::number::term::{Apply, InOrder, Nil, Replay, Term};
use crate::ops::product::fused;
use core::marker::PhantomData;
use typenum::{B0, B1, U0, U1, UInt, UTerm};

/// A coefficient is a constant, so `guarded!` can run a polynomial.
impl<F: Format, L: List, I: Nat> Replay for Row<WithShape<Listed<F, L>, L::Rows, U1>, I> {
    #[inline(always)]
    fn replay(_: &[i128]) -> i128 {
        value::<Self>()
    }
}

/// The sum so far in Horner's rule, for the variable `X` and the next coefficient `K`.
pub trait Partial {
    type Term: Term;
    /// The product on the way to the next sum.
    type Product<F: Format, X: Term>: Term;
    /// The term after one more coefficient.
    type Then<F: Format, X: Term, K: Term>: Term;
    fn then<F: Format, X: Term, K: Term>(sum: i128, x: i128) -> i128;
}

/// Before the first coefficient, which is then held in the format `G`.
pub struct Start<G>(PhantomData<G>);

impl<G: Format> Partial for Start<G> {
    type Term = Nil;
    type Product<F: Format, X: Term> = Nil;
    type Then<F: Format, X: Term, K: Term> = Apply<Convert, G, K>;

    #[inline(always)]
    fn then<F: Format, X: Term, K: Term>(_: i128, _: i128) -> i128 {
        execute(Apply::<Convert, G, K>::LOWERING, value::<K>(), 0, 0)
    }
}

pub struct SumSoFar<T>(PhantomData<T>);

impl<T: Term> SumSoFar<T> {
    /// One lowering for the next product and sum, if there is one.
    const fn fused<F: Format, X: Term, K: Term>() -> Option<Lowering> {
        type Step<F, T, X, K> = Apply<Add, F, Apply<Mul, F, T, X>, K>;
        let result = Step::<F, T, X, K>::TREE.nodes[0].step.facts.span;
        fused(Apply::<Mul, F, T, X>::UNGUARDED, Step::<F, T, X, K>::UNGUARDED, result)
    }
}

impl<T: Term> Partial for SumSoFar<T> {
    type Term = T;
    type Product<F: Format, X: Term> = Apply<Mul, F, T, X>;
    type Then<F: Format, X: Term, K: Term> = Apply<Add, F, Apply<Mul, F, T, X>, K>;

    #[inline(always)]
    fn then<F: Format, X: Term, K: Term>(sum: i128, x: i128) -> i128 {
        // The guards below count whichever way is taken.
        if const { Self::fused::<F, X, K>().is_some() } {
            let lowering = const {
                &if let Some(lowering) = Self::fused::<F, X, K>() {
                    lowering
                } else {
                    *Apply::<Mul, F, T, X>::UNGUARDED
                }
            };
            return execute(lowering, sum, x, value::<K>());
        }
        let product = execute(Apply::<Mul, F, T, X>::LOWERING, sum, x, 0);
        execute(Apply::<Add, F, Apply<Mul, F, T, X>, K>::LOWERING, product, value::<K>(), 0)
    }
}

/// Takes this many coefficients of `A`, from `I` on: 2 n + b are n, then n, then b.
pub trait Horner: Nat {
    type After<S: Partial, F: Format, X: Term, A: Array, I: Nat>: Partial;
    /// Every step on the way, for its guard.
    type Steps<S: Partial, F: Format, X: Term, A: Array, I: Nat>: Term;
    fn run<S: Partial, F: Format, X: Term, A: Array, I: Nat>(sum: i128, x: i128) -> i128;
}

impl Horner for UTerm {
    type After<S: Partial, F: Format, X: Term, A: Array, I: Nat> = S;
    type Steps<S: Partial, F: Format, X: Term, A: Array, I: Nat> = Nil;

    #[inline(always)]
    fn run<S: Partial, F: Format, X: Term, A: Array, I: Nat>(sum: i128, _: i128) -> i128 {
        sum
    }
}

impl<U: Horner> Horner for UInt<U, B0> {
    type After<S: Partial, F: Format, X: Term, A: Array, I: Nat> =
        U::After<U::After<S, F, X, A, I>, F, X, A, Plus<I, U>>;
    type Steps<S: Partial, F: Format, X: Term, A: Array, I: Nat> =
        InOrder<U::Steps<S, F, X, A, I>, U::Steps<U::After<S, F, X, A, I>, F, X, A, Plus<I, U>>>;

    #[inline(always)]
    fn run<S: Partial, F: Format, X: Term, A: Array, I: Nat>(sum: i128, x: i128) -> i128 {
        U::run::<U::After<S, F, X, A, I>, F, X, A, Plus<I, U>>(U::run::<S, F, X, A, I>(sum, x), x)
    }
}

type OneMore<S, F, X, A, I> = SumSoFar<<S as Partial>::Then<F, X, Row<ShapedTerm<A, F>, I>>>;

impl<U: Horner> Horner for UInt<U, B1> {
    type After<S: Partial, F: Format, X: Term, A: Array, I: Nat> =
        <UInt<U, B0> as Horner>::After<OneMore<S, F, X, A, I>, F, X, A, Next<I>>;
    type Steps<S: Partial, F: Format, X: Term, A: Array, I: Nat> = InOrder<
        InOrder<S::Product<F, X>, S::Then<F, X, Row<ShapedTerm<A, F>, I>>>,
        <UInt<U, B0> as Horner>::Steps<OneMore<S, F, X, A, I>, F, X, A, Next<I>>,
    >;

    #[inline(always)]
    fn run<S: Partial, F: Format, X: Term, A: Array, I: Nat>(sum: i128, x: i128) -> i128 {
        let sum = S::then::<F, X, Row<ShapedTerm<A, F>, I>>(sum, x);
        UInt::<U, B0>::run::<OneMore<S, F, X, A, I>, F, X, A, Next<I>>(sum, x)
    }
}

/// Chooses the leading coefficient's format by whether another follows: `G`, its own, or if it is the
/// only one and so the result, `F`.
pub trait Leading {
    type Format<G: Format, F: Format>: Format;
}

impl Leading for U1 {
    type Format<G: Format, F: Format> = F;
}

impl<U, A, B> Leading for UInt<UInt<U, A>, B> {
    type Format<G: Format, F: Format> = G;
}

type First<F, L, P> = Start<<<L as List>::Rows as Leading>::Format<<P as Placement>::Beside<F>, F>>;
type Evaluated<F, B, L, P> =
    <<<L as List>::Rows as Horner>::After<First<F, L, P>, F, TermOf<F, B>, Constants<L, P>, U0> as Partial>::Term;
type Polynomial<F, B, L, P> = Fix<F, Derived<<B as Bound>::Scope, Evaluated<F, B, L, P>>>;

impl<F: Format, B: Bound> Fix<F, B> {
    /// A polynomial at this value. The highest power comes first, as in NumPy's and MATLAB's
    /// `polyval`. Each product and sum of Horner's rule is a step in this value's format.
    ///
    /// ```
    /// use surefix::prelude::*;
    ///
    /// let x = Fix::<Word<U3, U12>, range!(-1, 1)>::new(k!(0.5));
    /// assert_eq!(x.polyval(k!([4, 0, -3, 0])).to_f64(), -1.0); // 4 x³ - 3 x
    /// ```
    #[must_use]
    #[inline(always)]
    pub fn polyval<L, P>(self, _coefficients: Constants<L, P>) -> Polynomial<F, B, L, P>
    where
        L: List<Columns = U1, Rows: Horner + Leading>,
        P: Placement,
    {
        let () = <L::Rows as Horner>::Steps::<First<F, L, P>, F, TermOf<F, B>, Constants<L, P>, U0>::GUARD;
        Fix::proved(L::Rows::run::<First<F, L, P>, F, TermOf<F, B>, Constants<L, P>, U0>(0, self.raw::<F>()))
    }
}
