//! `Word` and `Wide`.

use super::mode::{Mode, Nearest};
use super::nat::{Magnitude, Max, Nat, Plus};
use super::sealed::Sealed;
use super::table::Raw;
use crate::arith::layout::Layout;
use core::marker::PhantomData;

/// A fixed-point format: [`Word`] or [`Wide`].
///
/// ```
/// use surefix::{prelude::*, Bound, Format};
///
/// fn square<F: Format, B: Bound>(x: Fix<F, B>) -> f64 {
///     (x * x).to_f64()
/// }
/// assert_eq!(square(Fix::<Word<U3, U4>, range!(0, 2)>::MAX), 4.0);
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a format",
    note = "use `Word<Q, P>` or `Wide<Q, P>`, as in `Word<U3, U12>`"
)]
pub trait Format: Sealed + Copy + 'static {
    /// The smallest signed integer that holds the format.
    type Raw: Raw;
    #[doc(hidden)]
    type Q: Nat;
    #[doc(hidden)]
    type P: Nat;
    #[doc(hidden)]
    const LAYOUT: Layout;
    /// The result's format, with `G` on the right: a `Word` if both are, or else a grown `Wide`.
    #[doc(hidden)]
    type With<G: Format, R: Grows>: Format;
    /// The result's format, with the `Word` `F` on the left.
    #[doc(hidden)]
    type After<F: Format, R: Grows>: Format;
    /// What a constant in its own format `G` counts as beside this one.
    #[doc(hidden)]
    type Admit<G: Format>: Format;
    /// This format, with as many more bits as it takes to hold the values of `G` too.
    #[doc(hidden)]
    type Holding<G: Format>: Format;
}

/// How an operation's exact result grows from its operands' formats.
pub trait Grows {
    type Grown<F: Format, G: Format>: Format;
}

type Storage<Q, P> = <<Plus<Q, P> as Nat>::Magnitude as Magnitude>::Raw;

/// The growing format with the widths of `F`.
pub type Widened<F> = Wide<<F as Format>::Q, <F as Format>::P>;

/// The limiting format with a sign, `Q` integer bits and `P` fraction bits.
///
/// It holds the multiples of 2^-P in [-2^Q, 2^Q - 2^-P]. Every result stays in the format: it is
/// computed exactly, rounded by `R`, and must be proved to fit.
///
/// ```
/// use surefix::prelude::*;
///
/// let x = Fix::<Word<U3, U4>, range!(-2, 2)>::new(k!(0.3125));
/// assert_eq!((x * x).to_f64(), 0.125); // 0.09765625, rounded to a sixteenth
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Word<Q, P, R = Nearest>(PhantomData<(Q, P, R)>);

/// The growing format with a sign, `Q` integer bits and `P` fraction bits.
///
/// Sums and products are not rounded, and their widths grow in the type, up to 128 bits. A quotient,
/// a function and a constant without a format of its own are still rounded to the operands' fraction bits.
///
/// ```
/// use surefix::prelude::*;
///
/// let x = Fix::<Word<U3, U4>>::new(k!(0.3125));
/// let square: Fix<Wide<U7, U8>, _> = x.wide() * x;
/// assert_eq!(square.to_f64(), 0.09765625);
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Wide<Q, P>(PhantomData<(Q, P)>);

impl<Q, P, R> Sealed for Word<Q, P, R> {}

impl<Q: Nat, P: Nat, R: Mode> Format for Word<Q, P, R> {
    type Raw = Storage<Q, P>;
    type Q = Q;
    type P = P;
    const LAYOUT: Layout = Layout::word(Q::COUNT, P::COUNT).with_rounding(R::ROUNDING);
    type With<G: Format, T: Grows> = G::After<Self, T>;
    type After<F: Format, T: Grows> = F;
    type Admit<G: Format> = Self;
    type Holding<G: Format> = Word<Max<Q, G::Q>, Max<P, G::P>, R>;
}

impl<Q, P> Sealed for Wide<Q, P> {}

impl<Q: Nat, P: Nat> Format for Wide<Q, P> {
    type Raw = Storage<Q, P>;
    type Q = Q;
    type P = P;
    const LAYOUT: Layout = Layout { wide: true, ..Layout::word(Q::COUNT, P::COUNT) };
    type With<G: Format, T: Grows> = T::Grown<Self, G>;
    type After<F: Format, T: Grows> = T::Grown<F, Self>;
    type Admit<G: Format> = Widened<G>;
    type Holding<G: Format> = Wide<Max<Q, G::Q>, Max<P, G::P>>;
}

impl Layout {
    /// The layout of a format type.
    pub const fn of<F: Format>() -> Self {
        F::LAYOUT
    }
}
