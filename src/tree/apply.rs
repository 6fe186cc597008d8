//! Derives one element of a term, and refines it if intervals are not enough.

use super::dot::sum_of_products;
use super::flatten::Flattener;
use super::links::{Link, Links};
use super::node::Node;
use crate::analysis::refine::{self, Effort};
use crate::arith::layout::Layout;
use crate::graph::numbering::Buffer;
use crate::graph::step::Step;
use crate::kernel::Lowering;
use crate::ops::facts::Facts;
use crate::ops::fault::Fault;
use crate::ops::op::Op;

/// Element `index` of an operand, or its only one.
const fn node(operand: Link, index: usize) -> &'static Node {
    match operand.nodes {
        [] => &Node::NIL,
        nodes => &nodes[if index < nodes.len() { index } else { 0 }],
    }
}

/// Element `index` of an operation on each element, by intervals alone.
pub const fn each(op: Op, layout: Layout, operands: [Link; 3], index: usize) -> Node {
    let [a, b, c] = operands;
    let nodes = [node(a, index), node(b, index), node(c, index)];
    let floor = if matches!((op, nodes[0].step.op), (Op::Min, Op::Max))
        && let Some(floor) = a.element(index).operand(1)
    {
        Some(floor.node())
    } else {
        None
    };
    Node::new(op, layout, nodes.split_at(op.arity()).0, floor)
}

/// Element `index` of a product, by intervals alone.
pub const fn product(layout: Layout, links: &Links, index: usize) -> Node {
    let (sum, summary) = sum_of_products(links, index);
    let mut step = Step::new(Op::Scale(0), layout, [&sum; 3]);
    if !sum.fault.is_none() && layout.bits() <= 128 {
        step.facts = Facts::faulty(layout, Fault::IntermediateTooWide);
    }
    Node { step, summary }
}

/// Refines and completes element `index` of a term with these links.
pub const fn finish(mut node: Node, links: &Links, index: usize, effort: Effort) -> Node {
    if node.wants_refining(effort) {
        tighten(&mut node, links, index, effort);
    }
    node.completed(effort)
}

const fn tighten(node: &mut Node, links: &Links, index: usize, effort: Effort) {
    let mut buffer = Buffer::new();
    let mut graph = buffer.graph();
    let Some(root) = Flattener::new(&mut graph, &mut [[0; 3]; 1021]).add_node(node, links, index) else { return };
    let steps = graph.steps();
    refine::tighten(steps, root, effort);
    (node.step.facts, node.summary.bits) = (steps[root].facts, refine::most_integer_bits(steps));
}

/// The node of a scalar operation.
pub const fn scalar(op: Op, layout: Layout, operands: [Link; 3], effort: Effort) -> Node {
    finish(each(op, layout, operands, 0), &Links::Each(operands), 0, effort)
}

/// The machine arithmetic of a scalar operation.
pub const fn lowering(tree: Link) -> Lowering {
    let (step, [a, b, c]) = (&tree.nodes[0].step, tree.links.operands());
    step.op.lower(&step.facts, [&node(a, 0).step.facts, &node(b, 0).step.facts, &node(c, 0).step.facts])
}
