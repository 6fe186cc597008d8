//! The types that a block takes and gives, and the integers that it stores.

use crate::format::Format;
use crate::format::integer::Integer;
use crate::format::nat::Length;
use crate::format::table::{Numbers, Raw, Source, Table, item};
use crate::linear::matrix::{Matrix, Vector};
use crate::number::bound::Within;
use crate::number::fix::Fix;
use crate::number::narrow::Key;
use crate::number::ranges::RangeSpec;
use crate::number::term::Term;
use crate::proof::signature::Value;
use crate::tree::node::Node;
use typenum::U0;

/// A number or a vector, of a declared type.
#[diagnostic::on_unimplemented(
    message = "a block cannot take or give `{Self}`",
    note = "use `Fix` or `Vector` with a declared range"
)]
pub trait Port: Value {
    /// One for each element.
    const NODES: &'static [Node] = Self::Inputs::<U0, ()>::TREE.nodes;
    /// The raw value of element `i`.
    fn get(&self, i: usize) -> i128;
    /// The caller has proved the range of each element.
    fn make(key: Key, element: impl FnMut(usize) -> i128) -> Self;
}

/// A single number.
#[diagnostic::on_unimplemented(
    message = "this block cannot take or give `{Self}`",
    note = "use `Fix` with a declared range; `state_space!` takes vectors"
)]
pub trait Scalar: Port + Copy {}

impl<F: Format, L: RangeSpec> Scalar for Fix<F, Within<L>> {}

impl<F: Format, L: RangeSpec> Port for Fix<F, Within<L>> {
    #[inline(always)]
    fn get(&self, _: usize) -> i128 {
        self.to_raw().widen()
    }

    #[inline(always)]
    fn make(_: Key, mut element: impl FnMut(usize) -> i128) -> Self {
        Self::proved(element(0))
    }
}

impl<F: Format, N: Length, L: RangeSpec> Port for Vector<F, N, Within<L>> {
    #[inline(always)]
    fn get(&self, i: usize) -> i128 {
        item(self.as_raw(), i)
    }

    #[inline(always)]
    fn make(_: Key, element: impl FnMut(usize) -> i128) -> Self {
        Matrix::proved(element)
    }
}

/// The nodes of a block's input or output.
pub const fn port<P: Port>() -> &'static [Node] {
    P::NODES
}

/// The same for a single number.
pub const fn scalar<P: Scalar>() -> &'static [Node] {
    P::NODES
}

/// Whether a design was made for the type that has these nodes.
pub const fn same(a: &[Node], b: &[Node]) -> bool {
    let mut i = 0;
    while i < a.len() && i < b.len() {
        let (x, y) = (&a[i].step, &b[i].step);
        let limits = matches!((x.op.limits(), y.op.limits()), (Some(x), Some(y)) if x.declared.same(&y.declared));
        if !(limits && x.facts.layout.same(y.facts.layout)) {
            return false;
        }
        i += 1;
    }
    a.len() == b.len()
}

/// Whether an integer has `bits` bits beside its sign.
pub const fn holds<I: Raw>(bits: u32) -> bool {
    bits < 8 * size_of::<I>() as u32
}

/// Names the integer with this many bytes.
pub struct Bytes<const N: u32>;

/// The integer of a size.
pub trait IntOfSize {
    /// It is signed.
    type Int: Raw;
}

macro_rules! sizes {
    ($($bytes:literal $int:ident)*) => {$(
        impl IntOfSize for Bytes<$bytes> {
            type Int = $int;
        }
    )*};
}

sizes!(1 i8 2 i16 4 i32 8 i64 16 i128);

/// The signed integer with `BYTES` bytes.
pub type Int<const BYTES: u32> = <Bytes<BYTES> as IntOfSize>::Int;

/// The size of the smallest integer with `bits` bits beside its sign, up to `i128`.
pub const fn bytes(bits: u32) -> u32 {
    if bits < 128 { (bits / 8 + 1).next_power_of_two() } else { 16 }
}

/// The first number of a constant table.
pub const fn first<I: Raw, S: Numbers>() -> I {
    I::Table::<S, 1>::ITEMS[0]
}

/// Zero, as a constant.
pub const fn zero<I: Raw>() -> I {
    struct Zero;
    impl Numbers for Zero {
        const SOURCE: Source = Source::Plain(&[0]);
    }
    const { first::<I, Zero>() }
}

/// Steps a block over a slice.
#[inline(always)]
#[track_caller]
pub fn each<X: Clone, Y>(inputs: &[X], outputs: &mut [Y], mut step: impl FnMut(X) -> Y) {
    require_equal(inputs.len(), outputs.len());
    for (input, output) in inputs.iter().zip(outputs) {
        *output = step(input.clone());
    }
}

/// The one check that a block makes at run time.
#[inline(always)]
#[track_caller]
pub fn require_equal(inputs: usize, outputs: usize) {
    assert!(inputs == outputs, "`run` needs as many outputs as inputs");
}
