//! The operations as types, with the equation of each one's growth in `Wide`.

use super::ranges::RangeSpec;
use crate::analysis::refine::Effort;
use crate::format::nat::{Max as Larger, Nat, Next, Plus};
use crate::format::{Format, Grows, Wide};
use crate::ops::elementary::Elementary;
use crate::ops::op::{Op, methods};
use core::marker::PhantomData;

pub trait Operation {
    const OP: Op;
    const EFFORT: Effort = Effort::Enough;
}

/// An operation whose kernel needs only its operands and limits.
pub trait Plain {}

macro_rules! operations {
    ($($(#[$doc:meta])* $name:ident $(<$n:ident>)? = $op:expr $(=> $grown:ty)?;)*) => {$(
        $(#[$doc])*
        pub struct $name $(<$n>(PhantomData<$n>))?;

        impl $(<$n: Nat>)? Operation for $name $(<$n>)? {
            const OP: Op = $op;
        }

        impl $(<$n>)? Plain for $name $(<$n>)? {}

        operations!(@growth $name [$($n)?] $($grown)?);
    )*};
    (@growth $name:ident [$($n:ident)?]) => {};
    (@growth $name:ident [$($n:ident)?] $grown:ty) => {
        impl $(<$n: Nat>)? Grows for $name $(<$n>)? {
            type Grown<F: Format, G: Format> = $grown;
        }
    };
}

type Hull<F, G> = Wide<Larger<<F as Format>::Q, <G as Format>::Q>, Finer<F, G>>;
type Carry<F, G> = Wide<Next<Larger<<F as Format>::Q, <G as Format>::Q>>, Finer<F, G>>;
type Finer<F, G> = Larger<<F as Format>::P, <G as Format>::P>;

operations! {
    /// |a + b| <= 2^(max(Qa, Qb) + 1)
    Add = Op::Add => Carry<F, G>;
    Sub = Op::Sub => Carry<F, G>;
    /// |a b| <= 2^(Qa + Qb), and the least values attain it.
    Mul = Op::Mul => Wide<Next<Plus<F::Q, G::Q>>, Plus<F::P, G::P>>;
    Square = Op::Square => Wide<Next<Plus<F::Q, G::Q>>, Plus<F::P, G::P>>;
    /// |a / b| <= 2^(Qa + Pb). The quotient is rounded to the finer grid.
    Div = Op::Div => Wide<Next<Plus<F::Q, G::P>>, Finer<F, G>>;
    /// -(-2^Q) = 2^Q
    Neg = Op::Neg => Carry<F, G>;
    Select = Op::Select => Hull<F, G>;
    Shl<N> = Op::Scale(N::COUNT as i32) => Wide<Plus<F::Q, N>, F::P>;
    Shr<N> = Op::Scale(-(N::COUNT as i32)) => Wide<F::Q, Plus<F::P, N>>;
    Convert = Op::Scale(0);
    Less = Op::LESS;
    LessEq = Op::LESS_OR_EQUAL;
    AngleSin = Op::Elementary(Elementary::SinPi);
    AngleCos = Op::Elementary(Elementary::CosPi);
    Wrap = Op::Wrap;
    Unwrap = Op::Unwrap;
}

macro_rules! method_types {
    ($($(#[$doc:meta])* $name:ident $method:ident $operands:tt = $op:expr => $growth:ident;)*) => {
        operations!($($name = $op => $growth<F, G>;)*);
    };
}

methods!(method_types);

/// How a value comes to be of a declared type.
pub trait Limiting {
    const SATURATE: bool = false;
    /// It is a function's result, which is refined as far as the budget goes.
    const RESULT: bool = false;
}

pub struct Narrowed;
pub struct Saturated;
pub struct Returned;

impl Limiting for Narrowed {}

impl Limiting for Saturated {
    const SATURATE: bool = true;
}

impl Limiting for Returned {
    const RESULT: bool = true;
}

/// Converts a scalar to `Fix<F, Within<L>>`.
pub struct Limit<How, F, L>(PhantomData<(How, F, L)>);

impl<How: Limiting, F: Format, L: RangeSpec> Operation for Limit<How, F, L> {
    const OP: Op = {
        let limits = L::RANGES.on(F::LAYOUT, 1);
        if How::SATURATE { Op::Saturate(limits) } else { Op::Narrow(limits) }
    };
    const EFFORT: Effort = if How::RESULT { Effort::Full(1) } else { Effort::Enough };
}

impl<How, F, L> Plain for Limit<How, F, L> {}
