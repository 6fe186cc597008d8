//! The nodes of vectors and matrices, and how a tree becomes a graph.

use super::build::*;
use super::model::sound;
use super::std::{boxed::Box, vec::Vec};
use crate::arith::int_interval::IntInterval;
use crate::arith::layout::Layout;
use crate::graph::numbering::CAPACITY;
use crate::graph::step;
use crate::ops::fault::Fault;
use crate::ops::limits::Ranges;
use crate::ops::op::Op;
use crate::tree::array::{ArrayOp, hull};
use crate::tree::flatten::WHOLE;
use crate::tree::links::Link;
use crate::tree::node::Node;

const W: Layout = Layout::word(5, 2);

fn make(op: ArrayOp, len: usize) -> Link {
    array(op, W, len)
}

fn ranges(ends: &[(f64, f64)]) -> &'static Ranges {
    let rest = (ends.len() > 1).then(|| ranges(&ends[1..]));
    Box::leak(Box::new(Ranges { first: range(ends[0].0, ends[0].1), rest }))
}

fn constants(values: &[f64]) -> Link {
    make(ArrayOp::Constants(values.iter().map(number).collect::<Vec<_>>().leak()), values.len())
}

fn highest(list: Link) -> Vec<f64> {
    (0..list.nodes.len()).map(|i| sound(at(list, i)).ends().1).collect()
}

fn fault(list: Link) -> Fault {
    list.nodes[0].step.facts.fault
}

fn vector() -> Link {
    make(ArrayOp::Inputs(2, ranges(&[(0.0, 1.0), (-1.0, 0.5), (1.0, 2.0)]), None), 3)
}

#[test]
fn each_element_has_its_own_slot_and_range() {
    let v = vector();
    assert_eq!(highest(v), [1.0, 0.5, 2.0]);
    assert!(v.nodes.iter().zip(2..).all(|(node, i)| matches!(node.step.op, Op::Input(slot, _) if slot == i)));
    assert_eq!(highest(make(ArrayOp::Opaque(ranges(&[(0.0, 1.0)])), 2)), [1.0; 2]);
    let short = make(ArrayOp::Opaque(ranges(&[(0.0, 1.0); 2])), 3);
    assert!(short.nodes.iter().all(|node| node.step.facts.fault == Fault::Sizes([3, 1], [2, 1])));
    assert_eq!(hull(v).span, IntInterval { lo: -4, hi: 8 });
    assert_eq!(hull(list(&[at(v, 0), at(short, 0), at(v, 1)])).fault, short.nodes[0].step.facts.fault);
}

#[test]
fn rearrangements() {
    let m = constants(&[1.0, 2.0, 3.0, 4.0, 5.0, 6.0]);
    assert_eq!(highest(make(ArrayOp::Transpose((m, [2, 3])), 6)), [1.0, 4.0, 2.0, 5.0, 3.0, 6.0]);
    assert_eq!(
        highest(make(ArrayOp::Join(constants(&[5.0, 6.0]), constants(&[1.0, 2.0, 3.0])), 5)),
        [5.0, 6.0, 1.0, 2.0, 3.0]
    );
    assert_eq!(highest(make(ArrayOp::Row((m, [3, 2]), 1), 2)), [3.0, 4.0]);
    assert_eq!(fault(make(ArrayOp::Row((m, [3, 2]), 3), 2)), Fault::Index(3, 3));
}

#[test]
fn sums_and_conversions() {
    let (v, two) = (vector(), constants(&[2.0]));
    assert_eq!(highest(make(ArrayOp::Map(Op::Add, (v, [3, 1]), (two, [3, 1])), 3)), [3.0, 2.5, 4.0]);
    for other in [[2, 1], [3, 2]] {
        assert_eq!(fault(make(ArrayOp::Map(Op::Add, (v, [3, 1]), (two, other)), 3)), Fault::Sizes([3, 1], other));
    }
    let limit =
        |saturate, len| make(ArrayOp::Limit { saturate, result: false, ranges: ranges(&[(0.0, 1.0)]), from: v }, len);
    assert_eq!(highest(limit(true, 3)), [1.0, 0.5, 1.0]);
    assert_eq!(limit(false, 3).nodes.iter().map(Node::is_broken).collect::<Vec<_>>(), [false, true, true]);
    assert_eq!(fault(limit(true, 2)), Fault::Sizes([3, 1], [2, 1]));
}

#[test]
fn products() {
    let (v, m) = (vector(), constants(&[1.0, 2.0, 0.3, -1.0, 0.5, 3.0]));
    assert_eq!(highest(make(ArrayOp::Product((m, [2, 3]), (v, [3, 1])), 2)), [2.5, 6.25]);
    assert_eq!(highest(make(ArrayOp::Product((v, [1, 3]), (m, [3, 2])), 2)), [2.25, 9.0]);
    assert_eq!(
        highest(make(ArrayOp::Product((m, [3, 2]), (constants(&[1.0, 2.0, 0.3, -1.0]), [2, 2])), 6)),
        [1.5, 0.0, 0.0, 1.5, 1.25, -2.0]
    );
    assert_eq!(fault(make(ArrayOp::Product((m, [3, 2]), (v, [3, 1])), 3)), Fault::Sizes([3, 2], [3, 1]));
    assert_eq!(fault(make(ArrayOp::Product((v, [1, 3]), (m, [6, 1])), 1)), Fault::Sizes([3, 1], [6, 1]));

    // A vector times itself is a sum of squares, whatever its format.
    let widened =
        array(ArrayOp::Map(Op::Scale(0), (v, [3, 1]), (crate::tree::links::Tree::NIL, [3, 1])), wide(5, 2), 3);
    assert_eq!([v, widened].map(|left| sound(dot(W, left, v)).ends().0), [1.0; 2]);
    assert_eq!(dot(W, v, v).0.summary.size, 13);
    let (x, y) = (at(v, 0), at(v, 1));
    assert_eq!(sound(dot(W, list(&[y, x - y]), list(&[y, x + y]))).ends().0, -2.0);
    // The refinement sees through a product, even where a factor stands in a later column.
    let product = make(ArrayOp::Product((list(&[x, y]), [1, 2]), (list(&[y, x, x, y]), [2, 2])), 2);
    assert_eq!(sound(at(product, 1).result()).ends().0, 0.0);
}

#[test]
fn a_product_has_every_term_and_every_fault() {
    let (long, v) = (wide(125, 2), vector());
    let (pair, ones) = (list(&[0, 1].map(|slot| input(slot, long, 0.0, 1.0))), constants(&[1.0, 1.0]));
    assert_eq!([(pair, ones), (ones, pair)].map(|(a, b)| dot(W, a, b).ends().1), [2.0; 2]);
    assert!(dot(W, ones, list(&[at(v, 0), constant(W, 99.0)])).0.is_broken());
}

#[test]
fn an_element_that_is_not_used_still_breaks_its_term() {
    let product =
        make(ArrayOp::Product((constants(&[1.0, 1.0, 1.0, 30.0, 30.0, 30.0]), [2, 3]), (vector(), [3, 1])), 2);
    assert!(!at(product, 0).0.is_broken() && at(product, 0).1.is_broken());
}

#[test]
fn elements_that_are_alike_get_the_facts_that_each_would_get_alone() {
    let inputs = |slot| make(ArrayOp::Inputs(slot, ranges(&[(-1.0, 0.75)]), None), 36);
    let (a, b) = (inputs(0), inputs(36));
    let product = make(ArrayOp::Product((a, [6, 6]), (b, [6, 6])), 36);
    let row = list(&(12..18).map(|i| at(a, i)).collect::<Vec<_>>());
    let alone = dot(W, row, list(&(0..6).map(|i| at(b, 6 * i + 1)).collect::<Vec<_>>()));
    assert!(product.status.alike && at(product, 13).ends() == alone.ends() && at(product, 13).error() == alone.error());
    // Each element is still a value of its own, and is known again.
    let sum = make(ArrayOp::Map(Op::Add, (a, [36, 1]), (b, [36, 1])), 36);
    assert_eq!([20, 21].map(|i| (at(sum, 20) - at(a, i) - at(b, 20)).result().ends()), [(0.0, 0.0), (-1.75, 1.75)]);
    // Only the first of these cancels, so they are not alike.
    let apart = make(ArrayOp::Map(Op::Sub, (a, [36, 1]), (at(a, 0).1, [36, 1])), 36);
    let tight = Box::leak(Box::new(Ranges { first: range(-0.5, 0.5), rest: None }));
    let narrowed = make(ArrayOp::Limit { saturate: false, result: false, ranges: tight, from: apart }, 36);
    assert!(!narrowed.nodes[0].is_broken() && narrowed.nodes[1].is_broken() && !narrowed.status.alike);
}

#[test]
fn a_chain_of_products_is_flattened_in_as_many_steps_as_it_has() {
    let (layout, eighths) = (Layout::word(5, 4), [0.125; 64].map(number).to_vec().leak());
    let matrix = array(ArrayOp::Constants(eighths), layout, 64);
    let mut x = array(ArrayOp::Inputs(0, ranges(&[(-1.0, 1.0)]), None), layout, 8);
    for _ in 0..30 {
        x = array(ArrayOp::Product((matrix, [8, 8]), (x, [8, 1])), layout, 8);
    }
    // As a tree it has 8^30 leaves. The rows are equal, so each product after the first has one factor.
    assert_eq!(flatten(at(x, 0), WHOLE).len(), 9 + 16 + 29 * 9);
}

#[test]
fn products_that_cannot_be_formed() {
    let pair = |layout| list(&[0, 1].map(|slot| input(slot, layout, -1.0, 1.0)));
    let fault = |layout, a, b| dot(layout, pair(a), pair(b)).fault();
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
    let dot = dot(W, vector(), constants(&[1.0, 2.0, 3.0]));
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
fn a_large_tree_is_refined_only_to_clear_a_fault() {
    let x = input(0, Layout::word(12, 2), -1.0, 1.0);
    let tree = (0..9).fold(x, |x, _| x + x).then(Op::Scale(-9));
    let padded = |size| (tree.0.summary.size as usize + 3..size).fold(tree, |x, _| x.then(Op::Scale(0)));
    let refined = |size| (padded(size) - x).result().0.step.facts.span != IntInterval { lo: -8, hi: 8 };
    assert_eq!([refined(CAPACITY), refined(CAPACITY + 1)], [true, false]);
    // A fault is worth more: the graph is small.
    assert_eq!((padded(CAPACITY + 1) - x).returned(range(0.0, 0.0)).fault(), Fault::None);
}

#[test]
fn a_graph_is_derived_again_for_narrower_inputs() {
    let x = input(0, W, -8.0, 8.0);
    let mut steps = flatten(x * x + 100.0, WHOLE);
    assert_eq!([false, true].map(|incurable| step::first_fault(&steps, incurable)), [Some(1), Some(2)]);
    step::restrict(&mut steps[0], IntInterval { lo: 4, hi: 8 });
    (0..2).for_each(|at| step::rederive(&mut steps, at));
    assert_eq!((steps[1].facts.span, step::first_fault(&steps[..2], false)), (IntInterval { lo: 4, hi: 16 }, None));
}
