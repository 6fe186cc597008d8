//! The nodes of vectors and matrices, and how a tree becomes a graph.

use super::build::*;
use super::model::sound;
use super::std::{boxed::Box, vec, vec::Vec};
use crate::analysis::fault::Fault;
use crate::analysis::graph::{CAPACITY, WHOLE};
use crate::analysis::node::{self, Node};
use crate::analysis::op::Op;
use crate::analysis::recipe::{Ranges, Recipe};
use crate::analysis::step;
use crate::arith::layout::Layout;
use crate::arith::span::Span;

const W: Layout = Layout::word(5, 2);

fn make(recipe: Recipe, len: usize) -> &'static [Node] {
    &Box::leak(Box::new(recipe.nodes::<12>(W, len)))[..len]
}

fn ranges(ends: &[(f64, f64)]) -> &'static Ranges {
    let rest = (ends.len() > 1).then(|| ranges(&ends[1..]));
    Box::leak(Box::new(Ranges { first: range(ends[0].0, ends[0].1), rest }))
}

fn constants(values: &[f64]) -> &'static [Node] {
    make(Recipe::Constants(values.iter().map(number).collect::<Vec<_>>().leak()), values.len())
}

fn highest(nodes: &'static [Node]) -> Vec<f64> {
    nodes.iter().map(|node| sound(V(node)).ends().1).collect()
}

fn vector() -> &'static [Node] {
    make(Recipe::Leaves(Some(2), ranges(&[(0.0, 1.0), (-1.0, 0.5), (1.0, 2.0)])), 3)
}

#[test]
fn each_element_has_its_own_slot_and_range() {
    let v = vector();
    assert_eq!(highest(v), [1.0, 0.5, 2.0]);
    assert!(v.iter().zip(2..).all(|(node, i)| matches!(node.step.op, Op::Input(slot, _) if slot == i)));
    assert_eq!(highest(make(Recipe::Leaves(None, ranges(&[(0.0, 1.0)])), 2)), [1.0; 2]);
    let short = make(Recipe::Leaves(None, ranges(&[(0.0, 1.0); 2])), 3);
    assert!(short.iter().all(|node| node.step.facts.fault == Fault::Sizes([3, 1], [2, 1])));
    assert_eq!(node::hull(v).facts.span, Span { lo: -4, hi: 8 });
    assert_eq!(node::hull(&[v[0], short[0], v[1]]).facts.fault, short[0].step.facts.fault);
}

#[test]
fn rearrangements() {
    let m = constants(&[1.0, 2.0, 3.0, 4.0, 5.0, 6.0]);
    assert_eq!(highest(make(Recipe::Transpose((m, [2, 3])), 6)), [1.0, 4.0, 2.0, 5.0, 3.0, 6.0]);
    assert_eq!(highest(make(Recipe::Join(&m[4..], &m[..3]), 5)), [5.0, 6.0, 1.0, 2.0, 3.0]);
    assert_eq!(highest(make(Recipe::Slice(&m[3..]), 2)), [4.0, 5.0]);
    assert_eq!(highest(make(Recipe::Slice(&m[5..]), 2)), [6.0, 6.0]);
}

#[test]
fn sums_and_conversions() {
    let (v, two) = (vector(), constants(&[2.0]));
    assert_eq!(highest(make(Recipe::Map(Op::Add, (v, [3, 1]), (two, [3, 1])), 3)), [3.0, 2.5, 4.0]);
    for other in [[2, 1], [3, 2]] {
        assert_eq!(
            V(&make(Recipe::Map(Op::Add, (v, [3, 1]), (two, other)), 3)[0]).fault(),
            Fault::Sizes([3, 1], other)
        );
    }
    let limit =
        |saturate, len| make(Recipe::Limit { saturate, result: false, ranges: ranges(&[(0.0, 1.0)]), from: v }, len);
    assert_eq!(highest(limit(true, 3)), [1.0, 0.5, 1.0]);
    assert_eq!(limit(false, 3).iter().map(Node::is_broken).collect::<Vec<_>>(), [false, true, true]);
    assert_eq!(V(&limit(true, 2)[0]).fault(), Fault::Sizes([3, 1], [2, 1]));
}

#[test]
fn products() {
    let (v, m) = (vector(), constants(&[1.0, 2.0, 0.3, -1.0, 0.5, 3.0]));
    assert_eq!(highest(make(Recipe::Product((m, [2, 3]), (v, [3, 1])), 2)), [2.5, 6.25]);
    assert_eq!(highest(make(Recipe::Product((v, [1, 3]), (m, [3, 2])), 2)), [2.25, 9.0]);
    assert_eq!(highest(make(Recipe::Product((m, [3, 2]), (&m[..4], [2, 2])), 6)), [1.5, 0.0, 0.0, 1.5, 1.25, -2.0]);
    assert_eq!(V(&make(Recipe::Product((m, [3, 2]), (v, [3, 1])), 3)[0]).fault(), Fault::Sizes([3, 2], [3, 1]));
    assert_eq!(V(&make(Recipe::Product((v, [1, 3]), (m, [6, 1])), 1)[0]).fault(), Fault::Sizes([3, 1], [6, 1]));

    // The refinement sees through a product, even where a factor stands in a later column.
    let square = keep(Node::dot(W, v, v, 1));
    assert_eq!((square.ends().0, sound(square.result()).ends().0), (0.5, 1.0));
    let spread: &[Node] = vec![v[2], v[0], v[1]].leak();
    assert_eq!(sound(keep(Node::dot(W, &v[..2], spread, 2)).result()).ends().0, 0.0);
    assert_eq!(square.0.summary.size, 13);
}

#[test]
fn a_product_has_every_term_and_every_fault() {
    let (long, v) = (wide(125, 2), vector());
    let pair: &[Node] = [0, 1].map(|slot| *input(slot, long, 0.0, 1.0).0).to_vec().leak();
    let ones = constants(&[1.0, 1.0]);
    assert_eq!([(pair, ones), (ones, pair)].map(|(a, b)| keep(Node::dot(W, a, b, 1)).ends().1), [2.0; 2]);
    let column: &[Node] = vec![v[0], v[1], *constant(W, 99.0).0].leak();
    assert!(Node::dot(W, ones, column, 2).is_broken());
}

#[test]
fn products_that_cannot_be_formed() {
    let pair =
        |layout| -> &'static [Node] { vec![*input(0, layout, -1.0, 1.0).0, *input(1, layout, -1.0, 1.0).0].leak() };
    let fault = |layout, a, b| Node::dot(layout, pair(a), pair(b), 1).step.facts.fault;
    assert_eq!(fault(W, W, Layout::word(4, 3)), Fault::MixedFormats);
    assert_eq!([fault(W, wide(64, 64), W), fault(W, W, wide(64, 64))], [Fault::FormatTooWide; 2]);
    assert_eq!([fault(W, wide(125, 2), W), fault(W, W, wide(125, 2))], [Fault::None; 2]);
    let fine = |p| Layout::word(2, p);
    assert_eq!([62, 63].map(|p| fault(fine(p), fine(p), fine(p))), [Fault::None, Fault::IntermediateTooWide]);
    assert_eq!(
        [63, 64].map(|q| fault(wide(q, 64), fine(63), fine(63))),
        [Fault::IntermediateTooWide, Fault::FormatTooWide]
    );
}

#[test]
fn a_graph_merges_equal_steps_and_cuts_deep_ones() {
    let x = input(0, W, -1.0, 1.0);
    let root = (x * x + 1.0) * (x * x + 1.0) - x;
    assert_eq!([WHOLE, 2, 1, 0].map(|depth| flatten(root, depth).len()), [6, 5, 3, 1]);
    let cut = flatten(root, 0)[0];
    assert!(matches!(cut.op, Op::Opaque(limits) if limits.span == root.0.step.facts.span));
    assert_eq!(cut.facts.noise, root.0.step.facts.error);
    let dot = keep(Node::dot(W, vector(), constants(&[1.0, 2.0, 3.0]), 1));
    assert_eq!([WHOLE, 3].map(|depth| flatten(dot, depth).len()), [12, 2]);
    assert_eq!(flatten((0..600).fold(x, |x, _| -x), WHOLE).len(), 512);
    // Many steps share the table, and each is still found again.
    let chain = || (1..200).fold(x, |sum, i| sum.with(Op::Min, x.k(f64::from(i % 100) / 4.0)));
    assert_eq!(flatten(chain().with(Op::Max, chain()), WHOLE).len(), 301);
    // More steps than the table has room for.
    let long = |from: u32| (from..from + 400).map(|slot| input(slot, W, 0.0, 1.0)).reduce(|a, b| a.with(Op::Min, b));
    assert_eq!(flatten(long(0).unwrap() + long(400).unwrap() + long(800).unwrap(), WHOLE).len(), 2399);
}

#[test]
fn only_trees_within_the_capacity_are_refined() {
    let x = input(0, Layout::word(12, 2), -1.0, 1.0);
    let tree = (0..9).fold(x, |x, _| x + x).then(Op::Scale(-9));
    let padded = |size| (tree.0.summary.size as usize + 3..size).fold(tree, |x, _| x.then(Op::Scale(0)));
    let refined = |size| (padded(size) - x).result().0.step.facts.span != Span { lo: -8, hi: 8 };
    assert_eq!([refined(CAPACITY), refined(CAPACITY + 1)], [true, false]);
}

#[test]
fn a_graph_is_derived_again_for_narrower_inputs() {
    let x = input(0, W, -8.0, 8.0);
    let mut steps = flatten(x * x + 100.0, WHOLE);
    assert_eq!([false, true].map(|incurable| step::first_fault(&steps, incurable)), [Some(1), Some(2)]);
    step::restrict(&mut steps[0], Span { lo: 4, hi: 8 });
    (0..2).for_each(|at| step::rederive(&mut steps, at));
    assert_eq!((steps[1].facts.span, step::first_fault(&steps[..2], false)), (Span { lo: 4, hi: 16 }, None));
}
