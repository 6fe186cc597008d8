//! The operations as types, with the equation of each one's growth in `Wide`.

use super::bound::RangeSpec;
use crate::analysis::op::Op;
use crate::analysis::refine::Effort;
use crate::format::nat::{Max as Larger, Nat, Next, Plus};
use crate::format::{Format, Growth, Wide};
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
        impl $(<$n: Nat>)? Growth for $name $(<$n>)? {
            type Grown<F: Format, G: Format> = $grown;
        }
    };
}

type Hull<F, G> = Wide<Larger<<F as Format>::Q, <G as Format>::Q>, Finer<F, G>>;
type Carried<F, G> = Wide<Next<Larger<<F as Format>::Q, <G as Format>::Q>>, Finer<F, G>>;
type Finer<F, G> = Larger<<F as Format>::P, <G as Format>::P>;

operations! {
    /// |a + b| <= 2^(max(Qa, Qb) + 1)
    Add = Op::Add => Carried<F, G>;
    Sub = Op::Sub => Carried<F, G>;
    /// |a b| <= 2^(Qa + Qb), and the least values attain it.
    Mul = Op::Mul => Wide<Next<Plus<F::Q, G::Q>>, Plus<F::P, G::P>>;
    Square = Op::Square => Wide<Next<Plus<F::Q, G::Q>>, Plus<F::P, G::P>>;
    /// |a / b| <= 2^(Qa + Pb). The quotient is rounded to the finer grid.
    Div = Op::Div => Wide<Next<Plus<F::Q, G::P>>, Finer<F, G>>;
    /// -(-2^Q) = 2^Q
    Neg = Op::Neg => Carried<F, G>;
    Abs = Op::Abs => Carried<F, G>;
    Min = Op::Min => Hull<F, G>;
    Max = Op::Max => Hull<F, G>;
    Select = Op::Select => Hull<F, G>;
    Shl<N> = Op::Scale(N::I32) => Wide<Plus<F::Q, N>, F::P>;
    Shr<N> = Op::Scale(-N::I32) => Wide<F::Q, Plus<F::P, N>>;
    Sqrt = Op::Sqrt => Hull<F, G>;
    Sin = Op::Sin { angle: false } => Hull<F, G>;
    Cos = Op::Cos { angle: false } => Hull<F, G>;
    Exp = Op::Exp => Hull<F, G>;
    Atan2 = Op::Atan2 => Hull<F, G>;
    Convert = Op::Scale(0);
    Less = Op::Less;
    LessEq = Op::LessEq;
    AngleSin = Op::Sin { angle: true };
    AngleCos = Op::Cos { angle: true };
    Wrap = Op::Wrap;
    Unwrap = Op::Unwrap;
}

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
