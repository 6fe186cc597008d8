//! The design of a filter, a state space or a predictive controller: the constant that its code is made from.

use crate::arith::int_interval::IntInterval;
use crate::arith::interval::Interval;
use crate::arith::layout::Layout;
use crate::arith::literal::ok;
use crate::arith::text::Text;
use crate::blocks::bounds::SignalBounds;
use crate::blocks::declared::{PORTS, admit};
use crate::blocks::flow_graph::{FlowGraph, TERMS};
use crate::blocks::keys::Keys;
use crate::blocks::signal::{Role, Signal};
use crate::blocks::transfer::cascade::Cascade;
use crate::kernel::target::{Core, NATIVE};
use crate::kernel::{Lowering, Width};
use crate::ops::rounding;
use crate::tree::node::Node;

/// The most states of a state space.
pub const STATES: usize = 24;
/// The most coefficients of a short section.
pub const SHORT: usize = 8;

/// Each state, and each output, is `round(sum of raw * signal / 2^shift)`. Those are the two stages.
pub struct LinearDesign {
    pub(crate) graph: FlowGraph,
    pub(crate) input: &'static [Node],
    pub(crate) output: &'static [Node],
    /// How far the inputs are shifted left as they are stored.
    pub(crate) lift: u32,
    pub(crate) shifts: [i32; 2],
    pub(crate) lowerings: [Lowering; 2],
    /// The integer of each term.
    pub(crate) raws: [i128; TERMS],
    /// Row by row, what each input adds to each state at rest, with `steady::BITS` more bits.
    pub(crate) steady: [i128; STATES * PORTS],
    /// Of a filter: the numbers of `b` and of `a` after `a[0]`, in each section.
    pub(crate) taps: [usize; 2],
    /// Of a filter that was written as one fraction, and is shipped as sections: those, before they are rounded.
    pub(crate) factored: Option<Cascade>,
    /// Of a predictive controller: the updates of the state in each step.
    pub(crate) iterations: usize,
    /// The bits, without the sign, of the stored signals and of the coefficients.
    pub(crate) bits: [u32; 2],
    /// The same of each stage's results, before any clamp.
    pub(crate) result_bits: [u32; 2],
}

impl LinearDesign {
    pub(crate) const fn new(keys: Keys, input: &'static [Node], output: &'static [Node]) -> Self {
        Self {
            graph: FlowGraph::new(keys),
            input,
            output,
            lift: 0,
            shifts: [0; 2],
            lowerings: [Lowering::rounding(IntInterval::ZERO, 0, crate::Rounding::Floor); 2],
            raws: [0; TERMS],
            steady: [0; STATES * PORTS],
            taps: [1, 0],
            factored: None,
            iterations: 0,
            bits: [0; 2],
            result_bits: [0; 2],
        }
    }

    /// An empty design that carries the fault, if there is one.
    pub(crate) const fn or_fault(self, outcome: Result<(), Text>) -> Self {
        let Err(text) = outcome else { return self };
        let mut empty = Self::new(self.graph.bounds.keys, self.input, self.output);
        empty.graph.bounds.fault = Some(text);
        empty
    }

    /// What is known of the signals.
    pub const fn bounds(&self) -> &SignalBounds {
        &self.graph.bounds
    }

    /// Sets up the signals, with `inner` states.
    pub(crate) const fn declare(&mut self, name: &'static str, inner: usize) -> Result<(), Text> {
        let graph = &mut self.graph;
        ok!(admit(&graph.bounds.keys, self.input));
        ok!(admit(&graph.bounds.keys, self.output));
        (graph.inputs, graph.inner, graph.outputs) = (self.input.len(), inner, self.output.len());
        graph.bounds.push_declared(Role::Input, "input", self.input);
        while graph.bounds.len < graph.first_output() {
            graph.bounds.push(Signal::new(Role::State, name, graph.bounds.len - graph.inputs, inner));
        }
        graph.bounds.push_declared(Role::Output, "output", self.output);
        Ok(())
    }

    /// The stage that computes a signal.
    pub(crate) const fn stage(&self, signal: usize) -> usize {
        (signal >= self.graph.first_output()) as usize
    }

    /// The fraction bits of a signal as it is stored.
    pub(crate) const fn stored_p(&self, signal: usize) -> i32 {
        self.graph.bounds.signals[signal].p + if signal < self.graph.inputs { self.lift as i32 } else { 0 }
    }

    /// Its raw values as it is stored, with the zero that it starts from.
    pub(crate) const fn stored_span(&self, signal: usize) -> IntInterval {
        let (span, lift) =
            (self.graph.bounds.signals[signal].span, if signal < self.graph.inputs { self.lift } else { 0 });
        // An input has at most 64 bits once it is lifted.
        IntInterval { lo: span.lo << lift, hi: span.hi << lift }.hull(IntInterval::ZERO)
    }

    /// What rounding adds to a signal.
    pub(crate) const fn rounding_noise(&self, at: usize) -> Interval {
        let signal = &self.graph.bounds.signals[at];
        if self.shifts[self.stage(at)] <= 0 {
            return Interval::ZERO;
        }
        rounding::noise(Layout::word(0, 0).with_rounding(signal.rounding()), 0.0, IntInterval::ALL).scale(-signal.p)
    }

    /// The bits of the stored signals and of the coefficients, without the sign. A recursive filter
    /// has few signals, and keeps them in whole words, which need no cutting and extending.
    pub const fn bits(&self) -> [u32; 2] {
        let recursive = self.graph.transposed && self.graph.inner > 0;
        [if recursive && self.bits[0] < 31 { 31 } else { self.bits[0] }, self.bits[1]]
    }

    /// The number of terms.
    pub const fn terms(&self) -> usize {
        self.graph.len
    }

    /// The number of signals that are stored.
    pub const fn history(&self) -> usize {
        match (self.graph.transposed, self.graph.inner) {
            (false, states) => states,
            (true, 0) => 2 * self.taps[0],
            (true, sections) => self.taps[0] - 1 + sections * self.taps[1],
        }
    }

    /// One for an FIR filter, which keeps a position; otherwise zero.
    pub const fn rings(&self) -> usize {
        (self.graph.transposed && self.graph.inner == 0) as usize
    }

    /// One for a short recursive filter on a core with `smlal`, which keeps the address of its coefficients.
    pub const fn pointers(&self) -> usize {
        self.pointers_on(NATIVE)
    }

    pub(crate) const fn pointers_on(&self, core: Core) -> usize {
        let short = self.graph.transposed && self.graph.inner == 1 && self.taps[0] + self.taps[1] <= SHORT;
        // A constant of more than 16 bits takes two instructions.
        let is_worth = self.bits[1] > 15 || matches!(self.lowerings[0].width, Width::I64);
        (short && is_worth && core.has_long_mac() && self.bits[0] <= 31 && self.bits[1] <= 31) as usize
    }
}
