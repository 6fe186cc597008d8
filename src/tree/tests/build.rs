//! Writes trees of nodes as expressions.

use super::std::{boxed::Box, fmt::Display, string::ToString, vec, vec::Vec};
use crate::analysis::refine::Effort;
use crate::arith::decimal::Decimal;
use crate::arith::interval::Interval;
use crate::arith::layout::{Layout, Rounding};
use crate::arith::literal;
use crate::graph::program::build;
use crate::graph::step::Step;
use crate::ops::fault::Fault;
use crate::ops::limits::{Declared, Limits};
use crate::ops::op::Op;
use crate::ops::table::LookupTable;
use crate::tree::apply::scalar;
use crate::tree::array::ArrayOp;
use crate::tree::flatten::Flattener;
use crate::tree::links::{Link, Links, Tree};
use crate::tree::node::Node;
use core::ops;

pub const MODES: [Rounding; 4] = [Rounding::Nearest, Rounding::NearestEven, Rounding::Floor, Rounding::TowardZero];

pub fn number(value: impl Display) -> Decimal {
    literal::parse(&value.to_string()).unwrap()
}

pub fn range(lo: f64, hi: f64) -> Declared {
    Declared { ends: Some([number(lo), number(hi)]), budget: None }
}

pub fn budgeted(lo: f64, hi: f64, budget: f64) -> Declared {
    Declared { budget: Some(number(budget)), ..range(lo, hi) }
}

pub fn wide(q: u32, p: u32) -> Layout {
    Layout { wide: true, ..Layout::word(q, p) }
}

pub fn table(layout: Layout, entries: &[f64]) -> LookupTable {
    let facts = || entries.iter().map(|entry| constant(layout, *entry).0.step.facts);
    LookupTable {
        written: entries.iter().map(number).collect::<Vec<_>>().leak(),
        stored: facts().map(|entry| entry.span.lo).collect::<Vec<_>>().leak(),
        layout,
        error: facts().fold(Interval::ZERO, |error, entry| error.hull(entry.error)),
    }
}

/// A value, and its term. An operation gives its result in the format of its first operand.
#[derive(Clone, Copy)]
pub struct V(pub &'static Node, pub Link);

fn scalar_term(node: Node, links: Links) -> V {
    let nodes = vec![node].leak();
    V(&nodes[0], Box::leak(Box::new(Tree { nodes, links, status: links.status() })))
}

pub fn keep(leaf: Node) -> V {
    scalar_term(leaf, Links::Leaves(None))
}

/// The term of an operation on arrays.
pub fn array(op: ArrayOp, layout: Layout, len: usize) -> Link {
    Box::leak(Box::new(op.tree(op.nodes::<64>(layout, len)[..len].to_vec().leak())))
}

pub fn list(values: &[V]) -> Link {
    let join =
        |(list, len): (Link, usize), next: &V| (array(ArrayOp::Join(list, next.1), next.layout(), len + 1), len + 1);
    values[1..].iter().fold((values[0].1, 1usize), join).0
}

pub fn at(list: Link, index: usize) -> V {
    let tree =
        array(ArrayOp::Row((list, [list.nodes.len() as u32, 1]), index as u32), list.nodes[0].step.facts.layout, 1);
    V(&tree.nodes[0], tree)
}

pub fn dot(layout: Layout, left: Link, right: Link) -> V {
    let len = left.nodes.len() as u32;
    let tree = array(ArrayOp::Product((left, [1, len]), (right, [len, 1])), layout, 1);
    V(&tree.nodes[0], tree)
}

pub fn declared(slot: u32, layout: Layout, declared: Declared) -> V {
    keep(Node::leaf(Op::Input(slot, declared.on(layout)), layout))
}

pub fn input(slot: u32, layout: Layout, lo: f64, hi: f64) -> V {
    declared(slot, layout, range(lo, hi))
}

pub fn inputs<const N: usize>(layout: Layout, ends: [(f64, f64); N]) -> [V; N] {
    core::array::from_fn(|i| input(i as u32, layout, ends[i].0, ends[i].1))
}

pub fn opaque(layout: Layout, declared: Declared) -> V {
    keep(Node::leaf(Op::Opaque(declared.on(layout)), layout))
}

pub fn constant(layout: Layout, value: f64) -> V {
    keep(Node::leaf(Op::Const(number(value)), layout))
}

fn with_effort(op: Op, layout: Layout, operands: &[V], effort: Effort) -> V {
    let operands = core::array::from_fn(|i| operands.get(i).map_or(Tree::NIL, |v| v.1));
    scalar_term(scalar(op, layout, operands, effort), Links::Each(operands))
}

pub fn apply(op: Op, layout: Layout, operands: &[V]) -> V {
    with_effort(op, layout, operands, Effort::Enough)
}

/// The steps of some values in turn, down to a depth.
pub fn graph(roots: &[V], depth: usize) -> Vec<Step> {
    let (trees, mut visits): (Vec<_>, _) = (roots.iter().map(|root| root.1).collect(), vec![[0; 3]; 1021]);
    let fill = |graph: &mut crate::graph::numbering::Graph| {
        visits.fill([0; 3]);
        let mut flattener = Flattener::new(graph, &mut visits);
        flattener.depth = depth;
        flattener.add_all(&trees)
    };
    build(fill).0
}

pub fn flatten(root: V, depth: usize) -> Vec<Step> {
    graph(&[root], depth)
}

impl V {
    /// Whether its guard is the one to report a fault.
    pub fn must_report(self) -> bool {
        self.1.is_broken() && !self.1.status.reported
    }

    pub fn layout(self) -> Layout {
        self.0.step.facts.layout
    }

    pub fn fault(self) -> Fault {
        self.0.step.facts.fault
    }

    pub fn ends(self) -> (f64, f64) {
        (self.0.step.facts.values().lo, self.0.step.facts.values().hi)
    }

    pub fn error(self) -> f64 {
        self.0.step.facts.error.magnitude()
    }

    pub fn k(self, value: f64) -> V {
        constant(self.layout(), value)
    }

    pub fn then(self, op: Op) -> V {
        apply(op, self.layout(), &[self])
    }

    pub fn with(self, op: Op, other: V) -> V {
        apply(op, if matches!(op, Op::Compare(_)) { wide(1, 0) } else { self.layout() }, &[self, other])
    }

    pub fn select(self, yes: V, no: V) -> V {
        apply(Op::Select, yes.layout(), &[self, yes, no])
    }

    pub fn limit(self, op: fn(Limits) -> Op, declared: Declared) -> V {
        self.then(op(declared.on(self.layout())))
    }

    /// As a function's only result, of a declared type.
    pub fn returned(self, declared: Declared) -> V {
        let op = Op::Narrow(declared.on(self.layout()));
        with_effort(op, self.layout(), &[self], Effort::Full(1))
    }

    pub fn result(self) -> V {
        self.returned(Declared::WHOLE)
    }
}

macro_rules! operators {
    ($($op:ident $method:ident)*) => {$(
        impl ops::$op for V {
            type Output = V;
            fn $method(self, other: V) -> V {
                self.with(Op::$op, other)
            }
        }

        impl ops::$op<f64> for V {
            type Output = V;
            fn $method(self, other: f64) -> V {
                self.with(Op::$op, self.k(other))
            }
        }

        impl ops::$op<V> for f64 {
            type Output = V;
            fn $method(self, other: V) -> V {
                other.k(self).with(Op::$op, other)
            }
        }
    )*};
}

operators!(Add add Sub sub Mul mul Div div);

impl ops::Neg for V {
    type Output = V;
    fn neg(self) -> V {
        self.then(Op::Neg)
    }
}
