//! The compiler's analysis, on a script in place of a tree of constants.
//!
//! A [`Node`]'s children are `'static`, so the nodes here have none, and the script links them.

use super::script::{Line, Rule, Script};
use crate::analysis::fault::Fault;
use crate::analysis::graph::{CAPACITY, Graph};
use crate::analysis::message::{self, Subject};
use crate::analysis::node::Node;
use crate::analysis::op::Op;
use crate::analysis::refine;
use crate::analysis::step::{Facts, Step, first_fault};
use crate::arith::layout::Layout;
use crate::arith::span::Span;
use crate::proof::flat::Flat;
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

    /// What [`Node::apply`] refuses before it derives any facts.
    fn refusal(&self, line: &Line) -> Option<Fault> {
        let (nodes, operands) = (&self.nodes, line.operands());
        match (line.op, operands) {
            (Op::Less | Op::LessEq, _) => {}
            (_, [.., a, b]) if nodes[*a].clashes(&nodes[*b]) => return Some(Fault::MixedFormats),
            (Op::Min, &[inner, hi]) => {
                let Line { op, args: [_, lo, _], .. } = self.script.lines[inner];
                if matches!(op, Op::Max) && nodes[lo].surely_exceeds(&nodes[hi]) {
                    return Some(Fault::EmptyClamp);
                }
            }
            _ => {}
        }
        operands.iter().any(|&i| nodes[i].step.layout.bits() > 128).then_some(Fault::FormatTooWide)
    }

    fn add(&mut self, line: &Line, main: Layout) {
        let (mut op, layout) = (line.op, line.rule.layout(main, |i| self.nodes[i].step.layout));
        if let Op::Input(_, limits) | Op::Narrow(limits) | Op::Saturate(limits) = &mut op {
            *limits = limits.declared.on(layout);
        }
        if op.arity() == 0 {
            return self.nodes.push(Node::leaf(op, layout));
        }
        let step = match self.refusal(line) {
            Some(fault) => Step { op, layout, args: [0; 3], facts: Facts::faulty(Span::ZERO, fault) },
            None => {
                let operand = |i| line.operands().get(i).map_or(&Step::NIL, |&at: &usize| &self.nodes[at].step);
                Step::new(op, layout, core::array::from_fn(operand))
            }
        };
        let (mut node, at) = (Node { step, ..Node::NIL }, self.nodes.len());
        line.operands().iter().for_each(|&i| node.summary.include(&self.nodes[i]));
        self.nodes.push(node);
        if node.wants_refining(line.effort) && !matches!(line.rule, Rule::Accumulator(_)) {
            let (mut steps, roots) = self.graph(&[at]);
            refine::tighten(&mut steps, roots[0], line.effort);
            node.step.facts = steps[roots[0]].facts;
        }
        self.nodes[at] = node.completed(line.effort);
    }

    /// The lines that `roots` depend on, in the compiler's order, and the index of each root.
    fn graph(&self, roots: &[usize]) -> (Vec<Step>, Vec<usize>) {
        let size = roots.iter().fold(0usize, |size, &at| size.saturating_add(self.nodes[at].summary.size as usize));
        let (mut buffer, mut index) = (vec![Step::NIL; size.min(self.nodes.len())], vec![None; self.nodes.len()]);
        let (mut graph, mut pending) = (Graph::new(&mut buffer), roots.iter().rev().copied().collect::<Vec<_>>());
        while let Some(&at) = pending.last() {
            let operands = self.script.lines[at].operands();
            if let Some(&missing) = operands.iter().find(|&&i| index[i].is_none()) {
                pending.push(missing);
                continue;
            }
            let args = core::array::from_fn(|i| operands.get(i).and_then(|&operand| index[operand]).unwrap_or(0));
            index[at].get_or_insert_with(|| graph.push(Step { args, ..self.nodes[at].step }));
            pending.pop();
        }
        (graph.steps().to_vec(), roots.iter().filter_map(|&at| index[at]).collect())
    }

    fn roots(&self) -> Vec<usize> {
        [&self.script.inputs[..], &self.script.results].concat()
    }

    pub fn flat(&self) -> Flat {
        let ((mut steps, mut roots), inputs) = (self.graph(&self.roots()), self.script.inputs.len());
        let results = roots.split_off(inputs);
        // A result may have merged with an equal step that was refined less.
        for (&line, &at) in self.script.results.iter().zip(&results) {
            steps[at].facts = self.nodes[line].step.facts;
        }
        Flat { steps, inputs, results }
    }

    /// The compile error for the first fault; with `incurable`, the first that is not about ranges.
    pub fn message(&self, incurable: bool, mut subject: Subject) -> Option<String> {
        let (roots, (mut steps, _)) = (self.roots(), self.graph(&self.roots()));
        let mut at = first_fault(&steps, incurable)?;
        if roots.iter().map(|&at| u64::from(self.nodes[at].summary.size)).sum::<u64>() > CAPACITY as u64 {
            // Too long to search: show the step and the four levels below it.
            let mut buffer = vec![Step::NIL; CAPACITY];
            let mut graph = Graph::new(&mut buffer);
            at = excerpt(&mut graph, &steps, at, 4);
            (steps, subject.inputs) = (graph.steps().to_vec(), None);
        }
        Some(message::describe(&steps, at, subject, &mut steps.clone()).as_str().into())
    }
}

fn excerpt(graph: &mut Graph, steps: &[Step], at: usize, depth: u32) -> usize {
    let mut step = steps[at];
    if depth == 0 {
        return graph.push_cut(step);
    }
    for i in 0..step.op.arity() {
        step.args[i] = excerpt(graph, steps, step.args[i], depth - 1);
    }
    graph.push(step)
}
