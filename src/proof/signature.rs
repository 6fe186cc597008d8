//! The types that a proved function takes and returns.

use crate::format::integer::Integer;
use crate::format::nat::{Length, Nat, Plus, Times};
use crate::format::{Format, Sealed};
use crate::linear::array::Array;
use crate::linear::matrix::Matrix;
use crate::linear::terms::Limited;
use crate::number::angle::{Angle, AngleTerm, HalfTurns, Turn};
use crate::number::bound::{Bound, Derived, Within};
use crate::number::compare::{Either, Truth};
use crate::number::fix::Fix;
use crate::number::narrow::{KEY, Key, Limitable};
use crate::number::operand::Operand;
use crate::number::operations::{Limit, Returned};
use crate::number::ranges::{RangeSpec, Whole};
use crate::number::scope::{History, Kept, Scope};
use crate::number::term::{Apply, Arg, Opaque, Owner, Replay, Term};
use crate::tree::links::Link;
use typenum::{U0, U1, Unsigned};

/// A declared type.
#[diagnostic::on_unimplemented(
    message = "a proved function cannot take or return `{Self}`",
    note = "use `Fix`, `Vector` or `Matrix` with a declared range, `Angle` or `bool`",
    note = "for an array such as `[Fix<W>; 3]`, write `Vector<W, U3>`"
)]
pub trait Value: Sealed + Sized {
    type Rows: Nat;
    type Columns: Nat;
    /// Its elements as the inputs from slot `At` on.
    type Inputs<At: Nat, W: Owner>: Term;
    type Marked<S: Scope, At: Nat, W: Owner>;
    fn mark<S: Scope, At: Nat, W: Owner>(self, key: Key) -> Self::Marked<S, At, W>;
    /// Takes its elements from raw values, checking their ranges.
    fn read(raws: &[i128]) -> Option<Self>;
    /// Gives its raw elements, in order.
    fn write(&self, put: &mut impl FnMut(i128));
}

pub type Len<V> = Times<<V as Value>::Rows, <V as Value>::Columns>;

impl<F: Format, L: RangeSpec> Value for Fix<F, Within<L>> {
    type Rows = U1;
    type Columns = U1;
    type Inputs<At: Nat, W: Owner> = Arg<F, L, U1, At, W>;
    type Marked<S: Scope, At: Nat, W: Owner> = Fix<F, Derived<S, Arg<F, L, U1, At, W>>>;

    #[inline(always)]
    fn mark<S: Scope, At: Nat, W: Owner>(self, _: Key) -> Self::Marked<S, At, W> {
        Fix::stored(self.to_raw())
    }

    fn read(raws: &[i128]) -> Option<Self> {
        Self::try_from_raw_int(*raws.first()?).ok()
    }

    #[inline(always)]
    fn write(&self, put: &mut impl FnMut(i128)) {
        put(self.to_raw().widen());
    }
}

impl<F: Format, R: Length, C: Length, L: RangeSpec> Value for Matrix<F, R, C, Within<L>> {
    type Rows = R;
    type Columns = C;
    type Inputs<At: Nat, W: Owner> = Arg<F, L, Times<R, C>, At, W>;
    type Marked<S: Scope, At: Nat, W: Owner> = Matrix<F, R, C, Derived<S, Self::Inputs<At, W>>>;

    #[inline(always)]
    fn mark<S: Scope, At: Nat, W: Owner>(self, _: Key) -> Self::Marked<S, At, W> {
        self.rebound()
    }

    fn read(raws: &[i128]) -> Option<Self> {
        let raws = raws.get(..Len::<Self>::USIZE)?;
        Self::checked(|i| raws[i]).ok()
    }

    fn write(&self, put: &mut impl FnMut(i128)) {
        (0..Len::<Self>::USIZE).for_each(|i| put(self.element::<F>(i)));
    }
}

impl<I: Turn> Value for Angle<I> {
    type Rows = U1;
    type Columns = U1;
    type Inputs<At: Nat, W: Owner> = Arg<HalfTurns<I>, Whole, U1, At, W>;
    type Marked<S: Scope, At: Nat, W: Owner> = Angle<I, Kept<S, Self::Inputs<At, W>>>;

    #[inline(always)]
    fn mark<S: Scope, At: Nat, W: Owner>(self, _: Key) -> Self::Marked<S, At, W> {
        Angle::stored(self.to_raw())
    }

    fn read(raws: &[i128]) -> Option<Self> {
        raws.first().filter(|raw| I::SPAN.contains(**raw)).map(|raw| Self::from_raw(I::truncate(*raw)))
    }

    #[inline(always)]
    fn write(&self, put: &mut impl FnMut(i128)) {
        put(self.to_raw().widen());
    }
}

/// A `bool` stays a plain `bool` in the body, so that `if` works on it.
impl Value for bool {
    type Rows = U1;
    type Columns = U1;
    type Inputs<At: Nat, W: Owner> = Arg<Truth, Either, U1, At, W>;
    type Marked<S: Scope, At: Nat, W: Owner> = Self;

    #[inline(always)]
    fn mark<S: Scope, At: Nat, W: Owner>(self, _: Key) -> Self {
        self
    }

    fn read(raws: &[i128]) -> Option<Self> {
        raws.first().filter(|raw| matches!(raw, 0 | 1)).map(|raw| *raw == 1)
    }

    #[inline(always)]
    fn write(&self, put: &mut impl FnMut(i128)) {
        put(*self as i128);
    }
}

/// A computed value that can be returned as the declared type `R`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be returned as `{R}`",
    note = "a body ends in a `Fix` or a constant, a vector, an angle or a `bool`, as its return type says, or in a tuple of them"
)]
pub trait Returns<R>: Sealed {
    type Terms: Terms;
    fn finish(self) -> R;
}

/// The terms of a function's results.
pub trait Terms: Sealed {
    /// One for each result.
    const TREES: &'static [Link];
}

pub struct One<T>(core::marker::PhantomData<T>);

impl<T> Sealed for One<T> {}

impl<T: Term> Terms for One<T> {
    const TREES: &'static [Link] = &[T::TREE];
}

/// The terms of a single scalar result of the type `R`, which can be computed again.
pub trait Replayed<R>: Terms + Gives<R> {
    /// The raw result for these raw inputs.
    fn replay(inputs: &[i128]) -> i128;
}

/// Other crates cannot name this, so they cannot claim that a term gives a type of theirs.
pub trait Gives<R> {}

/// The term of a scalar that is returned as a `Fix<G, Within<L>>`.
type Returning<G, L, T> = Apply<Limit<Returned, G, L>, G, T>;

impl<G: Format, L: RangeSpec, T> Gives<Fix<G, Within<L>>> for One<Returning<G, L, T>> {}

impl<G: Format, L: RangeSpec, T: Replay> Replayed<Fix<G, Within<L>>> for One<Returning<G, L, T>> {
    #[inline(always)]
    fn replay(inputs: &[i128]) -> i128 {
        Returning::<G, L, T>::replay(inputs)
    }
}

impl<X: Operand, G: Format, L: RangeSpec> Returns<Fix<G, Within<L>>> for X {
    type Terms = One<Returning<G, L, X::Term<G>>>;

    #[inline(always)]
    fn finish(self) -> Fix<G, Within<L>> {
        <X as Limitable<G, L>>::limit::<Returned, _>(self, KEY)
    }
}

// The rows may differ here, so that a wrong length is reported in decimal, with the other faults.
impl<F: Format, R: Length, C: Length, B: Bound, G: Format, S: Length, L: RangeSpec> Returns<Matrix<G, S, C, Within<L>>>
    for Matrix<F, R, C, B>
{
    type Terms = One<Limited<G, Returned, L, Times<S, C>, B::Term<F, Times<R, C>>>>;

    #[inline(always)]
    fn finish(self) -> Matrix<G, S, C, Within<L>> {
        Matrix::proved(
            #[inline(always)]
            |i| self.limited::<Returned, G, L, Times<S, C>>(i),
        )
    }
}

impl<I: Turn, H: History> Returns<Angle<I>> for Angle<I, H> {
    type Terms = One<Apply<Limit<Returned, HalfTurns<I>, Whole>, HalfTurns<I>, AngleTerm<I, H>>>;

    #[inline(always)]
    fn finish(self) -> Angle<I> {
        Angle::from_raw(self.to_raw())
    }
}

impl Returns<bool> for bool {
    type Terms = One<Apply<Limit<Returned, Truth, Either>, Truth, Opaque<Truth, Either, U1>>>;

    #[inline(always)]
    fn finish(self) -> bool {
        self
    }
}

/// A declared type, or a tuple of them.
#[diagnostic::on_unimplemented(
    message = "a proved function cannot take or return `{Self}`",
    note = "use `Fix`, `Vector` or `Matrix` with a declared range, `Angle` or `bool`, or a tuple of them"
)]
pub trait Results {
    fn write_all(&self, put: &mut impl FnMut(i128));
}

impl<V: Value> Results for V {
    fn write_all(&self, put: &mut impl FnMut(i128)) {
        self.write(put);
    }
}

/// A function's arguments, as a tuple.
#[diagnostic::on_unimplemented(
    message = "a proved function takes from one to sixteen arguments of declared types",
    note = "gather more in a `Vector`"
)]
pub trait Arguments: Sealed + Sized {
    const INPUTS: &'static [Link];
    /// The rows and columns of each.
    const SIZES: &'static [[usize; 2]];
    type Marked<S: Scope, W: Owner>;
    fn mark<S: Scope, W: Owner>(self, key: Key) -> Self::Marked<S, W>;
    fn read(raws: &[i128]) -> Option<Self>;
}

/// Implements the traits for each tuple that is a start of the list. Each member comes with the
/// slot at which it begins.
macro_rules! tuples {
    ([$($done:tt)*] $at:ty;) => {};
    ([$($done:tt)*] $at:ty; $v:ident $x:ident $i:tt $($rest:tt)*) => {
        tuples!(@impl $($done)* ($v $x $i $at));
        tuples!([$($done)* ($v $x $i $at)] Plus<$at, Len<$v>>; $($rest)*);
    };
    (@impl $(($v:ident $x:ident $i:tt $at:ty))*) => {
        impl<$($v),*> Sealed for ($($v,)*) {}

        impl<$($v: Value),*> Arguments for ($($v,)*) {
            const INPUTS: &'static [Link] = &[$($v::Inputs::<$at, ()>::TREE),*];
            const SIZES: &'static [[usize; 2]] = &[$([$v::Rows::USIZE, $v::Columns::USIZE]),*];
            type Marked<S: Scope, W: Owner> = ($($v::Marked<S, $at, W>,)*);

            #[inline(always)]
            fn mark<S: Scope, W: Owner>(self, _: Key) -> Self::Marked<S, W> {
                ($(self.$i.mark(KEY),)*)
            }

            fn read(raws: &[i128]) -> Option<Self> {
                Some(($($v::read(raws.get(<$at>::USIZE..)?)?,)*))
            }
        }

        impl<$($v: Value),*> Results for ($($v,)*) {
            fn write_all(&self, put: &mut impl FnMut(i128)) {
                $(self.$i.write(put);)*
            }
        }

        // A `Value` is no tuple, so each member has one term.
        impl<$($v: Terms),*> Terms for ($($v,)*) {
            const TREES: &'static [Link] = &[$($v::TREES[0]),*];
        }

        impl<$($v: Value, $x: Returns<$v>),*> Returns<($($v,)*)> for ($($x,)*) {
            type Terms = ($($x::Terms,)*);

            #[inline(always)]
            fn finish(self) -> ($($v,)*) {
                ($(self.$i.finish(),)*)
            }
        }
    };
}

tuples!([] U0;
    V0 X0 0 V1 X1 1 V2 X2 2 V3 X3 3 V4 X4 4 V5 X5 5 V6 X6 6 V7 X7 7
    V8 X8 8 V9 X9 9 V10 X10 10 V11 X11 11 V12 X12 12 V13 X13 13 V14 X14 14 V15 X15 15
);
