//! The terms of whole arrays. All elements share one plan, made for the hull of their ranges.

use crate::analysis::fault::Fault;
use crate::analysis::node::{Node, hull};
use crate::analysis::op::Op;
use crate::analysis::plan;
use crate::analysis::recipe::Recipe;
use crate::analysis::step::Step;
use crate::arith::layout::Layout;
use crate::format::Format;
use crate::format::nat::{Nat, Times};
use crate::format::raw::{Elements, Numbers, Source, Table};
use crate::kernel::{Lane, Plan};
use crate::number::bound::RangeSpec;
use crate::number::operations::{Limiting, Operation};
use crate::number::term::{NodesOf, Term};
use core::marker::PhantomData;

/// A term with its rows and columns.
pub struct Sheet<T, R, C>(PhantomData<(T, R, C)>);

pub trait Shaped {
    type Rows: Nat;
    type Columns: Nat;
    const OPERAND: (&'static [Node], [u32; 2]);
}

impl<T: Term, R: Nat, C: Nat> Shaped for Sheet<T, R, C> {
    type Rows = R;
    type Columns = C;
    const OPERAND: (&'static [Node], [u32; 2]) = (T::NODES, [R::U32, C::U32]);
}

macro_rules! terms {
    ($($(#[$doc:meta])* $name:ident<$($param:ident: $bound:path),*>, $len:ty = $recipe:expr;)*) => {$(
        $(#[$doc])*
        pub struct $name<F, $($param),*>(PhantomData<(F, $($param),*)>);

        impl<F: Format, $($param: $bound),*> Elements for $name<F, $($param),*> {
            const RECIPE: Recipe = $recipe;
            const LAYOUT: Layout = F::LAYOUT;
            const LEN: usize = <$len as typenum::Unsigned>::USIZE;
        }

        impl<F: Format, $($param: $bound),*> Term for $name<F, $($param),*> {
            const NODES: &'static [Node] = NodesOf::<Self, $len>::ITEMS;
        }
    )*};
}

terms! {
    /// An operation on each pair of elements.
    Map<O: Operation, A: Shaped, B: Shaped>, Times<A::Rows, A::Columns> = Recipe::Map(O::OP, A::OPERAND, B::OPERAND);
    /// Each element is a sum of exact products, rounded once.
    Product<A: Shaped, B: Shaped>, Times<A::Rows, B::Columns> = Recipe::Product(A::OPERAND, B::OPERAND);
    Limited<How: Limiting, R: RangeSpec, N: Nat, T: Term>, N =
        Recipe::Limit { saturate: How::SATURATE, result: How::RESULT, ranges: R::RANGES, from: T::NODES };
    Joined<N: Nat, A: Term, B: Term>, N = Recipe::Join(A::NODES, B::NODES);
    Transposed<A: Shaped>, Times<A::Rows, A::Columns> = Recipe::Transpose(A::OPERAND);
    Listed<L: super::constants::List>, Times<L::Rows, L::Columns> = Recipe::Constants(L::VALUES);
}

const fn plan_of(nodes: &[Node], a: &[Node], b: &[Node]) -> Plan {
    let (mut step, b) = (hull(nodes), if b.is_empty() { Step::NIL } else { hull(b) });
    if let Op::Saturate(limits) = &mut step.op {
        // Clamp a side if any element can pass it: judge by the tightest limits.
        let mut i = 0;
        while i < nodes.len() {
            limits.span = limits.span.meet(nodes[i].step.allowed());
            i += 1;
        }
        // The lane must hold every element's limits, which its format does.
        // A short vector is a state, which seldom reaches a limit. A long one vectorises without branches.
        let mut plan = Plan { seldom: nodes.len() <= 8, ..plan::of(&step, [&hull(a), &b, &b]) };
        if (plan.lane as u8) < Lane::holding(step.layout.q + step.layout.p) as u8 {
            plan.lane = Lane::holding(step.layout.q + step.layout.p);
        }
        return plan;
    }
    plan::of(&step, [&hull(a), &b, &b])
}

impl<F: Format, O: Operation, A: Shaped, B: Shaped> Map<F, O, A, B> {
    pub const PLAN: &'static Plan = {
        let () = Self::GUARD;
        &plan_of(Self::NODES, A::OPERAND.0, B::OPERAND.0)
    };
}

impl<F: Format, A: Shaped, B: Shaped> Product<F, A, B> {
    pub const PLAN: &'static Plan = {
        let () = Self::GUARD;
        &plan::dot(&hull(Self::NODES), &hull(A::OPERAND.0), &hull(B::OPERAND.0))
    };
}

impl<F: Format, How: Limiting, R: RangeSpec, N: Nat, T: Term> Limited<F, How, R, N, T> {
    pub const PLAN: &'static Plan = {
        let () = Self::GUARD;
        &plan_of(Self::NODES, T::NODES, &[])
    };
}

/// The limits of a term's elements, for constant tables.
pub struct Floors<T>(PhantomData<T>);
pub struct Ceilings<T>(PhantomData<T>);

impl<T: Term> Numbers for Floors<T> {
    const SOURCE: Source = Source::Floors(T::NODES);
}

impl<T: Term> Numbers for Ceilings<T> {
    const SOURCE: Source = Source::Ceilings(T::NODES);
}

/// Row `I` of an array.
pub struct Row<A, I>(PhantomData<(A, I)>);

impl<A: Shaped, I: Nat> Row<A, I> {
    const PAST_THE_END: &'static Node = &{
        let (nodes, [rows, _]) = A::OPERAND;
        Node::refused(Op::Scale(0), nodes[0].step.layout, [nodes.first(), None, None], Fault::Index(I::U32, rows))
    };
}

impl<A: Shaped, I: Nat> Elements for Row<A, I> {
    const RECIPE: Recipe = {
        let (nodes, [rows, columns]) = A::OPERAND;
        Recipe::Slice(if I::U32 < rows {
            nodes.split_at(I::USIZE * columns as usize).1
        } else {
            core::slice::from_ref(Self::PAST_THE_END)
        })
    };
    const LAYOUT: Layout = A::OPERAND.0[0].step.layout;
    const LEN: usize = <A::Columns as typenum::Unsigned>::USIZE;
}

impl<A: Shaped, I: Nat> Term for Row<A, I> {
    const NODES: &'static [Node] = NodesOf::<Self, A::Columns>::ITEMS;
}
