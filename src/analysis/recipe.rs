//! Builds the nodes of a vector or matrix, one for each element, row by row.

use super::fault::Fault;
use super::limits::{Declared, Limits};
use super::node::Node;
use super::op::Op;
use super::refine::Effort;
use crate::arith::decimal::Decimal;
use crate::arith::layout::Layout;

/// The most elements in a vector or matrix.
pub const MOST: usize = 4096;

/// One range for all elements, or one for each.
#[derive(Clone, Copy, Debug)]
pub struct Ranges {
    pub first: Declared,
    pub rest: Option<&'static Ranges>,
}

impl Ranges {
    pub const fn len(&self) -> usize {
        let (mut len, mut rest) = (1, self.rest);
        while let Some(next) = rest {
            (len, rest) = (len + 1, next.rest);
        }
        len
    }

    /// The first range on a grid, with a fault unless the list suits `len` elements.
    pub const fn on(&self, layout: Layout, len: usize) -> Limits {
        let mut limits = self.first.on(layout);
        if self.rest.is_some() && self.len() != len {
            limits.fault = Fault::Sizes([len as u32, 1], [self.len() as u32, 1]);
        }
        limits
    }
}

/// An operand's nodes, with its rows and columns. A single node may stand for every element.
pub type Operand = (&'static [Node], [u32; 2]);

#[derive(Clone, Copy, Debug)]
#[allow(clippy::large_enum_variant, reason = "a constant cannot box")]
pub enum Recipe {
    /// Inputs from this slot on, or opaque values.
    Leaves(Option<u32>, &'static Ranges),
    Constants(&'static [Decimal]),
    /// An operation on each element, or each pair.
    Map(Op, Operand, Operand),
    /// A conversion to declared ranges.
    Limit {
        saturate: bool,
        result: bool,
        ranges: &'static Ranges,
        from: &'static [Node],
    },
    Product(Operand, Operand),
    /// One list after another.
    Join(&'static [Node], &'static [Node]),
    Transpose(Operand),
    /// The start of a list, or a single node for every element.
    Slice(&'static [Node]),
}

const fn element(nodes: &'static [Node], i: usize) -> Option<&'static Node> {
    if nodes.len() > 1 { Some(&nodes[i]) } else { nodes.first() }
}

impl Recipe {
    /// The `len` nodes, padded to `N`.
    pub const fn nodes<const N: usize>(self, layout: Layout, len: usize) -> [Node; N] {
        assert!(0 < len && len <= MOST, "a vector or matrix has from 1 to 4096 elements");
        let (mut nodes, mut i) = ([Node::NIL; N], 0);
        let (mut limits, mut rest) = match self {
            Self::Leaves(_, ranges) | Self::Limit { ranges, .. } => {
                let limits = ranges.on(layout, len);
                (limits, if limits.fault.is_none() { ranges.rest } else { None })
            }
            _ => (Declared::WHOLE.on(layout), None),
        };
        while i < len {
            // One overflow refuses the whole array, so no search is spent on the elements after it.
            let refused = i > 0 && nodes[i - 1].step.facts.fault.is_of_range();
            nodes[i] = if refused { nodes[i - 1] } else { self.node(layout, limits, i, len) };
            if let Some(next) = rest {
                (limits, rest) = (next.first.on(layout), next.rest);
            }
            i += 1;
        }
        nodes
    }

    const fn node(&self, layout: Layout, limits: Limits, i: usize, len: usize) -> Node {
        match *self {
            Self::Leaves(Some(slot), _) => Node::leaf(Op::Input(slot + i as u32, limits), layout),
            Self::Leaves(None, _) => Node::leaf(Op::Opaque(limits), layout),
            Self::Constants(values) => Node::leaf(Op::Const(values[i]), layout),
            Self::Map(op, (a, left), (b, right)) if left[0] != right[0] || left[1] != right[1] => {
                Node::refused(op, layout, [a.first(), b.first(), None], Fault::Sizes(left, right))
            }
            Self::Map(op, (a, _), (b, _)) => {
                Node::apply(op, layout, [element(a, i), element(b, i), None], Effort::Enough)
            }
            Self::Limit { saturate, result, from, .. } => {
                let op = if saturate { Op::Saturate(limits) } else { Op::Narrow(limits) };
                if from.len() != len {
                    let fault = Fault::Sizes([from.len() as u32, 1], [len as u32, 1]);
                    return Node::refused(op, layout, [from.first(), None, None], fault);
                }
                let effort = if result { Effort::Full(len as u32) } else { Effort::Enough };
                Node::apply(op, layout, [Some(&from[i]), None, None], effort)
            }
            Self::Product((a, left), (b, right)) if left[1] != right[0] => {
                // A dot product's left operand is a row, but was written as a vector.
                let shown = if left[0] == 1 { [left[1], 1] } else { left };
                Node::refused(Op::Mul, layout, [a.first(), b.first(), None], Fault::Sizes(shown, right))
            }
            Self::Product((a, [_, inner]), (b, [_, columns])) => {
                let (inner, columns) = (inner as usize, columns as usize);
                let row = a.split_at(i / columns * inner).1.split_at(inner).0;
                Node::dot(layout, row, b.split_at(i % columns).1, columns)
            }
            Self::Slice(nodes) => nodes[if nodes.len() > 1 { i } else { 0 }],
            Self::Join(a, _) if i < a.len() => a[i],
            Self::Join(a, b) => b[i - a.len()],
            Self::Transpose((a, [rows, columns])) => a[i % rows as usize * columns as usize + i / rows as usize],
        }
    }
}
