//! Tables with linear interpolation, whose index is proved to be in bounds.

use super::constants::{Constants, raws};
use super::terms::{List, Listed};
use crate::arith::decimal::Decimal;
use crate::arith::interval::Interval;
use crate::format::nat::{Nat, Next, Plus};
use crate::format::table::{Shape, Table as _, item};
use crate::format::{Format, Wide};
use crate::kernel::execute;
use crate::number::bound::{Bound, Derived};
use crate::number::constant::{Const, Constant, Placement, value};
use crate::number::fix::{Fix, TermOf};
use crate::number::operand::Operand;
use crate::number::operations::{Div, Mul, Operation, Sub};
use crate::number::term::{Apply, Lowest, Term};
use crate::ops::fault::Fault;
use crate::ops::op::Op;
use crate::ops::table::LookupTable;
use crate::tree::links::{Link, Tree};
use crate::tree::node::Node;
use core::marker::PhantomData;
use typenum::{U0, U1, Unsigned};

/// Interpolates in the list `L`, whose entries are in the format `G`.
pub struct Interpolate<G, L>(PhantomData<(G, L)>);

impl<G: Format, L: List> Operation for Interpolate<G, L> {
    const OP: Op = {
        let (entries, mut error, mut i) = (Listed::<G, L>::TREE.nodes, Interval::ZERO, 0);
        while i < entries.len() {
            (error, i) = (error.hull(entries[i].step.facts.error), i + 1);
        }
        let stored = <L::Shape as Shape>::Raws::<i128, Lowest<Listed<G, L>>>::ITEMS;
        Op::Lookup(LookupTable { written: L::VALUES, stored, layout: G::LAYOUT, error })
    };
}

type CountDigits<L> = <<L as List>::Rows as Nat>::Digits;

/// The number of intervals in a table. An entry with a fault takes its place, since a table is no operand.
pub struct Intervals<G, L>(PhantomData<(G, L)>);

impl<G: Format, L: List> Intervals<G, L> {
    const COUNT: Link = {
        let (op, layout) = (Op::Const(Decimal::integer(L::Rows::I64 as i128 - 1)), Wide::<CountDigits<L>, U0>::LAYOUT);
        &Tree {
            nodes: &[if L::Rows::USIZE < 2 {
                Node::refused(op, layout, &[], Fault::ShortTable)
            } else {
                Node::leaf(op, layout)
            }],
            ..Tree::EMPTY
        }
    };
}

impl<G: Format, L: List> Term for Intervals<G, L> {
    const TREE: Link = if Listed::<G, L>::TREE.is_broken() { Listed::<G, L>::TREE } else { Self::COUNT };
}

// index = (x - from) (n - 1) / (to - from). It has one fraction bit for each bit of an entry, so
// its rounding moves the result by at most half a step.
type Offset<F, A, From> = Apply<Sub, Wide<Next<<F as Format>::Q>, <F as Format>::P>, A, <From as Constant>::Term<F>>;
type Stretched<F, B, G, L, From> = Apply<
    Mul,
    Wide<Plus<Next<<F as Format>::Q>, CountDigits<L>>, <F as Format>::P>,
    Offset<F, TermOf<F, B>, From>,
    Intervals<G, L>,
>;
type Extent<F, From, To> = Offset<F, <To as Constant>::Term<F>, From>;
type IndexBits<G> = Next<Plus<<G as Format>::Q, <G as Format>::P>>;
type Index<F, B, G, L, From, To> =
    Apply<Div, Wide<Next<Next<CountDigits<L>>>, IndexBits<G>>, Stretched<F, B, G, L, From>, Extent<F, From, To>>;
type Interpolated<F, B, G, L, From, To> = Apply<Interpolate<G, L>, G, Index<F, B, G, L, From, To>>;
type LookedUp<F, B, G, L, From, To> = Fix<G, Derived<<B as Bound>::Scope, Interpolated<F, B, G, L, From, To>>>;

impl<F: Format, B: Bound> Fix<F, B> {
    /// Interpolates linearly in a table whose entries lie evenly from `from` to `to`.
    ///
    /// The value must be proved to lie between those two, which are rounded to its format. The
    /// result is in the table's format.
    ///
    /// ```
    /// use surefix::prelude::*;
    ///
    /// let volts = Fix::<Word<U3, U12>, range!(1, 3)>::new(k!(2.5));
    /// let degrees = volts.lookup(k!([90, 40, 10], Word<U7, U8>), k!(1), k!(3));
    /// assert_eq!(degrees.to_f64(), 25.0);
    /// ```
    #[must_use]
    #[inline(always)]
    pub fn lookup<L: List<Columns = U1>, P: Placement, From: Constant, To: Constant>(
        self,
        _table: Constants<L, P>,
        from: Const<From>,
        _to: Const<To>,
    ) -> LookedUp<F, B, P::Beside<F>, L, From, To> {
        let offset = execute(Offset::<F, TermOf<F, B>, From>::LOWERING, self.raw::<F>(), from.raw::<F>(), 0);
        let stretched = execute(
            Stretched::<F, B, P::Beside<F>, L, From>::LOWERING,
            offset,
            value::<Intervals<P::Beside<F>, L>>(),
            0,
        );
        let index =
            execute(Index::<F, B, P::Beside<F>, L, From, To>::LOWERING, stretched, value::<Extent<F, From, To>>(), 0);
        let (entries, bits) = (raws::<L, P::Beside<F>>(), IndexBits::<P::Beside<F>>::U32);
        // At the last entry, the fraction is zero and the entry after it does not count.
        let (whole, fraction) = (index.unbounded_shr(bits) as usize, index & !(-1i128).unbounded_shl(bits));
        let lowering = Interpolated::<F, B, P::Beside<F>, L, From, To>::LOWERING;
        Fix::proved(execute(lowering, item(entries, whole), item(entries, whole.wrapping_add(1)), fraction))
    }
}
