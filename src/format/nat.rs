//! Arithmetic on typenum's numbers that is defined for all of them.
//!
//! typenum's own operators need a `where` clause for each use. These are generic associated types,
//! so generic code needs none.

use super::sealed::Sealed;
use super::table::{Raw, Shape};
use generic_array::ArrayLength;
use typenum::{B0, B1, U0, U1, UInt, UTerm, Unsigned};

/// A width or an index: one of typenum's `U0`, `U1`, `U2` and so on.
///
/// ```
/// use surefix::{prelude::*, Nat};
///
/// fn step<P: Nat>() -> f64 {
///     Fix::<Word<U1, P>>::MAX.to_f64()
/// }
/// assert_eq!(step::<U2>(), 1.75);
/// ```
#[diagnostic::on_unimplemented(message = "`{Self}` is not one of typenum's numbers", note = "write 12 as `U12`")]
pub trait Nat: Sealed + Unsigned {
    /// The number, or 2^20 if it is larger. typenum's own constants wrap.
    #[doc(hidden)]
    const COUNT: u32;
    #[doc(hidden)]
    type Half: Nat;
    #[doc(hidden)]
    type Odd: Flag;
    #[doc(hidden)]
    type Positive: Flag;
    #[doc(hidden)]
    type Next: Nat;
    /// `Self + N + C`
    #[doc(hidden)]
    type Add<N: Nat, C: Flag>: Nat;
    /// `Self * N`
    #[doc(hidden)]
    type Mul<N: Nat>: Nat;
    /// `Self < N + C`
    #[doc(hidden)]
    type Below<N: Nat, C: Flag>: Flag;
    /// The number of binary digits.
    #[doc(hidden)]
    type Digits: Nat;
    #[doc(hidden)]
    type Magnitude: Magnitude;
}

/// The length of a vector, or the rows or columns of a matrix: a [`Nat`] that can size an array.
///
/// ```
/// use surefix::{prelude::*, Length};
///
/// fn zeros<N: Length>() -> Vector<Word<U3, U4>, N> {
///     Vector::default()
/// }
/// assert_eq!(zeros::<U3>().as_raw(), [0, 0, 0]);
/// ```
pub trait Length: Nat + ArrayLength {}

impl<N: Nat + ArrayLength> Length for N {}

pub type Plus<A, B> = <A as Nat>::Add<B, B0>;
pub type Times<A, B> = <A as Nat>::Mul<B>;
pub type Next<A> = <A as Nat>::Next;
pub type Max<A, B> = <<A as Nat>::Below<B, B0> as Flag>::Nat<B, A>;
type Double<A> = <<A as Nat>::Positive as Flag>::Nat<UInt<A, B0>, U0>;

/// A bit, which chooses its first argument if it is set.
pub trait Flag {
    type If<A: Flag, B: Flag>: Flag;
    type Nat<A: Nat, B: Nat>: Nat;
    /// `2 N + Self`
    type Under<N: Nat>: Nat;
}

impl Flag for B0 {
    type If<A: Flag, B: Flag> = B;
    type Nat<A: Nat, B: Nat> = B;
    type Under<N: Nat> = UInt<N, B0>;
}

impl Flag for B1 {
    type If<A: Flag, B: Flag> = A;
    type Nat<A: Nat, B: Nat> = A;
    type Under<N: Nat> = UInt<N, B1>;
}

type And<A, B> = <A as Flag>::If<B, B0>;
type Or<A, B> = <A as Flag>::If<B1, B>;
type Not<A> = <A as Flag>::If<B0, B1>;
type Xor<A, B> = <A as Flag>::If<Not<B>, B>;

impl Sealed for UTerm {}
impl<U, B> Sealed for UInt<U, B> {}

const fn capped(count: u32) -> u32 {
    if count < 1 << 20 { count } else { 1 << 20 }
}

impl Nat for UTerm {
    const COUNT: u32 = 0;
    type Half = U0;
    type Odd = B0;
    type Positive = B0;
    type Next = U1;
    type Add<N: Nat, C: Flag> = C::Nat<N::Next, N>;
    type Mul<N: Nat> = U0;
    type Below<N: Nat, C: Flag> = Or<N::Positive, C>;
    type Digits = U0;
    type Magnitude = Digits<0>;
}

impl<U: Nat> Nat for UInt<U, B0> {
    const COUNT: u32 = capped(2 * U::COUNT);
    type Half = U;
    type Odd = B0;
    type Positive = B1;
    type Next = UInt<U, B1>;
    // 2 U + (2 H + b) + c = 2 (U + H + (b and c)) + (b xor c)
    type Add<N: Nat, C: Flag> = <Xor<N::Odd, C> as Flag>::Under<U::Add<N::Half, And<N::Odd, C>>>;
    type Mul<N: Nat> = Double<U::Mul<N>>;
    // 2 U < 2 H + b + c  <=>  U < H + (b or c)
    type Below<N: Nat, C: Flag> = U::Below<N::Half, Or<N::Odd, C>>;
    type Digits = Next<U::Digits>;
    type Magnitude = <U::Magnitude as Magnitude>::Up;
}

impl<U: Nat> Nat for UInt<U, B1> {
    const COUNT: u32 = capped(2 * U::COUNT + 1);
    type Half = U;
    type Odd = B1;
    type Positive = B1;
    type Next = UInt<U::Next, B0>;
    // 2 U + 1 + (2 H + b) + c = 2 (U + H + (b or c)) + not (b xor c)
    type Add<N: Nat, C: Flag> = <Not<Xor<N::Odd, C>> as Flag>::Under<U::Add<N::Half, Or<N::Odd, C>>>;
    type Mul<N: Nat> = Plus<Double<U::Mul<N>>, N>;
    // 2 U + 1 < 2 H + b + c  <=>  U < H + (b and c)
    type Below<N: Nat, C: Flag> = U::Below<N::Half, And<N::Odd, C>>;
    type Digits = Next<U::Digits>;
    type Magnitude = <U::Magnitude as Magnitude>::Up;
}

/// What follows from the number of binary digits in a number n.
pub trait Magnitude {
    type Up: Magnitude;
    /// An integer with n bits beside its sign, up to `i128`.
    type Raw: Raw;
    /// An array with room for n elements, up to the longest vector.
    type Room: Shape;
}

pub struct Digits<const D: u32>;

macro_rules! magnitudes {
    ($($digits:literal $up:literal $raw:ident $room:literal;)*) => {$(
        impl Magnitude for Digits<$digits> {
            type Up = Digits<$up>;
            type Raw = $raw;
            type Room = [(); $room];
        }
    )*};
}

magnitudes! {
    0 1 i8 1; 1 2 i8 1; 2 3 i8 3; 3 4 i8 7; 4 5 i16 15; 5 6 i32 31; 6 7 i64 63; 7 8 i128 127;
    8 9 i128 255; 9 10 i128 511; 10 11 i128 1023; 11 12 i128 2047; 12 12 i128 4096;
}
