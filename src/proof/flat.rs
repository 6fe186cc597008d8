//! A function as a list of steps, for the run-time tools.

use super::certificate::Function;
use crate::analysis::graph::{Graph, WHOLE};
use crate::analysis::op::Op;
use crate::analysis::plan;
use crate::analysis::step::{Step, operands};
use crate::kernel::{Plan, execute};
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
        let indices: Vec<usize> = results.clone().map(|node| graph.add(node, WHOLE)).collect();
        let mut steps = graph.steps().to_vec();
        // A result may have merged with an equal step that was refined less.
        for (node, &at) in results.zip(&indices) {
            steps[at].facts = node.step.facts;
        }
        Flat { steps, inputs, results: indices }
    }
}

impl Flat {
    /// The machine arithmetic of each step that has operands.
    pub fn plans(&self) -> impl Iterator<Item = Option<Plan>> {
        let steps = &self.steps;
        (0..steps.len()).map(|at| (steps[at].op.arity() > 0).then(|| plan::of(&steps[at], operands(steps, at))))
    }
}

impl Step {
    /// The fast path on raw operands. A step without a plan is a constant.
    pub(crate) fn execute(&self, plan: Option<&Plan>, [a, b, c]: [i128; 3]) -> i128 {
        let Some(plan) = plan else { return self.facts.span.lo };
        match (&self.op, plan.kind) {
            (Op::Narrow(limits) | Op::Saturate(limits), _) => execute(plan, a, limits.span.lo, limits.span.hi),
            (Op::Lookup(table), crate::kernel::Kind::Interpolate { bits }) => {
                let entry = |index: i128| table.get(index as usize).map_or(0, |entry| entry.step.facts.span.lo);
                execute(plan, entry(a >> bits), entry((a >> bits) + 1), a & !(-1 << bits))
            }
            _ => execute(plan, a, b, c),
        }
    }
}
