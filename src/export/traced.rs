//! The steps of a `#[prove]` function, as the exports read them.

use super::listing::{Listing, Reach};
use crate::arith::layout::Layout;
use crate::graph::program::Program;
use crate::ops::limits::{Declared, Limits};
use crate::ops::op::Op;
use crate::plan::given::Given;
use crate::plan::replay::Replay;
use crate::trace::input::whole_limits;
use crate::trace::record::{NONE, Role};
use alloc::vec::Vec;
use alloc::{format, vec};

fn reach(replay: &Replay, at: usize) -> Reach {
    let (node, dead) = (&replay.nodes[at], replay.known[at].dead);
    match node.role {
        Role::Choice(sides) => Reach { paths: sides.into(), dead },
        // Whether a path is taken is no value of the function's, so nothing is claimed of it.
        Role::Path => Reach { paths: Vec::new(), dead: false },
        Role::Plain | Role::Input(_) | Role::Index | Role::Ordered | Role::Cut => {
            Reach { paths: vec![if node.path == NONE { 0 } else { node.path }], dead }
        }
    }
}

/// Each inner value gets the format that just holds its range, as `explain` shows it.
pub fn listing(replay: &Replay) -> Listing {
    let (mut steps, mut captions) = (replay.steps.clone(), Vec::new());
    for (at, step) in steps.iter_mut().enumerate() {
        let (node, facts) = (&replay.nodes[at], &mut step.facts);
        if !node.real || (step.op.limits().is_none() && !matches!(step.op, Op::Wrap)) {
            let span = step.op.limits().map_or(facts.span, |limits| limits.span);
            facts.layout =
                Layout { q: span.bits().saturating_sub(facts.layout.p).max((!node.real).into()), ..facts.layout };
        }
        // The outcome of a test that is not followed is as free as an argument. Any other value is taken on trust.
        if let (Op::Input(_, limits), Role::Input(id)) = (step.op, node.role)
            && Given::of(&replay.values, id, limits.span, 0).is_none()
            && (node.rounded || node.real || limits.span.hi > 1)
        {
            step.op = Op::Opaque(Limits { declared: Declared::WHOLE, ..limits });
        }
        let format =
            if node.real { format!("{}", Layout::word(facts.layout.q, facts.layout.p)) } else { "integer".into() };
        captions.push(format!("{}: {format}", replay.words(at)));
    }
    let results = replay.results().into_iter().enumerate().filter_map(|(i, id)| Some((i, replay.step_of(id)?)));
    let (numbers, results) = results.unzip();
    Listing {
        name: replay.function.code.name,
        captions,
        program: Program { steps, inputs: 0, results },
        numbers,
        reaches: (0..replay.steps.len()).map(|at| reach(replay, at)).collect(),
        paths: replay.paths.clone(),
        partial: false,
    }
}

impl Listing {
    /// For a prover that has no branches. A value that depends on the path becomes one of which only the range is known.
    pub fn without_branches(mut self) -> Self {
        for (step, reach) in self.program.steps.iter_mut().zip(&self.reaches) {
            if reach.paths != [0] && step.op.arity() > 0 {
                self.partial |= !matches!(step.op, Op::Select) && !reach.paths.is_empty();
                (step.op, step.args) = (Op::Opaque(whole_limits(step.facts.span)), [0; 3]);
            }
        }
        self
    }
}
