//! Proof terms: a sequenced algorithm as a type. A term only routes facts to the analysis.

use super::operations::{Operation, Plain};
use super::ranges::RangeSpec;
use crate::analysis::message::Subject;
use crate::arith::layout::Layout;
use crate::format::Format;
use crate::format::nat::{Magnitude, Nat};
use crate::format::table::{Elements, Numbers, Shape, Source, Table};
use crate::kernel::{Lowering, execute};
use crate::tree::apply;
use crate::tree::array::ArrayOp;
use crate::tree::links::{Link, Links, Tree};
use crate::tree::report::guard;
use core::marker::PhantomData;

pub trait Term {
    const TREE: Link;
    /// Fails the build if the term has a fault. Whatever makes a value must mention this.
    const GUARD: () = guard(Self::TREE);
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
    const TREE: Link = Tree::NIL;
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
    const TREE: Link = T::TREE;
    const GUARD: () = {
        let ((), ()) = (Earlier::GUARD, T::GUARD);
    };
}

/// The tree of `E`, which has `N` elements.
pub const fn tree_of<E: Elements, N: Nat>() -> Tree {
    E::OP.tree(<<N::Magnitude as Magnitude>::Room as Shape>::Nodes::<E>::ITEMS)
}

/// `N` values of which only the declared type is known.
pub struct Opaque<F, L, N>(PhantomData<(F, L, N)>);

impl<F: Format, L: RangeSpec, N: Nat> Elements for Opaque<F, L, N> {
    const OP: ArrayOp = ArrayOp::Opaque(L::RANGES);
    const LAYOUT: Layout = F::LAYOUT;
    const LEN: usize = N::USIZE;
}

impl<F: Format, L: RangeSpec, N: Nat> Term for Opaque<F, L, N> {
    const TREE: Link = &tree_of::<Self, N>();
}

/// The function that an input belongs to. Only messages read it.
pub trait Owner {
    /// Its name, and those of its arguments.
    const SUBJECT: Option<&'static Subject<'static>>;
}

impl Owner for () {
    const SUBJECT: Option<&'static Subject<'static>> = None;
}

/// The `N` inputs of the function `W` from slot `At` on.
pub struct Arg<F, L, N, At, W>(PhantomData<(F, L, N, At, W)>);

impl<F: Format, L: RangeSpec, N: Nat, At: Nat, W: Owner> Elements for Arg<F, L, N, At, W> {
    const OP: ArrayOp = ArrayOp::Inputs(At::U32, L::RANGES, W::SUBJECT);
    const LAYOUT: Layout = F::LAYOUT;
    const LEN: usize = N::USIZE;
}

impl<F: Format, L: RangeSpec, N: Nat, At: Nat, W: Owner> Term for Arg<F, L, N, At, W> {
    const TREE: Link = &tree_of::<Self, N>();
}

impl<F: Format, L: RangeSpec, At: Nat, W: Owner> Replay for Arg<F, L, typenum::U1, At, W> {
    #[inline(always)]
    fn replay(inputs: &[i128]) -> i128 {
        inputs[At::USIZE]
    }
}

/// A scalar operation whose result is in `F`.
pub struct Apply<O, F, A, B = Nil, C = Nil>(PhantomData<(O, F, A, B, C)>);

impl<O: Operation, F: Format, A: Term, B: Term, C: Term> Term for Apply<O, F, A, B, C> {
    const TREE: Link = {
        let operands = [A::TREE, B::TREE, C::TREE];
        let links = Links::Each(operands);
        &Tree { nodes: &[apply::scalar(O::OP, F::LAYOUT, operands, O::EFFORT)], links, status: links.status() }
    };
}

impl<O: Operation, F: Format, A: Term, B: Term, C: Term> Apply<O, F, A, B, C> {
    pub(crate) const UNGUARDED: &'static Lowering = &apply::lowering(Self::TREE);

    /// The machine arithmetic. To mention it is to mention the guard.
    pub const LOWERING: &'static Lowering = {
        let () = Self::GUARD;
        Self::UNGUARDED
    };

    /// The limits that a saturating step is handed.
    pub const LIMITS: (i128, i128) = {
        let allowed = Self::TREE.nodes[0].step.allowed();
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
    const SOURCE: Source = Source::Lowest(T::TREE.nodes);
}

impl<T: Term> Numbers for Highest<T> {
    const SOURCE: Source = Source::Highest(T::TREE.nodes);
}
