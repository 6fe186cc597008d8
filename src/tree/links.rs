//! A term as a value: its elements, and how they come from those of other terms.

use super::node::Node;
use crate::analysis::message::Subject;

/// An operand of a term.
pub type Link = &'static Tree;

#[derive(Clone, Copy, Debug)]
pub enum Links {
    /// The elements have no operands. Inputs know their function.
    Leaves(Option<&'static Subject<'static>>),
    /// Element `i` is a step on element `i` of each operand, or on the only one. Absent operands are empty.
    Each([Link; 3]),
    /// Each element is the exact sum of `inner` products, rounded once.
    Product {
        left: Link,
        right: Link,
        inner: usize,
        columns: usize,
    },
    /// These three only rearrange elements.
    Join(Link, Link),
    Transpose {
        of: Link,
        rows: usize,
        columns: usize,
    },
    Slice {
        of: Link,
        start: usize,
    },
}

/// What holds of a whole term and all the terms below it, even of elements that it does not use.
#[derive(Clone, Copy, Debug)]
pub struct Status {
    /// The terms, counting a repeated one each time.
    pub terms: u32,
    /// A step has a fault.
    pub broken: bool,
    /// An earlier guard has reported it.
    pub reported: bool,
    /// All elements have the same facts, so a step on them is derived once.
    pub alike: bool,
    /// The input slots that the elements of an array use, modulo 64.
    pub inputs: u64,
}

#[derive(Debug)]
pub struct Tree {
    /// One for a scalar; one for each element of a vector or matrix, row by row.
    pub(crate) nodes: &'static [Node],
    pub(crate) links: Links,
    /// It need not count the first node's own fault or inputs.
    pub(crate) status: Status,
}

/// One element of one mention of a term.
#[derive(Clone, Copy)]
pub struct Element {
    pub tree: Link,
    pub index: usize,
    /// The mention's place in a walk of all terms. `u32::MAX` stands for any that is too far to count.
    pub mention: u32,
}

impl Links {
    pub const fn operands(&self) -> [Link; 3] {
        match *self {
            Self::Leaves(_) => [Tree::NIL; 3],
            Self::Each(operands) => operands,
            Self::Product { left, right, .. } | Self::Join(left, right) => [left, right, Tree::NIL],
            Self::Transpose { of, .. } | Self::Slice { of, .. } => [of, Tree::NIL, Tree::NIL],
        }
    }

    /// The status of a term with these links, before its own elements count.
    pub const fn status(&self) -> Status {
        let (operands, mut i) = (self.operands(), 0);
        let mut status = Status { terms: 1, broken: false, reported: false, alike: true, inputs: 0 };
        while i < 3
            && let [first, ..] = operands[i].nodes
        {
            let other = &operands[i].status;
            if other.broken || first.is_broken() {
                // Whatever makes a variable is guarded. A constant is checked by the step that uses it.
                (status.broken, status.reported) = (true, status.reported || other.reported || !first.is_constant());
            }
            status.terms = status.terms.saturating_add(other.terms);
            status.alike &= other.alike || operands[i].nodes.len() == 1;
            status.inputs |= other.inputs | first.summary.inputs;
            i += 1;
        }
        status
    }

    /// Operand `k` of element `index` of a mention that has these links. Those of a sum of products
    /// alternate between left and right.
    pub const fn operand(&self, index: usize, mention: u32, k: usize) -> Option<Element> {
        let (which, index) = match *self {
            Self::Each(operands) if k < 3 && !operands[k].nodes.is_empty() => {
                (k, if index < operands[k].nodes.len() { index } else { 0 })
            }
            Self::Product { inner, columns, .. } if k < 2 * inner => (
                k % 2,
                if k.is_multiple_of(2) { index / columns * inner + k / 2 } else { k / 2 * columns + index % columns },
            ),
            _ => return None,
        };
        Some(self.below(mention, which, index).resolved())
    }

    const fn below(&self, mention: u32, which: usize, index: usize) -> Element {
        let (operands, mut mention, mut i) = (self.operands(), mention.saturating_add(1), 0);
        while i < which {
            (mention, i) = (mention.saturating_add(operands[i].status.terms), i + 1);
        }
        Element { tree: operands[which], index, mention }
    }

    /// The operand and the element of it that element `index` is, if these links only rearrange.
    pub const fn moved(&self, index: usize) -> Option<(usize, usize)> {
        match *self {
            Self::Leaves(_) | Self::Each(_) | Self::Product { .. } => None,
            Self::Join(first, _) if index < first.nodes.len() => Some((0, index)),
            Self::Join(first, _) => Some((1, index - first.nodes.len())),
            Self::Transpose { rows, columns, .. } => Some((0, index % rows * columns + index / rows)),
            Self::Slice { start, .. } => Some((0, start + index)),
        }
    }
}

impl Tree {
    /// A term without elements or operands.
    pub(crate) const EMPTY: Self = Self {
        nodes: &[],
        links: Links::Leaves(None),
        status: Status { terms: 1, broken: false, reported: false, alike: false, inputs: 0 },
    };
    /// The absent operand.
    pub(crate) const NIL: Link = &Self::EMPTY;

    pub(crate) const fn is_broken(&self) -> bool {
        self.status.broken || matches!(self.nodes, [first, ..] if first.is_broken())
    }

    pub(crate) const fn element(&'static self, index: usize) -> Element {
        Element { tree: self, index, mention: 0 }.resolved()
    }
}

impl Element {
    pub const fn node(self) -> &'static Node {
        &self.tree.nodes[self.index]
    }

    pub const fn operand(self, k: usize) -> Option<Self> {
        self.tree.links.operand(self.index, self.mention, k)
    }

    /// The same value, in the term that computed it.
    pub const fn resolved(mut self) -> Self {
        while let Some((which, index)) = self.tree.links.moved(self.index) {
            self = self.tree.links.below(self.mention, which, index);
        }
        self
    }
}

/// Element `i` of some terms, taken end to end.
pub const fn nth(mut trees: &[Link], mut i: usize) -> Option<Element> {
    let mut mention = 0u32;
    while let [tree, rest @ ..] = trees {
        if i < tree.nodes.len() {
            return Some(Element { tree, index: i, mention }.resolved());
        }
        (trees, i, mention) = (rest, i - tree.nodes.len(), mention.saturating_add(tree.status.terms));
    }
    None
}
