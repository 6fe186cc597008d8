//! A whole function as a graph, for the tools that run.

use super::numbering::Graph;
use super::step::Step;
use alloc::{vec, vec::Vec};

/// Steps with the facts that were proved. The first `inputs` are the input slots in order.
#[derive(Clone, Debug)]
pub struct Program {
    pub steps: Vec<Step>,
    pub inputs: usize,
    /// The index of each result.
    pub results: Vec<usize>,
}

/// Builds a graph in as much room as it needs. `fill` gives `None` if the graph is full.
pub fn build<T>(mut fill: impl FnMut(&mut Graph) -> Option<T>) -> (Vec<Step>, T) {
    let mut room = 64;
    loop {
        let (mut steps, mut buckets) = (vec![Step::NIL; room], vec![0; 2 * room + 1]);
        let mut graph = Graph::new(&mut steps, &mut buckets);
        if let Some(outcome) = fill(&mut graph) {
            let len = graph.steps().len();
            steps.truncate(len);
            return (steps, outcome);
        }
        room *= 4;
    }
}

#[cfg(feature = "exact")]
impl Program {
    /// The machine arithmetic of a step, as a function of its raw operands.
    pub fn kernel(&self, at: usize) -> impl Fn([i128; 3]) -> i128 {
        use super::step::operands;
        use crate::kernel::{Kind, execute};
        use crate::ops::op::Op;

        let step = &self.steps[at];
        let lowering = (step.op.arity() > 0).then(|| step.op.lower(&step.facts, operands(&self.steps, at)));
        move |[a, b, c]| {
            let Some(lowering) = &lowering else { return step.facts.span.lo };
            if let Some(limits) = step.op.limits() {
                return execute(lowering, a, limits.span.lo, limits.span.hi);
            }
            if let (Op::Lookup(table), Kind::Interpolate { bits }) = (&step.op, lowering.kind) {
                let entry = |index: i128| table.stored.get(index as usize).copied().unwrap_or(0);
                return execute(lowering, entry(a >> bits), entry((a >> bits) + 1), a & !(-1 << bits));
            }
            execute(lowering, a, b, c)
        }
    }
}
