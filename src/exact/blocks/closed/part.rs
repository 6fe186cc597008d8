//! One block of a loop, as it is while no limit acts.

use crate::arith::interval::Interval;
use crate::arith::text::Text;
use crate::blocks::closed::control::ControllerDesign;
use crate::blocks::closed::design::LoopDesign;
use crate::blocks::driver::Subject;
use crate::blocks::flow_graph::FlowGraph;
use crate::blocks::signal::{Role, Signal};
use crate::exact::blocks::block::Block;
use crate::exact::blocks::claims::rounding_noise;
use crate::exact::blocks::flow::ends::{Ends, real};
use crate::exact::blocks::flow::graph::Graph;
use crate::exact::blocks::linear::Linear;
use crate::exact::fraction::Fraction;
use alloc::{vec, vec::Vec};

/// The places of a rate limiter's signals, after its input.
pub const CHANGE: usize = 1;
pub const STATE: usize = 2;

pub struct Part {
    pub design: ControllerDesign,
    /// Its shipped code.
    pub code: Subject,
    /// `None` for a block whose body is the user's. Its graph is then the compiler's reading of that body.
    pub block: Option<Block>,
    /// With the ranges of the block's own proof.
    pub signals: Vec<Signal>,
    pub inputs: usize,
    pub outputs: usize,
    /// A PID controller has none, since that depends on its tuning.
    pub graph: Graph,
    /// What is added to the sum of each signal.
    pub noises: Vec<Ends>,
    /// Whether its code takes other branches once a limit acts, so that only its ranges are then known.
    pub branches_off: bool,
}

fn ends(interval: Interval) -> Ends {
    let [lo, hi] = [interval.lo, interval.hi].map(|end| Fraction::float(end).expect("a proved block has finite terms"));
    Ends { lo, hi }
}

impl Part {
    fn new(design: ControllerDesign, code: Subject, block: Option<Block>, signals: &[Signal]) -> Self {
        let [inputs, outputs] =
            [Role::Input, Role::Output].map(|role| signals.iter().filter(|signal| signal.role == role).count());
        let (graph, noises) = (Graph::new(signals.len()), vec![Ends::zero(); signals.len()]);
        Self { design, code, block, signals: signals.into(), inputs, outputs, graph, noises, branches_off: false }
    }

    /// With the noise of its one output, which is rounded from `p` fraction bits.
    fn rounded_from(mut self, p: i32) -> Self {
        let (at, output) = (self.signals.len() - 1, self.signals[self.signals.len() - 1]);
        if p > output.p {
            self.noises[at] = rounding_noise(output.p, output.rounding());
        }
        self
    }

    pub fn read(closed: &LoopDesign, index: usize, code: Subject) -> Self {
        let design = closed.control.design(index);
        match design {
            ControllerDesign::Linear(own) => {
                let mut part = Self::new(design, code, None, own.bounds().signals());
                let linear = Linear::new(own);
                (part.inputs..part.signals.len()).for_each(|at| part.noises[at] = linear.rounding_noise(at));
                Self { graph: linear.shipped.clone(), block: Some(Block::Linear(linear)), ..part }
            }
            ControllerDesign::Pid(own) => {
                Self::new(design, code, Some(Block::Pid(own)), own.bounds.signals()).rounded_from(own.p)
            }
            ControllerDesign::Ramp(own) => {
                let [input, state, output] = [0, 1, 2].map(|at| own.bounds.signals[at]);
                let change =
                    Signal { name: "change", span: own.change, allowed: own.change, clamps: [true; 2], ..state };
                let mut part = Self::new(design, code, Some(Block::Ramp(own)), &[input, change, state, output]);
                for (to, from, delay, gain) in
                    [(CHANGE, 0, 0, 1), (CHANGE, STATE, 1, -1), (STATE, 0, 0, 1), (STATE + 1, STATE, 0, 1)]
                {
                    part.graph.push(to, from, delay, real(gain, 0));
                }
                part.rounded_from(state.p)
            }
            ControllerDesign::Custom(own) => Self::of_body(design, code, &own.network(&closed.bounds.keys)),
            ControllerDesign::Proved(graph) => Self::of_body(design, code, graph),
        }
    }

    fn of_body(design: ControllerDesign, code: Subject, graph: &Result<FlowGraph, Text>) -> Self {
        let Ok(graph) = graph else { unreachable!("the loop is proved") };
        let mut part =
            Self { branches_off: graph.only_unsaturated, ..Self::new(design, code, None, graph.bounds.signals()) };
        for term in graph.terms() {
            part.graph.push_between(term.to.into(), term.from.into(), term.delay.into(), ends(term.actual));
        }
        (part.inputs..part.signals.len()).for_each(|at| part.noises[at] = ends(part.signals[at].noise));
        part
    }

    pub fn first_output(&self) -> usize {
        self.signals.len() - self.outputs
    }

    pub fn is_ramp(&self) -> bool {
        matches!(self.design, ControllerDesign::Ramp(_))
    }

    /// Where the code clamps a signal, at the low end and at the high.
    pub fn limits(&self, at: usize) -> [Option<Fraction>; 2] {
        let signal = &self.signals[at];
        let mut limits = Ends::of(signal.allowed, signal.p);
        if let ControllerDesign::Pid(design) = self.design {
            limits = Ends::of(design.limits, design.p);
        }
        [signal.clamps[0].then_some(limits.lo), signal.clamps[1].then_some(limits.hi)]
    }
}
