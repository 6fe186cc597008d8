//! Constant arrays whose type or length is generic.
//!
//! A generic constant cannot call a trait method, or borrow an array of generic length. So each
//! integer and each length has a type here whose own constant does it.

use super::integer::Integer;
use crate::arith::layout::Layout;
use crate::tree::array::ArrayOp;
use crate::tree::node::Node;
use core::marker::PhantomData;

/// A constant list of `T`.
pub trait Table<T: 'static> {
    const ITEMS: &'static [T];

    /// The items, where the optimiser knows how many there are but, if they are integers, not their values.
    #[inline(always)]
    fn hidden() -> &'static [T] {
        Self::ITEMS
    }
}

/// Where the numbers of a constant table come from.
pub trait Numbers {
    const SOURCE: Source;
}

pub enum Source {
    /// The lowest or highest value of each node.
    Lowest(&'static [Node]),
    Highest(&'static [Node]),
    /// The lowest or highest value that each node is allowed.
    Floors(&'static [Node]),
    Ceilings(&'static [Node]),
    Plain(&'static [i128]),
}

impl Source {
    /// Number `i`, or zero past the end.
    const fn get(&self, i: usize) -> i128 {
        match *self {
            Self::Lowest(nodes) if i < nodes.len() => nodes[i].step.facts.span.lo,
            Self::Highest(nodes) if i < nodes.len() => nodes[i].step.facts.span.hi,
            Self::Floors(nodes) if i < nodes.len() => nodes[i].step.allowed().lo,
            Self::Ceilings(nodes) if i < nodes.len() => nodes[i].step.allowed().hi,
            Self::Plain(numbers) if i < numbers.len() => numbers[i],
            _ => 0,
        }
    }
}

/// What the nodes of a vector or matrix are made from.
pub trait Elements {
    const OP: ArrayOp;
    const LAYOUT: Layout;
    const LEN: usize;
}

pub struct Stored<S, const N: usize>(PhantomData<S>);

impl<E: Elements, const N: usize> Table<Node> for Stored<E, N> {
    const ITEMS: &'static [Node] = {
        let padded: &'static [Node] = &const { E::OP.nodes::<N>(E::LAYOUT, E::LEN) };
        padded.split_at(E::LEN).0
    };
}

/// A length as a const parameter: `[(); N]`.
pub trait Shape {
    type Nodes<E: Elements>: Table<Node>;
    type Raws<R: Raw, S: Numbers>: Table<R>;
}

impl<const N: usize> Shape for [(); N] {
    type Nodes<E: Elements> = Stored<E, N>;
    type Raws<R: Raw, S: Numbers> = R::Table<S, N>;
}

/// An integer that stores a format.
pub trait Raw: Integer + Into<i128> {
    type Table<S: Numbers, const N: usize>: Table<Self>;
}

macro_rules! raws {
    ($($int:ident)*) => {$(
        impl Raw for $int {
            type Table<S: Numbers, const N: usize> = Stored<S, N>;
        }

        impl<S: Numbers, const N: usize> Table<$int> for Stored<S, N> {
            const ITEMS: &'static [$int] = &{
                let (source, mut items, mut i) = (S::SOURCE, [0; N], 0);
                while i < N {
                    items[i] = source.get(i) as $int;
                    i += 1;
                }
                items
            };

            #[inline(always)]
            fn hidden() -> &'static [$int] {
                <Self as Table<$int>>::ITEMS.first_chunk::<N>().map_or(&[], |items| core::hint::black_box(items).as_slice())
            }
        }
    )*};
}

raws!(i8 i16 i32 i64 i128);

/// Element `i` of a list, widened. Callers stay inside the list; this way no panic is linked.
#[inline(always)]
pub fn item<R: Raw>(items: &[R], i: usize) -> i128 {
    match items.get(i) {
        Some(item) => item.widen(),
        None => 0,
    }
}
