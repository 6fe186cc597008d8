//! Constants: exact decimals that take a format when they meet a variable.

use super::operations::Operation;
use super::ranges::Number;
use super::term::{Apply, Nil, Replay, Term};
use crate::format::{Format, Invariant, Sealed, Word};
use crate::ops::op::Op;
use crate::tree::links::{Link, Tree};
use crate::tree::node::Node;
use core::marker::PhantomData;
use typenum::U0;

/// Where a constant's format comes from.
pub trait Placement: Sealed {
    /// Its format beside a variable in `F`.
    type Beside<F: Format>: Format;
    /// What that format counts as in the result's.
    type Meets<F: Format>: Format;
    /// The bits that it asks for, whatever it stands beside.
    type Own: Format;
    /// That of a step on such a constant and a plain one.
    type Computed: Placement;
    /// That of a step on such a constant and one with `P`.
    type With<P: Placement>: Placement;
}

/// The format of the other operand.
pub struct Borrowed;

impl Sealed for Borrowed {}

impl Placement for Borrowed {
    type Beside<F: Format> = F;
    type Meets<F: Format> = F;
    type Own = Word<U0, U0>;
    type Computed = Self;
    type With<P: Placement> = P::Computed;
}

impl<G: Format> Placement for G {
    type Beside<F: Format> = G;
    type Meets<F: Format> = F::Admit<G>;
    type Own = G;
    type Computed = AtLeast<G>;
    type With<P: Placement> = AtLeast<G::Holding<P::Own>>;
}

/// The format of the other operand, widened to hold `G`. So a constant that has a format of its own
/// keeps its bits through arithmetic with other constants.
pub struct AtLeast<G>(PhantomData<G>);

impl<G> Sealed for AtLeast<G> {}

impl<G: Format> Placement for AtLeast<G> {
    type Beside<F: Format> = F::Holding<G>;
    type Meets<F: Format> = F::Admit<F::Holding<G>>;
    type Own = G;
    type Computed = Self;
    type With<P: Placement> = AtLeast<G::Holding<P::Own>>;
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
    const TREE: Link = &Tree { nodes: &[Node::leaf(Op::Const(N::VALUE), F::LAYOUT)], ..Tree::EMPTY };
}

impl<N: Number, F: Format> Replay for Literal<N, F> {
    #[inline(always)]
    fn replay(_: &[i128]) -> i128 {
        value::<Self>()
    }
}

/// An operation on constants. It is a step, in the format that their placements give.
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
    type Placement = <A::Placement as Placement>::With<B::Placement>;
    type Term<F: Format> = Apply<O, Placed<Self, F>, A::Term<Placed<Self, F>>, B::Term<Placed<Self, F>>>;
}

type Placed<K, F> = <<K as Constant>::Placement as Placement>::Beside<F>;

/// The raw value of a constant's term. The step that uses it guards it.
#[inline(always)]
pub const fn value<T: Term>() -> i128 {
    const { T::TREE.nodes[0].step.facts.span.lo }
}

impl<N: Number, P> core::fmt::Debug for Const<Literal<N, P>> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.pad(crate::arith::text::Text::new().decimal(N::VALUE).as_str())
    }
}
