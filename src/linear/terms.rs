//! The terms of whole arrays. All elements share one lowering, made for the hull of their ranges.

use crate::arith::decimal::Decimal;
use crate::arith::layout::Layout;
use crate::format::Format;
use crate::format::nat::{Length, Nat, Times};
use crate::format::table::{Elements, Numbers, Shape, Source};
use crate::kernel::Lowering;
use crate::number::operations::{Limiting, Operation};
use crate::number::ranges::RangeSpec;
use crate::number::term::{Term, tree_of};
use crate::tree::array::{self, ArrayOp};
use crate::tree::links::Link;
use core::marker::PhantomData;

/// The numbers of a list. `k!` implements this in the user's crate, so it cannot be sealed. The
/// proof and the code read the same `VALUES`, and a wrong size fails the build.
pub trait List {
    /// The number of rows.
    type Rows: Length;
    /// The length of each.
    type Columns: Length;
    /// `[(); VALUES.len()]`
    type Shape: Shape;
    /// The numbers, row by row.
    const VALUES: &'static [Decimal];
}

/// A term with its rows and columns.
pub struct WithShape<T, R, C>(PhantomData<(T, R, C)>);

pub trait Shaped {
    type Rows: Nat;
    type Columns: Nat;
    const OPERAND: (Link, [u32; 2]);
}

impl<T: Term, R: Nat, C: Nat> Shaped for WithShape<T, R, C> {
    type Rows = R;
    type Columns = C;
    const OPERAND: (Link, [u32; 2]) = (T::TREE, [R::U32, C::U32]);
}

macro_rules! terms {
    ($($(#[$doc:meta])* $name:ident<$($param:ident: $bound:path),*>, $len:ty = $op:expr;)*) => {$(
        $(#[$doc])*
        pub struct $name<F, $($param),*>(PhantomData<(F, $($param),*)>);

        impl<F: Format, $($param: $bound),*> Elements for $name<F, $($param),*> {
            const OP: ArrayOp = $op;
            const LAYOUT: Layout = F::LAYOUT;
            const LEN: usize = <$len as typenum::Unsigned>::USIZE;
        }

        impl<F: Format, $($param: $bound),*> Term for $name<F, $($param),*> {
            const TREE: Link = &tree_of::<Self, $len>();
        }
    )*};
}

terms! {
    /// An operation on each pair of elements.
    Map<O: Operation, A: Shaped, B: Shaped>, Times<A::Rows, A::Columns> = ArrayOp::Map(O::OP, A::OPERAND, B::OPERAND);
    /// Each element is a sum of exact products, rounded once.
    Product<A: Shaped, B: Shaped>, Times<A::Rows, B::Columns> = ArrayOp::Product(A::OPERAND, B::OPERAND);
    Limited<How: Limiting, R: RangeSpec, N: Nat, T: Term>, N =
        ArrayOp::Limit { saturate: How::SATURATE, result: How::RESULT, ranges: R::RANGES, from: T::TREE };
    Joined<N: Nat, A: Term, B: Term>, N = ArrayOp::Join(A::TREE, B::TREE);
    Transposed<A: Shaped>, Times<A::Rows, A::Columns> = ArrayOp::Transpose(A::OPERAND);
    Listed<L: List>, Times<L::Rows, L::Columns> = ArrayOp::Constants(L::VALUES);
}

macro_rules! lowerings {
    ($($name:ident<$($param:ident: $bound:path),*>;)*) => {$(
        impl<F: Format, $($param: $bound),*> $name<F, $($param),*> {
            /// The machine arithmetic. To mention it is to mention the guard.
            pub const LOWERING: &'static Lowering = {
                let () = Self::GUARD;
                &array::lowering(Self::TREE)
            };
        }
    )*};
}

lowerings! {
    Map<O: Operation, A: Shaped, B: Shaped>;
    Product<A: Shaped, B: Shaped>;
    Limited<How: Limiting, R: RangeSpec, N: Nat, T: Term>;
}

/// The limits of a term's elements, for constant tables.
pub struct Floors<T>(PhantomData<T>);
pub struct Ceilings<T>(PhantomData<T>);

impl<T: Term> Numbers for Floors<T> {
    const SOURCE: Source = Source::Floors(T::TREE.nodes);
}

impl<T: Term> Numbers for Ceilings<T> {
    const SOURCE: Source = Source::Ceilings(T::TREE.nodes);
}

/// Row `I` of an array.
pub struct Row<A, I>(PhantomData<(A, I)>);

impl<A: Shaped, I: Nat> Elements for Row<A, I> {
    const OP: ArrayOp = ArrayOp::Row(A::OPERAND, I::COUNT);
    const LAYOUT: Layout = A::OPERAND.0.nodes[0].step.facts.layout;
    const LEN: usize = <A::Columns as typenum::Unsigned>::USIZE;
}

impl<A: Shaped, I: Nat> Term for Row<A, I> {
    const TREE: Link = &tree_of::<Self, A::Columns>();
}
