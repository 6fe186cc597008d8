//! Strategies for `proptest`: `any::<T>()` for each declared type.

use crate::arith::int_interval::IntInterval;
use crate::number::angle::Turn;
use crate::{Angle, Fix, Format, Length, Matrix, RangeSpec, Within};
use alloc::vec::Vec;
use proptest::arbitrary::Arbitrary;
use proptest::num::i128::BinarySearch;
use proptest::strategy::{BoxedStrategy, Fuse, NewTree, Strategy, ValueTree};
use proptest::test_runner::TestRunner;

/// The distance of a raw value in a span from the one nearest zero, towards which it shrinks.
#[derive(Debug)]
struct Offsets(IntInterval);

impl Strategy for Offsets {
    type Tree = Fuse<BinarySearch>;
    type Value = i128;

    /// A fault shows at an end or near zero far more often than uniform values would find it.
    fn new_tree(&self, runner: &mut TestRunner) -> NewTree<Self> {
        let (IntInterval { lo, hi }, origin) = (self.0, self.0.nearest(0));
        let (kind, uniform, by) = (0..8u8, lo..=hi, 0..=self.0.bits().min(127)).new_tree(runner)?.current();
        let raw = match kind {
            0 => lo,
            1 => hi,
            2 | 3 => origin + ((uniform - origin) >> by),
            _ => uniform,
        };
        // Asked to undo a step that it never took, a bare search goes on past its first value.
        Ok(Fuse::new(BinarySearch::new(raw - origin)))
    }
}

/// Raw values in a span. The proofs rely on that, so it does not depend on what another crate's search does.
fn raws(span: IntInterval) -> impl Strategy<Value = i128> {
    Offsets(span).prop_map(move |offset| span.nearest(span.nearest(0).saturating_add(offset)))
}

/// Any value in the range. Each end comes once in eight times, and small values are favoured.
/// It shrinks to the value nearest zero.
impl<F: Format, R: RangeSpec> Arbitrary for Fix<F, Within<R>> {
    type Parameters = ();
    type Strategy = BoxedStrategy<Self>;

    fn arbitrary_with((): ()) -> Self::Strategy {
        raws(Self::RANGE_CHECK.span).prop_map(Self::proved).boxed()
    }
}

/// Each element as a `Fix` of its own range.
impl<F: Format, R: Length, C: Length, L: RangeSpec> Arbitrary for Matrix<F, R, C, Within<L>> {
    type Parameters = ();
    type Strategy = BoxedStrategy<Self>;

    fn arbitrary_with((): ()) -> Self::Strategy {
        let elements: Vec<_> = (0..R::USIZE * C::USIZE).map(|i| raws(Self::range_check(i).span)).collect();
        elements.prop_map(|raws| Self::proved(|i| raws[i])).boxed()
    }
}

/// Any angle, often half a turn or near zero.
impl<I: Turn> Arbitrary for Angle<I> {
    type Parameters = ();
    type Strategy = BoxedStrategy<Self>;

    fn arbitrary_with((): ()) -> Self::Strategy {
        raws(I::SPAN).prop_map(|raw| Self::from_raw(I::truncate(raw))).boxed()
    }
}
