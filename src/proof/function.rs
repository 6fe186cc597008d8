//! A function of typed terms, and the way from it to a graph.

use crate::analysis::message::Subject;
use crate::arith::text::Text;
use crate::graph::expression::Argument;
use crate::tree::links::Link;
use crate::tree::report;

/// A function as the analysis sees it.
#[derive(Clone, Copy)]
pub struct Function {
    pub(crate) name: &'static str,
    pub(crate) arguments: &'static [Argument<'static>],
    /// The term of each argument, and of each result.
    pub(crate) inputs: &'static [Link],
    pub(crate) results: &'static [Link],
    /// The body may have steps that lead to no result, such as those of a condition.
    #[cfg_attr(not(feature = "alloc"), expect(dead_code, reason = "only the exports ask"))]
    pub(crate) hides_steps: bool,
}

/// The number of elements in some terms.
pub const fn count(mut trees: &[Link]) -> usize {
    let mut count = 0;
    while let [tree, rest @ ..] = trees {
        (count, trees) = (count + tree.nodes.len(), rest);
    }
    count
}

impl Function {
    pub(crate) const fn integer_bits(&self) -> Option<u32> {
        let (mut bits, mut trees) = (0, self.results);
        while let [tree, rest @ ..] = trees {
            let mut nodes = tree.nodes;
            while let [node, more @ ..] = nodes {
                if node.is_opaque() {
                    return None;
                }
                (bits, nodes) = (if node.summary.bits > bits { node.summary.bits } else { bits }, more);
            }
            trees = rest;
        }
        Some(bits)
    }

    /// The terms of the arguments and then of the results, and how many there are.
    pub(crate) const fn trees(&self) -> ([Link; 32], usize) {
        let (mut trees, inputs, results) = ([self.inputs[0]; 32], self.inputs.len(), self.results.len());
        let (first, second) = trees.split_at_mut(inputs);
        first.copy_from_slice(self.inputs);
        second.split_at_mut(results).0.copy_from_slice(self.results);
        (trees, inputs + results)
    }

    /// The error of the function's first fault, if it has one. With `incurable`, of the first
    /// that is not about ranges, if there is one.
    pub(crate) const fn fault(&self, incurable: bool) -> Option<Text> {
        let (trees, len) = self.trees();
        let subject = Subject { name: self.name, arguments: self.arguments, inputs: Some(count(self.inputs)) };
        report::first(trees.split_at(len).0, subject, incurable)
    }
}

#[cfg(feature = "alloc")]
mod flat {
    use super::{Function, count};
    use crate::graph::program::{Program, build};
    use crate::tree::flatten::Flattener;
    use crate::tree::links::{Link, Links, nth};
    use alloc::{collections::BTreeSet, vec, vec::Vec};

    /// The computed arrays below some terms of which only a row or an element is taken.
    fn sliced(trees: &[Link]) -> Vec<Link> {
        let (mut pending, mut seen, mut found) = (trees.to_vec(), BTreeSet::new(), Vec::<Link>::new());
        while let Some(tree) = pending.pop() {
            if seen.insert(core::ptr::from_ref(tree)) {
                if let Links::Slice { of, .. } = tree.links
                    && !matches!(of.links, Links::Leaves(_))
                    && !found.iter().any(|other| core::ptr::eq(*other, of))
                {
                    found.push(of);
                }
                pending.extend(tree.links.operands());
            }
        }
        found
    }

    impl Function {
        /// The function as a graph. With `unused`, it ends in the elements of arrays that no result needs.
        pub(crate) fn program(&self, unused: bool) -> Program {
            let mut trees = [self.inputs, self.results].concat();
            let (inputs, results) = (count(self.inputs), count(self.results));
            trees.extend(if unused { sliced(self.results) } else { Vec::new() });
            let elements = || (0..).map_while(|i| nth(&trees, i));
            let (mut steps, roots) = build(|graph| {
                let mut visits = vec![[0; 3]; 1021 + 2 * graph.capacity()];
                let mut flattener = Flattener::new(graph, &mut visits);
                elements().map(|element| flattener.add(element)).collect::<Option<Vec<_>>>()
            });
            // A result may have merged with an equal step that was refined less.
            for (element, &at) in elements().zip(&roots).skip(inputs).take(results) {
                steps[at].facts = element.node().step.facts;
            }
            Program { steps, inputs, results: roots[inputs..inputs + results].to_vec() }
        }
    }
}
