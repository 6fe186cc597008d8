//! The one type that wraps, because a circle does.

use super::bound::{Bound, Derived};
use super::fix::{Fix, TermOf};
use super::operand::Operand;
use super::operations::{Add, AngleCos, AngleSin, Mul, Neg, Shl, Shr, Sub, Unwrap, Wrap};
use super::ranges::Whole;
use super::scope::{History, Join, Lost, Scope};
use super::term::{Apply, Replay, Term};
use crate::format::nat::{Nat, Next, Plus};
use crate::format::table::Raw;
use crate::format::{Format, Invariant, Sealed, Wide, Word};
use crate::kernel::execute;
use crate::ops::op::Op;
use crate::tree::links::{Link, Tree};
use crate::tree::node::Node;
use core::marker::PhantomData;
use core::{fmt, ops};
use typenum::{U0, U1, U2, U7, U15, U31, U63};

/// An integer that stores an [`Angle`].
#[diagnostic::on_unimplemented(message = "an angle is stored in `i8`, `i16`, `i32` or `i64`")]
pub trait Turn: Raw {
    /// Its bits, less the sign.
    type P: Nat;
}

macro_rules! turns {
    ($($int:ident $p:ident)*) => {$(
        impl Turn for $int {
            type P = $p;
        }
    )*};
}

turns!(i8 U7 i16 U15 i32 U31 i64 U63);

/// An angle is a number of half turns in [-1, 1).
pub type HalfTurns<I> = Word<U0, <I as Turn>::P>;
pub type AngleTerm<I, H> = <H as History>::Term<HalfTurns<I>, Whole, U1>;

/// An angle that wraps on purpose. The whole range of the integer `I` is one turn.
///
/// Sums and differences are exact, modulo a turn. Inside `proved!`, the error of an angle is
/// measured along the circle, in half turns. The second parameter holds its history there.
///
/// ```
/// use surefix::prelude::*;
///
/// let mut phase = Angle::<i16>::from_raw(24576); // 135°
/// phase += Angle::from_raw(24576);
/// assert_eq!(phase.to_raw(), -16384); // 270° is -90°
/// assert_eq!(phase.sin::<Word<U1, U14>>().to_f64(), -1.0);
/// ```
#[repr(transparent)]
pub struct Angle<I, H = Lost>(I, Invariant<H>);

impl<I, H> Sealed for Angle<I, H> {}

impl<I: Turn, H> Clone for Angle<I, H> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<I: Turn, H> Copy for Angle<I, H> {}

/// π, or its reciprocal.
pub struct Pi<F, const INVERSE: bool>(PhantomData<F>);

impl<F: Format, const INVERSE: bool> Term for Pi<F, INVERSE> {
    const TREE: Link = &Tree { nodes: &[Node::leaf(Op::Pi { inverse: INVERSE }, F::LAYOUT)], ..Tree::EMPTY };
}

impl<F: Format, const INVERSE: bool> Replay for Pi<F, INVERSE> {
    #[inline(always)]
    fn replay(_: &[i128]) -> i128 {
        super::constant::value::<Self>()
    }
}

/// The angle that is `T` half turns, in the scope `S`.
type Wrapping<I, T> = Apply<Wrap, HalfTurns<I>, T>;
type Wrapped<I, S, T> = Angle<I, <S as Scope>::Remember<Wrapping<I, T>>>;

/// Fine enough that 1/π moves no angle from `F` by more than a quarter of a step.
type Fine<I, F> = Next<Plus<<I as Turn>::P, <F as Format>::Q>>;
type InversePi<I, F> = Pi<Wide<U0, Fine<I, F>>, true>;
type FromRadians<I, F, B> =
    Apply<Mul, Wide<<F as Format>::Q, Plus<<F as Format>::P, Fine<I, F>>>, TermOf<F, B>, InversePi<I, F>>;
type FromTurns<F, B> = Apply<Shl<U1>, Wide<Next<<F as Format>::Q>, <F as Format>::P>, TermOf<F, B>>;
type Read<I, H> = Apply<Unwrap, HalfTurns<I>, AngleTerm<I, H>>;
type FinePi<F> = Pi<Wide<U2, Next<<F as Format>::P>>, false>;
type ToRadians<I, H, F> = Apply<Mul, F, Read<I, H>, FinePi<F>>;
type ToTurns<I, H, F> = Apply<Shr<U1>, F, Read<I, H>>;
type FromAngle<F, H, T> = Fix<F, Derived<<H as History>::Scope, T>>;
type Unwrapped<I> = Wide<U1, <I as Turn>::P>;

impl<I: Turn> Angle<I> {
    /// The angle of `raw / 2^N` turns, where `I` has N bits.
    #[inline(always)]
    pub const fn from_raw(raw: I) -> Self {
        Self(raw, PhantomData)
    }

    /// An angle from any number of radians.
    #[inline(always)]
    pub fn from_radians<F: Format, B: Bound>(radians: Fix<F, B>) -> Wrapped<I, B::Scope, FromRadians<I, F, B>> {
        let half_turns =
            execute(FromRadians::<I, F, B>::LOWERING, radians.raw::<F>(), InversePi::<I, F>::replay(&[]), 0);
        Angle::wrap::<FromRadians<I, F, B>>(half_turns)
    }

    /// An angle from any number of turns.
    #[inline(always)]
    pub fn from_turns<F: Format, B: Bound>(turns: Fix<F, B>) -> Wrapped<I, B::Scope, FromTurns<F, B>> {
        Angle::wrap::<FromTurns<F, B>>(execute(FromTurns::<F, B>::LOWERING, turns.raw::<F>(), 0, 0))
    }
}

impl<I: Turn, H: History> Angle<I, H> {
    /// The caller has made `H` the history of this value.
    #[inline(always)]
    pub(crate) const fn stored(raw: I) -> Self {
        Self(raw, PhantomData)
    }

    #[inline(always)]
    fn wrap<T: Term>(half_turns: i128) -> Self {
        Self::stored(I::truncate(execute(Wrapping::<I, T>::LOWERING, half_turns, 0, 0)))
    }

    /// The stored integer.
    #[inline(always)]
    pub const fn to_raw(self) -> I {
        self.0
    }

    /// The sine in the format `F`, as accurate as [`Fix::sin`].
    #[inline(always)]
    pub fn sin<F: Format>(self) -> FromAngle<F, H, Apply<AngleSin, F, AngleTerm<I, H>>> {
        Fix::proved(execute(Apply::<AngleSin, F, AngleTerm<I, H>>::LOWERING, self.0.widen(), 0, 0))
    }

    /// The cosine in the format `F`, as accurate as [`Fix::sin`].
    #[inline(always)]
    pub fn cos<F: Format>(self) -> FromAngle<F, H, Apply<AngleCos, F, AngleTerm<I, H>>> {
        Fix::proved(execute(Apply::<AngleCos, F, AngleTerm<I, H>>::LOWERING, self.0.widen(), 0, 0))
    }

    /// The radians, from -π to π, in the format `F`. If rounding could have carried the angle past
    /// ±π, the error is unknown.
    #[inline(always)]
    pub fn to_radians<F: Format>(self) -> FromAngle<F, H, ToRadians<I, H, F>> {
        Fix::proved(execute(ToRadians::<I, H, F>::LOWERING, self.0.widen(), FinePi::<F>::replay(&[]), 0))
    }

    /// The turns, from -1/2 to 1/2, in the format `F`. The error is as for `to_radians`.
    #[inline(always)]
    pub fn to_turns<F: Format>(self) -> FromAngle<F, H, ToTurns<I, H, F>> {
        Fix::proved(execute(ToTurns::<I, H, F>::LOWERING, self.0.widen(), 0, 0))
    }
}

macro_rules! operators {
    ($($op:ident $method:ident $assign:ident $assign_method:ident;)*) => {$(
        impl<I: Turn, H: History, J: History> ops::$op<Angle<I, J>> for Angle<I, H> {
            type Output = Wrapped<I, Join<H::Scope, J::Scope>, Apply<$op, Unwrapped<I>, AngleTerm<I, H>, AngleTerm<I, J>>>;

            #[inline(always)]
            fn $method(self, other: Angle<I, J>) -> Self::Output {
                type Exact<I, H, J> = Apply<$op, Unwrapped<I>, AngleTerm<I, H>, AngleTerm<I, J>>;
                Angle::wrap::<Exact<I, H, J>>(execute(Exact::<I, H, J>::LOWERING, self.0.widen(), other.0.widen(), 0))
            }
        }

        impl<I: Turn> ops::$assign for Angle<I> {
            #[inline(always)]
            fn $assign_method(&mut self, other: Self) {
                *self = ops::$op::$method(*self, other);
            }
        }
    )*};
}

operators! {
    Add add AddAssign add_assign;
    Sub sub SubAssign sub_assign;
}

impl<I: Turn, H: History> ops::Neg for Angle<I, H> {
    type Output = Wrapped<I, H::Scope, Apply<Neg, Unwrapped<I>, AngleTerm<I, H>>>;

    #[inline(always)]
    fn neg(self) -> Self::Output {
        type Exact<I, H> = Apply<Neg, Unwrapped<I>, AngleTerm<I, H>>;
        Angle::wrap::<Exact<I, H>>(execute(Exact::<I, H>::LOWERING, self.0.widen(), 0, 0))
    }
}

impl<I: Turn> Default for Angle<I> {
    fn default() -> Self {
        Self::from_raw(I::default())
    }
}

impl<I: Turn, H, J> PartialEq<Angle<I, J>> for Angle<I, H> {
    fn eq(&self, other: &Angle<I, J>) -> bool {
        self.0 == other.0
    }
}

impl<I: Turn, H> Eq for Angle<I, H> {}

impl<I: Turn, H> core::hash::Hash for Angle<I, H> {
    fn hash<S: core::hash::Hasher>(&self, state: &mut S) {
        self.0.hash(state);
    }
}

/// The exact degrees, from -180 to 180, as in `-22.5°`.
impl<I: Turn, H> fmt::Display for Angle<I, H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        super::display::write(f, self.0.widen() * 180, HalfTurns::<I>::LAYOUT.p)?;
        f.write_str("°")
    }
}

impl<I: Turn, H> fmt::Debug for Angle<I, H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
