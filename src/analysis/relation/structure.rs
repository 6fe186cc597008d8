//! The shape of a model: which terms matter, and which parts of it can be bounded alone.

use super::model::{Kind, Model, TERMS};
use crate::arith::interval::Interval;

impl Model {
    /// The terms that `root` depends on, with `root` last. Nothing can be added to that model.
    pub const fn behind(&self, root: usize) -> Self {
        let (mut index, mut at) = ([usize::MAX; TERMS], root + 1);
        index[root] = 0;
        while at > 0 {
            at -= 1;
            let term = &self.terms[at];
            if index[at] == 0 && !term.kind.is_leaf() {
                (index[term.a], index[term.b]) = (0, 0);
            }
        }
        let mut part = Self::new(self.of_errors);
        part.len = 0;
        while at <= root {
            if index[at] == 0 {
                let mut term = self.terms[at];
                (term.a, term.b) = if term.kind.is_leaf() { (0, 0) } else { (index[term.a], index[term.b]) };
                (part.terms[part.len], index[at], part.len) = (term, part.len, part.len + 1);
            }
            at += 1;
        }
        part
    }

    /// For each term, a bit for each variable that it depends on. Past 64, variables share bits.
    pub const fn variables(&self) -> [u64; TERMS] {
        let (mut bits, mut count, mut at) = ([0; TERMS], 0, 0);
        while at < self.len {
            let term = &self.terms[at];
            if matches!(term.kind, Kind::Free) {
                (bits[at], count) = (1 << (count % 64), count + 1);
            } else if !term.kind.is_leaf() {
                bits[at] = bits[term.a] | bits[term.b];
            }
            at += 1;
        }
        bits
    }

    /// The shape of each term, from the tree of dominators.
    pub const fn shapes(&self) -> [Shape; TERMS] {
        let (bits, mut above, mut at) = (self.variables(), [usize::MAX; TERMS], self.len);
        while at > 0 {
            at -= 1;
            let (term, mut i) = (&self.terms[at], 0);
            while i < 2 && !term.kind.is_leaf() {
                let operand = if i == 0 { term.a } else { term.b };
                let (mut one, mut other) = (at, if above[operand] == usize::MAX { at } else { above[operand] });
                while one != other {
                    if one < other { one = above[one] } else { other = above[other] }
                }
                (above[operand], i) = (one, i + 1);
            }
        }
        // The last term that a value behind each one must pass on its way to the root.
        let (mut shapes, mut reach) = ([Shape::Constant; TERMS], [0; TERMS]);
        while at < self.len {
            let term = &self.terms[at];
            let (a, b) = (term.a, term.b);
            if matches!(term.kind, Kind::Free) {
                shapes[at] = Shape::Tree;
            } else if bits[at] != 0 || matches!(term.kind, Kind::Test | Kind::Given | Kind::Either) {
                let mut i = 0;
                while i < 2 {
                    let operand = if i == 0 { a } else { b };
                    if !matches!(shapes[operand], Shape::Constant) {
                        let farthest = if reach[operand] > above[operand] { reach[operand] } else { above[operand] };
                        reach[at] = if farthest > reach[at] { farthest } else { reach[at] };
                    }
                    i += 1;
                }
                let (x, y) = (shapes[a], shapes[b]);
                let conditional = matches!(term.kind, Kind::Test | Kind::Given)
                    || (!matches!(term.kind, Kind::Either)
                        && (matches!(x, Shape::Conditional) || matches!(y, Shape::Conditional)));
                let plain = matches!(x, Shape::Constant | Shape::Tree) && matches!(y, Shape::Constant | Shape::Tree);
                shapes[at] = match (conditional, reach[at] <= at, plain) {
                    (true, _, _) => Shape::Conditional,
                    (false, true, true) => Shape::Tree,
                    (false, true, false) => Shape::Closed,
                    (false, false, _) => Shape::Open,
                };
            }
            at += 1;
        }
        shapes
    }

    /// Makes a term a leaf. That only forgets something, so it is sound for any term.
    pub const fn cut(&mut self, at: usize, kind: Kind) {
        let term = &mut self.terms[at];
        if term.range.is_bounded() && (!self.of_errors || term.error.is_bounded()) && !term.kind.is_leaf() {
            term.kind = kind;
            term.noise = if self.of_errors { term.error } else { Interval::ZERO };
        }
    }

    /// The same model with fewer terms and variables: a part that uses each of its variables once is one
    /// variable, since intervals have found its range.
    pub const fn reduced(mut self) -> Self {
        let (shapes, bits, mut at) = (self.shapes(), self.variables(), 0);
        while at + 1 < self.len {
            match shapes[at] {
                Shape::Constant => self.cut(at, Kind::Fixed),
                // The error of a product depends on its size, which is lost here. Few variables can afford to keep it.
                Shape::Tree if !self.of_errors || bits[at].count_ones() > 1 => self.cut(at, Kind::Free),
                Shape::Tree | Shape::Closed | Shape::Open | Shape::Conditional => {}
            }
            at += 1;
        }
        self.behind(self.len - 1)
    }
}

#[derive(Clone, Copy)]
pub enum Shape {
    Constant,
    /// Each variable behind it is used once.
    Tree,
    /// The variables behind it are used only there.
    Closed,
    Open,
    /// It is absent on some runs.
    Conditional,
}
