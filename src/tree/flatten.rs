//! Writes the elements of terms into a graph.
//!
//! An element of one mention of a term is one value, however many sums of products use it. So it is
//! visited once, and a chain of matrix products costs no more than its steps.

use super::dot::sum_of_products;
use super::links::{Element, Link, Links, nth};
use super::node::Node;
use crate::arith::int_interval::some;
use crate::arith::layout::Layout;
use crate::graph::numbering::Graph;
use crate::graph::step::Step;
use crate::ops::op::Op;

/// The depth that cuts nothing off.
pub const WHOLE: usize = usize::MAX;

/// Deeper operands are cut off. The compiler's own recursion limit is 128 unless it is raised.
const DEPTH: usize = 512;

/// A mention, an element of it, and its step's index plus one.
pub type Visit = [u32; 3];

pub struct Flattener<'a, 'g> {
    graph: &'a mut Graph<'g>,
    /// An open-addressed table. A visit that finds no room in it is only made again.
    visits: &'a mut [Visit],
    /// How many levels below a root are kept.
    pub depth: usize,
}

#[derive(Clone, Copy)]
struct Frame<'n> {
    node: &'n Node,
    links: &'n Links,
    index: usize,
    mention: u32,
    /// It may be reached again.
    again: bool,
    /// How many operands are done.
    done: usize,
    args: [usize; 3],
}

impl Frame<'_> {
    const fn of(element: Element) -> Self {
        let Element { tree, index, mention } = element;
        Self { node: &tree.nodes[index], links: &tree.links, index, mention, again: false, done: 0, args: [0; 3] }
    }
}

/// Each method gives `None` if the graph is full.
impl<'a, 'g> Flattener<'a, 'g> {
    /// `visits` is all zeros. All that is added must count its mentions from one root, or one list.
    pub const fn new(graph: &'a mut Graph<'g>, visits: &'a mut [Visit]) -> Self {
        Self { graph, visits, depth: WHOLE }
    }

    /// Adds an element, and returns its index.
    pub const fn add(&mut self, element: Element) -> Option<usize> {
        self.walk(Frame::of(element))
    }

    /// Adds every element of some terms, and returns the index of the last.
    pub const fn add_all(&mut self, trees: &[Link]) -> Option<usize> {
        let (mut last, mut i) = (0, 0);
        while let Some(element) = nth(trees, i) {
            (last, i) = (some!(self.add(element)), i + 1);
        }
        Some(last)
    }

    /// Adds a node that is to be element `index` of a term with these links.
    pub const fn add_node(&mut self, node: &Node, links: &Links, index: usize) -> Option<usize> {
        self.walk(Frame { node, links, index, mention: 0, again: false, done: 0, args: [0; 3] })
    }

    /// The place of an element in the visits, which is empty unless it is there.
    const fn find(&self, mention: u32, index: usize) -> Option<usize> {
        let (size, mut tries) = (self.visits.len(), 0);
        let mut place = (mention as usize % 8191 * 7919 + index * 37) % size;
        while tries < 32 && mention < u32::MAX {
            let [other, other_index, at] = self.visits[place];
            if at == 0 || (other == mention && other_index == index as u32) {
                return Some(place);
            }
            tries += 1;
            place = (place + tries) % size;
        }
        None
    }

    const fn walk(&mut self, root: Frame) -> Option<usize> {
        let (mut stack, mut top) = ([root; DEPTH], 0);
        loop {
            let Frame { node, links, index, mention, again, done, args } = stack[top];
            let is_sum = matches!(links, Links::Product { .. });
            let at = match links.operand(index, mention, done) {
                Some(operand) if top < self.depth && top + 1 < DEPTH && (self.depth == WHOLE || !is_sum) => {
                    // Only an array uses one mention twice, and a plain leaf is as quickly found in the graph.
                    let plain = matches!(operand.tree.links, Links::Leaves(_)) && !operand.node().is_opaque();
                    let again = !plain && (is_sum || index > 0 || operand.tree.nodes.len() > 1);
                    if again
                        && let Some(place) = self.find(operand.mention, operand.index)
                        && self.visits[place][2] != 0
                    {
                        some!(self.receive(&mut stack[top], self.visits[place][2] as usize - 1));
                    } else {
                        top += 1;
                        stack[top] = Frame { again, ..Frame::of(operand) };
                    }
                    continue;
                }
                Some(_) if is_sum && top < self.depth => {
                    // The sum keeps its facts, so that a message can show how far it reaches.
                    let sum = Step { op: Op::Add, args: [0; 3], facts: sum_of_products(links, index).0 };
                    let sum = some!(self.graph.push_cut(sum));
                    some!(self.graph.push(Step { args: [sum, 0, 0], ..node.step }))
                }
                Some(_) => some!(self.graph.push_cut(node.step)),
                None => some!(self.graph.push(Step { args, ..node.step })),
            };
            if again && let Some(place) = self.find(mention, index) {
                self.visits[place] = [mention, index as u32, at as u32 + 1];
            }
            if top == 0 {
                return Some(at);
            }
            top -= 1;
            some!(self.receive(&mut stack[top], at));
        }
    }

    /// Hands a finished operand to its step. A sum of products keeps the sum so far in `args[0]`
    /// and the pending left factor in `args[1]`.
    const fn receive(&mut self, parent: &mut Frame, at: usize) -> Option<()> {
        if !matches!(parent.links, Links::Product { .. }) {
            parent.args[parent.done] = at;
        } else if parent.done.is_multiple_of(2) {
            parent.args[1] = at;
        } else {
            let [sum, left, _] = parent.args;
            let exact = Layout::accumulator(self.graph.step(left).facts.layout.p + self.graph.step(at).facts.layout.p);
            let square = self.graph.source(left) == self.graph.source(at);
            let product =
                some!(if square { self.exact(Op::Square, exact, at, 0) } else { self.exact(Op::Mul, exact, left, at) });
            parent.args =
                [if parent.done == 1 { product } else { some!(self.exact(Op::Add, exact, sum, product)) }, 0, 0];
        }
        parent.done += 1;
        Some(())
    }

    const fn exact(&mut self, op: Op, layout: Layout, a: usize, b: usize) -> Option<usize> {
        let (first, second) = (&self.graph.step(a).facts, &self.graph.step(b).facts);
        let step = Step::new(op, layout, [first, second, second]);
        self.graph.push(Step { args: [a, b, 0], ..step })
    }
}
