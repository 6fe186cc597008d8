//! Layer 4: formats as types.

pub mod nat;
pub mod raw;

use crate::arith::layout::{Layout, Rounding};
use core::marker::PhantomData;
use nat::{Nat, Plus, Rung};
use raw::Raw;

pub trait Sealed {}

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
    type With<G: Format, R: Growth>: Format;
    /// The result's format, with the `Word` `F` on the left.
    #[doc(hidden)]
    type After<F: Format, R: Growth>: Format;
    /// What a constant in its own format `G` counts as beside this one.
    #[doc(hidden)]
    type Admit<G: Format>: Format;
}

/// How an operation's exact result grows from its operands' formats.
pub trait Growth {
    type Grown<F: Format, G: Format>: Format;
}

type Storage<Q, P> = <<Plus<Q, P> as Nat>::Rung as Rung>::Raw;

/// The exact format with the widths of `F`.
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

/// The exact format with a sign, `Q` integer bits and `P` fraction bits.
///
/// Sums and products are not rounded, and their widths grow in the type, up to 128 bits.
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
    const LAYOUT: Layout = Layout::word(Q::U32, P::U32).with_rounding(R::ROUNDING);
    type With<G: Format, T: Growth> = G::After<Self, T>;
    type After<F: Format, T: Growth> = F;
    type Admit<G: Format> = Self;
}

impl<Q, P> Sealed for Wide<Q, P> {}

impl<Q: Nat, P: Nat> Format for Wide<Q, P> {
    type Raw = Storage<Q, P>;
    type Q = Q;
    type P = P;
    const LAYOUT: Layout = Layout { wide: true, ..Layout::word(Q::U32, P::U32) };
    type With<G: Format, T: Growth> = T::Grown<Self, G>;
    type After<F: Format, T: Growth> = T::Grown<F, Self>;
    type Admit<G: Format> = Widened<G>;
}

impl Layout {
    /// The layout of a format type.
    pub const fn of<F: Format>() -> Self {
        F::LAYOUT
    }
}

/// A rounding mode as a type: [`Nearest`], [`NearestEven`], [`Floor`] or [`TowardZero`].
///
/// ```
/// use surefix::{prelude::*, Mode};
///
/// fn halve<R: Mode>(x: Fix<Word<U7, U0, R>>) -> i8 {
///     x.shr::<U1>().to_raw()
/// }
/// assert_eq!(halve::<Floor>(Fix::new(k!(-3))), -2);
/// ```
pub trait Mode: Sealed + Copy + 'static {
    #[doc(hidden)]
    const ROUNDING: Rounding;
}

macro_rules! modes {
    ($($name:ident $doc:literal $up:literal $down:literal;)*) => {$(
        #[doc = $doc]
        ///
        /// ```
        /// use surefix::prelude::*;
        ///
        #[doc = concat!("type N = Fix<Word<U7, U0, ", stringify!($name), ">>;")]
        #[doc = concat!("assert_eq!(N::new(k!(5)).shr::<U1>().to_raw(), ", $up, ");")]
        #[doc = concat!("assert_eq!(N::new(k!(-5)).shr::<U1>().to_raw(), ", $down, ");")]
        /// ```
        #[derive(Clone, Copy, Debug)]
        pub enum $name {}

        impl Sealed for $name {}

        impl Mode for $name {
            const ROUNDING: Rounding = Rounding::$name;
        }
    )*};
}

modes! {
    Nearest "Rounds to the nearest value; a tie goes up. This is the default." "3" "-2";
    NearestEven "Rounds to the nearest value; a tie goes to the even one, so there is no bias." "2" "-2";
    Floor "Rounds down, which is a bare shift." "2" "-3";
    TowardZero "Rounds toward zero, as the paper's product does." "2" "-2";
}
