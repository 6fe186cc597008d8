//! The number type.

use super::bound::{Bound, Within};
use super::constant::{Const, Constant};
use super::operations::{Limit, Narrowed, Saturated};
use super::ranges::RangeSpec;
use super::term::{Apply, Highest, Lowest, Opaque, Term};
use crate::arith::decimal::Decimal;
use crate::arith::interval::pow2;
use crate::arith::text::Text;
use crate::format::integer::Integer;
use crate::format::table::{Numbers, Raw, Table};
use crate::format::{Format, Invariant};
use crate::ops::op::Op;
use crate::tree::node::Node;
use crate::tree::report::guard;
use core::marker::PhantomData;
use typenum::U1;

/// A fixed-point number in the format `F`, proved to keep to the bound `B`.
///
/// It is the smallest signed integer that holds the format, and nothing else. `Fix<F>` is the
/// format's whole range, and `Fix<F, range!(..)>` a part of it. An operator gives a value whose
/// bound is the history of the computation; [`narrow`](crate::Narrow::narrow) and
/// [`saturate`](crate::Narrow::saturate) lead back to a declared type.
///
/// ```
/// use surefix::prelude::*;
///
/// type Volts = Fix<Word<U3, U12>, range!(0, 3.3)>;
///
/// let v = Volts::try_from_f64(1.25)?;
/// let half: Volts = (v * k!(0.5)).narrow();
/// assert_eq!(half.to_string(), "0.625");
/// assert!(Volts::try_from_f64(3.4).is_err());
/// # Ok::<(), surefix::RangeError>(())
/// ```
#[repr(transparent)]
pub struct Fix<F: Format, B = Within> {
    raw: F::Raw,
    bound: Invariant<B>,
}

impl<F: Format, B> Clone for Fix<F, B> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<F: Format, B> Copy for Fix<F, B> {}

impl<F: Format, B> Fix<F, B> {
    /// The caller has proved or checked the bound.
    #[inline(always)]
    pub(crate) const fn stored(raw: F::Raw) -> Self {
        Self { raw, bound: PhantomData }
    }

    /// The caller has proved or checked the bound, so nothing is cut off.
    #[inline(always)]
    pub(crate) fn proved(raw: i128) -> Self {
        Self::stored(F::Raw::truncate(raw))
    }

    /// The stored integer: the value times 2^P.
    #[inline(always)]
    pub const fn to_raw(self) -> F::Raw {
        self.raw
    }

    /// The nearest `f64`, which is exact up to 53 bits.
    #[inline]
    pub fn to_f64(self) -> f64 {
        self.raw.widen() as f64 * const { pow2(-(F::LAYOUT.p as i32)) }
    }

    /// The nearest `f32`, which is exact up to 24 bits.
    #[inline]
    pub fn to_f32(self) -> f32 {
        self.raw.widen() as f32 * const { pow2(-(F::LAYOUT.p as i32)) as f32 }
    }
}

/// The term of a scalar.
pub type TermOf<F, B> = <B as Bound>::Term<F, U1>;

/// The first number of a constant table, in the storage of `F`.
const fn first<F: Format, S: Numbers>() -> F::Raw {
    <F::Raw as Raw>::Table::<S, 1>::ITEMS[0]
}

impl<F: Format, R: RangeSpec> Fix<F, Within<R>> {
    /// The least value of the type.
    pub const MIN: Self = {
        let () = Opaque::<F, R, U1>::GUARD;
        Self::stored(first::<F, Lowest<Opaque<F, R, U1>>>())
    };

    /// The greatest value of the type.
    pub const MAX: Self = {
        let () = Opaque::<F, R, U1>::GUARD;
        Self::stored(first::<F, Highest<Opaque<F, R, U1>>>())
    };

    /// A constant, which must be in the type's range. It can initialise a `const` or a `static`.
    /// An end that lies between two values of the format gives the one inside the range.
    ///
    /// ```
    /// use surefix::prelude::*;
    ///
    /// const TARGET: Fix<Word<U7, U8>, range!(5, 35)> = Fix::new(k!(21.5));
    /// assert_eq!(TARGET.to_raw(), 5504);
    /// ```
    #[inline(always)]
    pub const fn new<K: Constant>(_constant: Const<K>) -> Self {
        type Placed<How, F, R, K> = Apply<Limit<How, F, R>, F, <K as Constant>::Term<F>>;
        const {
            let inside = is_between(&K::Term::<F>::TREE.nodes[0], R::RANGES.first.ends);
            guard(if inside { Placed::<Saturated, F, R, K>::TREE } else { Placed::<Narrowed, F, R, K>::TREE });
            Self::stored(first::<F, Lowest<Placed<Saturated, F, R, K>>>())
        }
    }
}

/// Whether a node is a number written between two ends, to 64 bits below its format's last.
const fn is_between(node: &Node, ends: Option<[Decimal; 2]>) -> bool {
    const fn ordered(a: Decimal, b: Decimal, p: u32) -> bool {
        let (Some(a), Some(b)) = (a.scaled(p), b.scaled(p)) else { return false };
        a.floor < b.floor || (a.floor == b.floor && a.fraction <= b.fraction)
    }
    let (Op::Const(value), Some([lo, hi])) = (node.step.op, ends) else { return false };
    ordered(lo, value, node.step.facts.layout.p) && ordered(value, hi, node.step.facts.layout.p)
}

/// Fails the build unless every node's range is valid and has zero.
#[track_caller]
pub const fn require_zero(nodes: &[Node]) {
    let mut i = 0;
    while i < nodes.len() {
        let step = &nodes[i].step;
        if !step.facts.span.contains(0) {
            let mut text = Text::new();
            text.str("the default value, zero, is outside the range ").span(step.facts.span, step.facts.layout.p);
            text.line("help: start from a value in the range").refuse()
        }
        i += 1;
    }
}

/// Zero. For a range without zero, this fails the build.
impl<F: Format, R: RangeSpec> Default for Fix<F, Within<R>> {
    #[inline(always)]
    fn default() -> Self {
        let () = Opaque::<F, R, U1>::GUARD;
        const { require_zero(Opaque::<F, R, U1>::TREE.nodes) };
        Self::proved(0)
    }
}

impl<F: Format, B> core::hash::Hash for Fix<F, B> {
    fn hash<H: core::hash::Hasher>(&self, state: &mut H) {
        self.raw.hash(state);
    }
}
