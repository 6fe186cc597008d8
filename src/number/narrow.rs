//! The ways back to a declared type.

use super::bound::Within;
use super::fix::Fix;
use super::operand::Operand;
use super::operations::{Limit, Limiting, Narrowed, Saturated};
use super::ranges::RangeSpec;
use super::scope::{Choose, Is, Prefer, Remembers, Scope};
use super::term::{Apply, Term};
use crate::format::{Format, Sealed};
use crate::kernel::execute;

/// A value that can be converted to the format `G` and the range `R`.
pub trait Limitable<G: Format, R: RangeSpec>: Sealed + Sized {
    type Scope: Scope;
    type Term<How: Limiting>: Term;
    /// The same kind of value, with the bound `B`.
    type As<B>;
    fn limit<How: Limiting, B>(self, key: Key) -> Self::As<B>;
}

/// Only this crate can make one, so only it can choose the bound that `limit` gives.
pub struct Key(());

pub const KEY: Key = Key(());

impl<X: Operand, G: Format, R: RangeSpec> Limitable<G, R> for X {
    type Scope = X::Scope;
    type Term<How: Limiting> = Apply<Limit<How, G, R>, G, X::Term<G>>;
    type As<B> = Fix<G, B>;

    #[inline(always)]
    fn limit<How: Limiting, B>(self, _: Key) -> Fix<G, B> {
        // The optimiser does better if it never sees a conversion that does nothing.
        if const { Apply::<Limit<How, G, R>, G, X::Term<G>>::UNGUARDED.is_identity() } {
            return Fix::proved(self.raw::<G>());
        }
        let (lo, hi) = Apply::<Limit<How, G, R>, G, X::Term<G>>::LIMITS;
        Fix::proved(execute(Apply::<Limit<How, G, R>, G, X::Term<G>>::LOWERING, self.raw::<G>(), lo, hi))
    }
}

/// Conversion of a number, a constant, a vector or a matrix to a declared type `T`.
///
/// The prelude and `proved!` import this trait. Its parameters are always inferred.
///
/// The result is a `T`. Inside `proved!` it also keeps its history, unless the code needs a plain
/// `T` there: as an argument, in an annotated `let`, or in a body with branches or loops.
///
/// ```
/// use surefix::prelude::*;
///
/// type Fine = Fix<Word<U3, U28>, range!(-4, 4)>;
/// type Coarse = Fix<Word<U3, U4>, range!(-4, 4)>;
/// type Unit = Fix<Word<U1, U6>, range!(-1, 1)>;
///
/// let x = Fine::new(k!(2.7));
/// assert_eq!(x.narrow::<Coarse>().to_f64(), 2.6875);
/// assert_eq!(x.saturate::<Unit>().to_f64(), 1.0);
/// ```
pub trait Narrow<G: Format, R: RangeSpec, H, Choice>: Limitable<G, R>
where
    <Self::Scope as Scope>::Chooser: Choose<Choice>,
{
    /// Rounds as the format of `T` says. The result must be proved to be in the range of `T`, and
    /// within its error budget.
    #[must_use]
    #[inline(always)]
    fn narrow<T>(self) -> Self::As<Within<R, H>>
    where
        Self::As<Within<R>>: Is<T>,
        <Self::Scope as Scope>::Chooser: Prefer<T>,
        (): Remembers<Choice, H, Self::Scope, Self::Term<Narrowed>>,
    {
        let () = Self::Term::<Narrowed>::GUARD;
        self.limit::<Narrowed, _>(KEY)
    }

    /// Rounds, and clamps at run time to the range of `T`, on each side that it can pass.
    #[must_use = "this gives the clamped value, and leaves the original as it is"]
    #[inline(always)]
    fn saturate<T>(self) -> Self::As<Within<R, H>>
    where
        Self::As<Within<R>>: Is<T>,
        <Self::Scope as Scope>::Chooser: Prefer<T>,
        (): Remembers<Choice, H, Self::Scope, Self::Term<Saturated>>,
    {
        let () = Self::Term::<Saturated>::GUARD;
        self.limit::<Saturated, _>(KEY)
    }
}

impl<X: Limitable<G, R>, G: Format, R: RangeSpec, H, Choice> Narrow<G, R, H, Choice> for X where
    <X::Scope as Scope>::Chooser: Choose<Choice>
{
}
