//! Writes trees of nodes as expressions.

use super::std::{boxed::Box, fmt::Display, string::ToString, vec, vec::Vec};
use crate::analysis::fault::Fault;
use crate::analysis::graph::Graph;
use crate::analysis::limits::{Declared, Limits};
use crate::analysis::node::Node;
use crate::analysis::op::Op;
use crate::analysis::refine::Effort;
use crate::analysis::step::Step;
use crate::arith::decimal::Decimal;
use crate::arith::layout::{Layout, Rounding};
use crate::arith::literal;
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

pub fn table(layout: Layout, entries: &[f64]) -> &'static [Node] {
    entries.iter().map(|entry| *constant(layout, *entry).0).collect::<Vec<_>>().leak()
}

/// A value. An operation gives its result in the format of its first operand.
#[derive(Clone, Copy)]
pub struct V(pub &'static Node);

pub fn keep(node: Node) -> V {
    V(Box::leak(Box::new(node)))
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

pub fn apply(op: Op, layout: Layout, operands: &[V]) -> V {
    keep(Node::apply(op, layout, core::array::from_fn(|i| operands.get(i).map(|v| v.0)), Effort::Enough))
}

/// The steps of a value, down to a depth.
pub fn flatten(root: V, depth: usize) -> Vec<Step> {
    let mut buffer = vec![Step::NIL; 4000];
    let mut graph = Graph::new(&mut buffer);
    graph.add(root.0, depth);
    graph.steps().to_vec()
}

impl V {
    pub fn layout(self) -> Layout {
        self.0.step.layout
    }

    pub fn fault(self) -> Fault {
        self.0.step.facts.fault
    }

    pub fn ends(self) -> (f64, f64) {
        (self.0.step.values().lo, self.0.step.values().hi)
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
        apply(op, if matches!(op, Op::Less | Op::LessEq) { wide(1, 0) } else { self.layout() }, &[self, other])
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
        keep(Node::apply(op, self.layout(), [Some(self.0), None, None], Effort::Full(1)))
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
