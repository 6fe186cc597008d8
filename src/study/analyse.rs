//! The front end for a script: the same nodes as the typed terms have, linked by the script's lines.

use super::script::{Line, Rule, Script};
use crate::analysis::message::{self, Subject};
use crate::analysis::refine;
use crate::arith::layout::Layout;
use crate::graph::numbering::{CAPACITY, Graph};
use crate::graph::program::{Program, build};
use crate::graph::step::{Step, first_fault};
use crate::ops::op::Op;
use crate::tree::node::Node;
use alloc::{string::String, vec, vec::Vec};

pub struct Analysis<'a> {
    script: &'a Script,
    /// One for each line so far.
    nodes: Vec<Node>,
}

impl<'a> Analysis<'a> {
    pub fn new(script: &'a Script, main: Layout) -> Self {
        let mut this = Self { script, nodes: Vec::with_capacity(script.lines.len()) };
        script.lines.iter().for_each(|line| this.add(line, main));
        this
    }

    fn add(&mut self, line: &Line, main: Layout) {
        let (mut op, layout) = (line.op, line.rule.layout(main, |i| self.nodes[i].step.facts.layout));
        if let Op::Input(_, limits) | Op::Narrow(limits) | Op::Saturate(limits) = &mut op {
            *limits = limits.declared.on(layout);
        }
        if op.arity() == 0 {
            return self.nodes.push(Node::leaf(op, layout));
        }
        let inner = &self.script.lines[line.args[0]];
        let floor = matches!((op, inner.op), (Op::Min, Op::Max)).then(|| &self.nodes[inner.args[1]]);
        let operands: Vec<&Node> = line.operands().iter().map(|&i| &self.nodes[i]).collect();
        let (mut node, at) = (Node::new(op, layout, &operands, floor), self.nodes.len());
        self.nodes.push(node);
        if node.wants_refining(line.effort)
            && !matches!(line.rule, Rule::Accumulator(_))
            && let (mut steps, roots) = self.graph(&[at])
            && steps.len() <= CAPACITY
        {
            refine::tighten(&mut steps, roots[0], line.effort);
            node.step.facts = steps[roots[0]].facts;
        }
        self.nodes[at] = node.completed(line.effort);
    }

    /// The lines that `roots` depend on, in the compiler's order, and the index of each root.
    fn graph(&self, roots: &[usize]) -> (Vec<Step>, Vec<usize>) {
        build(|graph| {
            let (mut index, mut pending) =
                (vec![None; self.nodes.len()], roots.iter().rev().copied().collect::<Vec<_>>());
            while let Some(&at) = pending.last() {
                let operands = self.script.lines[at].operands();
                if let Some(&missing) = operands.iter().find(|&&i| index[i].is_none()) {
                    pending.push(missing);
                    continue;
                }
                if index[at].is_none() {
                    let args =
                        core::array::from_fn(|i| operands.get(i).and_then(|&operand| index[operand]).unwrap_or(0));
                    index[at] = Some(graph.push(Step { args, ..self.nodes[at].step })?);
                }
                pending.pop();
            }
            roots.iter().map(|&at| index[at]).collect()
        })
    }

    fn roots(&self) -> Vec<usize> {
        [&self.script.inputs[..], &self.script.results].concat()
    }

    pub fn program(&self) -> Program {
        let ((mut steps, mut roots), inputs) = (self.graph(&self.roots()), self.script.inputs.len());
        let results = roots.split_off(inputs);
        // A result may have merged with an equal step that was refined less.
        for (&line, &at) in self.script.results.iter().zip(&results) {
            steps[at].facts = self.nodes[line].step.facts;
        }
        Program { steps, inputs, results }
    }

    /// The compile error for the first fault; with `incurable`, the first that is not about ranges.
    pub fn message(&self, incurable: bool, mut subject: Subject) -> Option<String> {
        let (mut steps, _) = self.graph(&self.roots());
        let mut at = first_fault(&steps, incurable)?;
        if steps.len() > CAPACITY {
            // Too long to search: show the step and the four levels below it.
            ((steps, at), subject.inputs) = (build(|graph| excerpt(graph, &steps, at, 4)), None);
        }
        Some(message::describe(&steps, at, subject, &mut steps.clone()).as_str().into())
    }
}

fn excerpt(graph: &mut Graph, steps: &[Step], at: usize, depth: u32) -> Option<usize> {
    let mut step = steps[at];
    if depth == 0 {
        return graph.push_cut(step);
    }
    for i in 0..step.op.arity() {
        step.args[i] = excerpt(graph, steps, step.args[i], depth - 1)?;
    }
    graph.push(step)
}
