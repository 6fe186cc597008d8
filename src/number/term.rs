//! Proof terms: a sequenced algorithm as a type. A term only routes facts to the analysis.

use super::bound::RangeSpec;
use super::operations::{Operation, Plain};
use crate::analysis::message::guard;
use crate::analysis::node::{Node, steps_of};
use crate::analysis::plan;
use crate::analysis::recipe::Recipe;
use crate::arith::layout::Layout;
use crate::format::Format;
use crate::format::nat::{Nat, Rung};
use crate::format::raw::{Elements, Numbers, Shape, Source, Table};
use crate::kernel::{Plan, execute};
use core::marker::PhantomData;

pub trait Term {
    /// One node for a scalar; one for each element of a vector or matrix.
    const NODES: &'static [Node];
    /// Fails the build if the term has a fault. Whatever makes a value must mention this.
    const GUARD: () = guard(Self::NODES);
}

/// A scalar term that can be computed again from the function's inputs, with no guards.
#[diagnostic::on_unimplemented(
    message = "`guarded!` needs every step of the algorithm",
    note = "its body must be scalar arithmetic on its arguments, with no vectors, tables, branches or values of declared types"
)]
pub trait Replay: Term {
    fn replay(inputs: &[i128]) -> i128;
}

/// The absent operand.
pub struct Nil;

impl Term for Nil {
    const NODES: &'static [Node] = &[];
}

impl Replay for Nil {
    #[inline(always)]
    fn replay(_: &[i128]) -> i128 {
        0
    }
}

/// The term `T`, whose guard first mentions that of `Earlier`.
///
/// The compiler names the caller of the function that first mentions a failing guard. So a method
/// of several steps mentions them all itself, or the error would point only into this crate.
pub struct InOrder<Earlier, T>(PhantomData<(Earlier, T)>);

impl<Earlier: Term, T: Term> Term for InOrder<Earlier, T> {
    const NODES: &'static [Node] = T::NODES;
    const GUARD: () = {
        let ((), ()) = (Earlier::GUARD, T::GUARD);
    };
}

/// The nodes of `E`, which has `N` elements.
pub type NodesOf<E, N> = <<<N as Nat>::Rung as Rung>::Room as Shape>::Nodes<E>;

/// `N` values of which only the declared type is known.
pub struct Opaque<F, L, N>(PhantomData<(F, L, N)>);

impl<F: Format, L: RangeSpec, N: Nat> Elements for Opaque<F, L, N> {
    const RECIPE: Recipe = Recipe::Leaves(None, L::RANGES);
    const LAYOUT: Layout = F::LAYOUT;
    const LEN: usize = N::USIZE;
}

impl<F: Format, L: RangeSpec, N: Nat> Term for Opaque<F, L, N> {
    const NODES: &'static [Node] = NodesOf::<Self, N>::ITEMS;
}

/// A function's `N` inputs from slot `At` on.
pub struct Arg<F, L, N, At>(PhantomData<(F, L, N, At)>);

impl<F: Format, L: RangeSpec, N: Nat, At: Nat> Elements for Arg<F, L, N, At> {
    const RECIPE: Recipe = Recipe::Leaves(Some(At::U32), L::RANGES);
    const LAYOUT: Layout = F::LAYOUT;
    const LEN: usize = N::USIZE;
}

impl<F: Format, L: RangeSpec, N: Nat, At: Nat> Term for Arg<F, L, N, At> {
    const NODES: &'static [Node] = NodesOf::<Self, N>::ITEMS;
}

impl<F: Format, L: RangeSpec, At: Nat> Replay for Arg<F, L, typenum::U1, At> {
    #[inline(always)]
    fn replay(inputs: &[i128]) -> i128 {
        inputs[At::USIZE]
    }
}

/// A scalar operation whose result is in `F`.
pub struct Apply<O, F, A, B = Nil, C = Nil>(PhantomData<(O, F, A, B, C)>);

impl<O: Operation, F: Format, A: Term, B: Term, C: Term> Term for Apply<O, F, A, B, C> {
    const NODES: &'static [Node] =
        &[Node::apply(O::OP, F::LAYOUT, [A::NODES.first(), B::NODES.first(), C::NODES.first()], O::EFFORT)];
}

impl<O: Operation, F: Format, A: Term, B: Term, C: Term> Apply<O, F, A, B, C> {
    pub(crate) const UNGUARDED: &'static Plan =
        &plan::of(&Self::NODES[0].step, steps_of([A::NODES.first(), B::NODES.first(), C::NODES.first()]));

    /// The machine arithmetic. To mention it is to mention the guard.
    pub const PLAN: &'static Plan = {
        let () = Self::GUARD;
        Self::UNGUARDED
    };

    /// The limits that a saturating step is handed.
    pub const LIMITS: (i128, i128) = {
        let allowed = Self::NODES[0].step.allowed();
        (allowed.lo, allowed.hi)
    };
}

impl<O: Operation + Plain, F: Format, A: Replay, B: Replay, C: Replay> Replay for Apply<O, F, A, B, C> {
    #[inline(always)]
    fn replay(inputs: &[i128]) -> i128 {
        let (b, c) =
            if const { O::OP.limits().is_some() } { Self::LIMITS } else { (B::replay(inputs), C::replay(inputs)) };
        execute(Self::UNGUARDED, A::replay(inputs), b, c)
    }
}

/// The lowest and highest values of a term's elements, for constant tables.
pub struct Lowest<T>(PhantomData<T>);
pub struct Highest<T>(PhantomData<T>);

impl<T: Term> Numbers for Lowest<T> {
    const SOURCE: Source = Source::Lowest(T::NODES);
}

impl<T: Term> Numbers for Highest<T> {
    const SOURCE: Source = Source::Highest(T::NODES);
}
