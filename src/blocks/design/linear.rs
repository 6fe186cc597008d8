//! The design of a filter, a state space or a predictive controller, and the checks they share.

use crate::arith::layout::Layout;
use crate::arith::literal::ok;
use crate::arith::real::Real;
use crate::arith::span::Span;
use crate::arith::text::Text;
use crate::blocks::keys::Keys;
use crate::blocks::network::{NODES, Network, TERMS};
use crate::blocks::sheet::{PORTS, Role, Sheet, Signal};
use crate::kernel::Plan;
use crate::ops::rounding;
use crate::tree::node::Node;

/// The most states of a state space.
pub const STATES: usize = 24;

/// What the user may set beside the coefficients.
#[derive(Clone, Copy)]
pub struct Options {
    pub coefficients: Option<Layout>,
    pub state: Option<Layout>,
    pub saturate_output: bool,
    pub saturate_state: bool,
}

impl Options {
    pub const fn read(keys: &Keys) -> Result<Self, Text> {
        let saturate = ok!(keys.word("saturate", &["output", "state"]));
        Ok(Self {
            coefficients: ok!(keys.format("coefficients")),
            state: ok!(keys.format("state")),
            saturate_output: saturate.is_some(),
            saturate_state: matches!(saturate, Some(1)),
        })
    }
}

/// What each state and output can reach before any clamp.
pub struct Reach {
    /// Its raw values.
    pub spans: [Span; NODES],
    /// The part of its value that comes of the states' rounding, if that is known.
    pub noises: [Real; NODES],
}

/// Each state, and each output, is `round(sum of raw * signal / 2^shift)`. Those are the two stages.
pub struct Design {
    pub(crate) network: Network,
    pub(crate) input: &'static [Node],
    pub(crate) output: &'static [Node],
    /// How far the inputs are shifted left as they are stored.
    pub(crate) lift: u32,
    pub(crate) shifts: [i32; 2],
    pub(crate) plans: [Plan; 2],
    /// The integer of each term.
    pub(crate) raws: [i128; TERMS],
    /// Row by row, what each input adds to each state at rest, with `steady::BITS` more bits.
    pub(crate) steady: [i128; STATES * PORTS],
    /// Of a filter: the numbers of `b` and of `a` after `a[0]`, in each section.
    pub(crate) taps: [usize; 2],
    /// Of a predictive controller: the updates of the state in each step.
    pub(crate) iterations: usize,
    /// The bits, without the sign, of the stored signals and of the coefficients.
    pub(crate) bits: [u32; 2],
}

impl Design {
    pub(crate) const fn new(keys: Keys, input: &'static [Node], output: &'static [Node]) -> Self {
        Self {
            network: Network::new(keys),
            input,
            output,
            lift: 0,
            shifts: [0; 2],
            plans: [Plan::rounding(Span::ZERO, 0, crate::Rounding::Floor); 2],
            raws: [0; TERMS],
            steady: [0; STATES * PORTS],
            taps: [1, 0],
            iterations: 0,
            bits: [0; 2],
        }
    }

    /// An empty design that carries the fault, if there is one.
    pub(crate) const fn or_fault(self, outcome: Result<(), Text>) -> Self {
        let Err(text) = outcome else { return self };
        let mut empty = Self::new(self.network.sheet.keys, self.input, self.output);
        empty.network.sheet.fault = Some(text);
        empty
    }

    /// What is known of the signals.
    pub const fn sheet(&self) -> &Sheet {
        &self.network.sheet
    }

    /// Sets up the signals, with `inner` states.
    pub(crate) const fn declare(&mut self, name: &'static str, inner: usize) -> Result<(), Text> {
        let network = &mut self.network;
        ok!(network.sheet.admit(self.input));
        ok!(network.sheet.admit(self.output));
        (network.inputs, network.inner, network.outputs) = (self.input.len(), inner, self.output.len());
        network.sheet.push_declared(Role::Input, "input", self.input);
        while network.sheet.len < network.first_output() {
            network.sheet.push(Signal::new(Role::State, name, network.sheet.len - network.inputs, inner));
        }
        network.sheet.push_declared(Role::Output, "output", self.output);
        Ok(())
    }

    /// The stage that computes a signal.
    pub(crate) const fn stage(&self, signal: usize) -> usize {
        (signal >= self.network.first_output()) as usize
    }

    /// The fraction bits of a signal as it is stored.
    pub(crate) const fn stored_p(&self, signal: usize) -> i32 {
        self.network.sheet.signals[signal].p + if signal < self.network.inputs { self.lift as i32 } else { 0 }
    }

    /// Its raw values as it is stored, with the zero that it starts from.
    pub(crate) const fn stored_span(&self, signal: usize) -> Span {
        let (span, lift) =
            (self.network.sheet.signals[signal].span, if signal < self.network.inputs { self.lift } else { 0 });
        // An input has at most 64 bits once it is lifted.
        Span { lo: span.lo << lift, hi: span.hi << lift }.hull(Span::ZERO)
    }

    /// What rounding adds to a signal.
    pub(crate) const fn rounding_noise(&self, at: usize) -> Real {
        let signal = &self.network.sheet.signals[at];
        if self.shifts[self.stage(at)] <= 0 {
            return Real::ZERO;
        }
        rounding::noise(Layout::word(0, 0).with_rounding(signal.rounding()), 0.0, Span::ALL).scale(-signal.p)
    }

    /// The raw values of a signal before any clamp, if each term may take any value in its range.
    const fn by_intervals(&self, at: usize) -> Result<Span, Text> {
        let (mut sum, mut i) = (Some(Span::ZERO), 0);
        while let (true, Some(so_far)) = (i < self.network.len, sum) {
            let term = &self.network.terms[i];
            if term.to as usize == at {
                // Only what is remembered starts at zero. With no states, inputs are not lifted.
                let (from, is_fresh) = (term.from as usize, self.network.inner == 0 && term.delay == 0);
                let span = if is_fresh { self.network.sheet.signals[from].span } else { self.stored_span(from) };
                sum = match span.mul(Span::point(self.raws[i])) {
                    Some(product) => so_far.add(product),
                    None => None,
                };
            }
            i += 1;
        }
        if let Some(sum) = sum
            && let Some(span) = sum.shift(-self.shifts[self.stage(at)], self.network.sheet.signals[at].rounding())
        {
            return Ok(span);
        }
        Err(self.too_wide())
    }

    /// The same for every state and output.
    pub(crate) const fn reach_by_intervals(&self) -> Result<Reach, Text> {
        let (mut spans, mut at) = ([Span::ZERO; NODES], self.network.inputs);
        while at < self.network.nodes() {
            (spans[at], at) = (ok!(self.by_intervals(at)), at + 1);
        }
        Ok(Reach { spans, noises: [Real::ZERO; NODES] })
    }

    /// Clamps each signal whose `reach` passes its limits, and chooses the machine integers.
    pub(crate) const fn finish(&mut self, reach: &Reach) -> Result<(), Text> {
        let reach = &reach.spans;
        let (mut stored, mut results, mut at) = (Span::ZERO, [Span::ZERO; 2], 0);
        while at < self.network.nodes() {
            let (stage, signal) = (self.stage(at), self.network.sheet.signals[at]);
            if at >= self.network.inputs {
                let clamps = [reach[at].lo < signal.allowed.lo, reach[at].hi > signal.allowed.hi];
                self.network.sheet.signals[at] = Signal { span: reach[at].clamp(signal.allowed), clamps, ..signal };
                results[stage] = results[stage].hull(reach[at]);
            }
            stored = if stage == 0 { stored.hull(self.stored_span(at)) } else { stored };
            at += 1;
        }
        let (mut coefficients, mut i) = (Span::ZERO, 0);
        while i < self.network.len {
            (coefficients, i) = (coefficients.hull(Span::point(self.raws[i])), i + 1);
        }
        self.bits = [stored.bits(), coefficients.bits()];
        let mut stage = 0;
        while stage < 2 {
            let shift = self.shifts[stage];
            let (down, up) = if shift > 0 { (shift as u32, 0) } else { (0, shift.unsigned_abs()) };
            if self.bits[0] > 63 || self.bits[1] > 63 || results[stage].bits() + down > 126 {
                return Err(self.too_wide());
            }
            let first = if stage == 0 { self.network.inputs } else { self.network.first_output() };
            let rounding = self.network.sheet.signals[first].rounding();
            self.plans[stage] =
                Plan { up, ..Plan::rounding(results[stage], down, rounding) }.of_factors(self.bits[1], self.bits[0]);
            stage += 1;
        }
        Ok(())
    }
}
