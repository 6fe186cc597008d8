//! Constants: exact decimals that take a format when they meet a variable.

use super::operations::Operation;
use super::scope::Invariant;
use super::term::{Apply, Nil, Replay, Term};
use crate::analysis::node::Node;
use crate::analysis::op::Op;
use crate::arith::decimal::Decimal;
use crate::format::{Format, Sealed};
use core::marker::PhantomData;

/// A decimal as a type.
pub trait Number: Sealed + 'static {
    const VALUE: Decimal;
}

/// `DIGITS * 10^EXP / OVER`
pub struct Num<const DIGITS: i128, const EXP: i32, const OVER: u64>;

impl<const DIGITS: i128, const EXP: i32, const OVER: u64> Sealed for Num<DIGITS, EXP, OVER> {}

impl<const DIGITS: i128, const EXP: i32, const OVER: u64> Number for Num<DIGITS, EXP, OVER> {
    const VALUE: Decimal = Decimal { digits: DIGITS, exp: EXP, over: OVER };
}

/// Where a constant's format comes from.
pub trait Placement: Sealed {
    /// Its format beside a variable in `F`.
    type Beside<F: Format>: Format;
    /// What that format counts as in the result's.
    type Meets<F: Format>: Format;
}

/// The format of the other operand.
pub struct Borrowed;

impl Sealed for Borrowed {}

impl Placement for Borrowed {
    type Beside<F: Format> = F;
    type Meets<F: Format> = F;
}

impl<G: Format> Placement for G {
    type Beside<F: Format> = G;
    type Meets<F: Format> = F::Admit<G>;
}

/// A constant expression.
pub trait Constant: Sealed {
    type Placement: Placement;
    /// Its term beside a variable in `F`. The range of that is a single value.
    type Term<F: Format>: Term;
}

/// A constant, as [`k!`](crate::k) writes it. It takes no space.
///
/// ```
/// use surefix::prelude::*;
///
/// let gain = k!(1.5);
/// assert_eq!(size_of_val(&gain), 0);
/// assert_eq!((gain * Fix::<Word<U3, U4>, range!(0, 2)>::MAX).to_f64(), 3.0);
/// ```
pub struct Const<K>(Invariant<K>);

impl<K> Const<K> {
    #[doc(hidden)]
    pub const NEW: Self = Self(PhantomData);
}

impl<K> Clone for Const<K> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<K> Copy for Const<K> {}

/// A number, as a constant expression and, with a format for `P`, as a term.
pub struct Literal<N, P = Borrowed>(Invariant<(N, P)>);

impl<N, P> Sealed for Literal<N, P> {}

impl<N: Number, P: Placement> Constant for Literal<N, P> {
    type Placement = P;
    type Term<F: Format> = Literal<N, P::Beside<F>>;
}

impl<N: Number, F: Format> Term for Literal<N, F> {
    const NODES: &'static [Node] = &[Node::leaf(Op::Const(N::VALUE), F::LAYOUT)];
}

impl<N: Number, F: Format> Replay for Literal<N, F> {
    #[inline(always)]
    fn replay(_: &[i128]) -> i128 {
        value::<Self>()
    }
}

/// An operation on constants. It is a step in the format of the variable that it meets.
pub struct Folded<O, A, B = Absent>(Invariant<(O, A, B)>);

/// The second operand of a negation.
pub struct Absent;

impl Sealed for Absent {}

impl Constant for Absent {
    type Placement = Borrowed;
    type Term<F: Format> = Nil;
}

impl<O, A, B> Sealed for Folded<O, A, B> {}

impl<O: Operation, A: Constant, B: Constant> Constant for Folded<O, A, B> {
    type Placement = Borrowed;
    type Term<F: Format> = Apply<O, F, A::Term<F>, B::Term<F>>;
}

/// The raw value of a constant's term. The step that uses it guards it.
#[inline(always)]
pub const fn value<T: Term>() -> i128 {
    const { T::NODES[0].step.facts.span.lo }
}

impl<N: Number, P> core::fmt::Debug for Const<Literal<N, P>> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.pad(crate::arith::text::Text::new().decimal(N::VALUE).as_str())
    }
}
