//! A function as a list of steps, for the run-time tools.

use super::certificate::Function;
use crate::analysis::graph::{Graph, WHOLE};
use crate::analysis::step::Step;
use alloc::{vec, vec::Vec};

/// Steps with the facts that the compiler proved. The first `inputs` are the input slots in order.
#[derive(Clone, Debug)]
pub struct Flat {
    pub steps: Vec<Step>,
    pub inputs: usize,
    /// The index of each result.
    pub results: Vec<usize>,
}

impl Function {
    pub(crate) fn flatten(&self) -> Flat {
        let (inputs, results) = (self.inputs.iter().copied().flatten(), self.results.iter().copied().flatten());
        // Equal steps merge, so a tree that repeats itself needs far less room than its size.
        let room: usize = inputs.clone().chain(results.clone()).map(|node| node.summary.size as usize).sum();
        let mut buffer = vec![Step::NIL; room.min(1 << 17)];
        let mut graph = Graph::new(&mut buffer);
        let inputs = inputs.map(|node| graph.add(node, WHOLE)).fold(0, |_, index| index + 1);
        let results = results.map(|node| graph.add(node, WHOLE)).collect();
        Flat { steps: graph.steps().to_vec(), inputs, results }
    }
}
