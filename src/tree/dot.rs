//! A sum of products as one node.

use super::links::{Element, Links};
use super::node::Summary;
use crate::arith::int_interval::IntInterval;
use crate::arith::layout::Layout;
use crate::ops::facts::Facts;
use crate::ops::fault::Fault;
use crate::ops::op::Op;
use crate::ops::product::{Product, accumulate};

/// The largest operands that are compared to find a square.
const SMALL: u32 = 40;

/// Looks through changes of format that lose nothing, such as `.wide()`.
const fn source(mut element: Element) -> Element {
    while matches!(element.tree.links, Links::Each(_))
        && matches!(element.node().step.op, Op::Scale(0))
        && element.node().step.facts.noise.is_zero()
        && let Some(operand) = element.operand(0)
    {
        element = operand;
    }
    element
}

/// Whether two elements are the same steps on the same inputs.
const fn same_steps(a: Element, b: Element) -> bool {
    let (x, y, mut k) = (&a.node().step, &b.node().step, 0);
    let sums = [matches!(a.tree.links, Links::Product { .. }), matches!(b.tree.links, Links::Product { .. })];
    if !x.op.same(&y.op) || !x.facts.layout.same(y.facts.layout) || sums[0] != sums[1] {
        return false;
    }
    loop {
        match (a.operand(k), b.operand(k)) {
            (Some(a), Some(b)) if same_steps(a, b) => k += 1,
            (a, b) => return a.is_none() && b.is_none(),
        }
    }
}

/// The exact sum behind element `index` of a product, and the summary of its factors.
pub const fn sum_of_products(links: &Links, index: usize) -> (Facts, Summary) {
    let Links::Product { left, right, inner, columns } = *links else { panic!("surefix: this term is no product") };
    let (row, column) = (index / columns * inner, index % columns);
    let layout = Layout::accumulator(left.nodes[0].step.facts.layout.p + right.nodes[0].step.facts.layout.p);
    let mut sum = Facts { zeros: 128, ..Facts::exact(layout, IntInterval::ZERO) };
    let (mut summary, mut fits, mut i) = (Summary::EMPTY, layout.bits() <= 128, 0);
    // Only a dot product looks for squares, since a matrix has too many pairs.
    let is_dot = left.nodes.len() == inner && columns == 1;
    while i < inner {
        let (a, b) = (&left.nodes[row + i], &right.nodes[i * columns + column]);
        summary.include(&a.summary);
        summary.include(&b.summary);
        let square = is_dot
            && a.summary.inputs == b.summary.inputs
            && a.summary.size <= SMALL
            && a.step.facts.layout.p == b.step.facts.layout.p
            && same_steps(source(left.element(i)), source(right.element(i)));
        let product = if square { Product::Square } else { Product::Mul };
        fits = fits && accumulate(&mut sum, product, &a.step.facts, &b.step.facts);
        i += 1;
    }
    summary.size = summary.size.saturating_add(2 * inner as u32);
    (if fits { sum } else { Facts::faulty(layout, Fault::IntermediateTooWide) }, summary)
}
