//! Writes a block into a model, with a channel for each clamp that acts and each gain that is tuned.

use super::{Mode, Model, middle_integer};
use crate::analysis::linear::matrix::up;
use crate::analysis::linear::system::{LinearForm, NOTHING, add};
use crate::arith::dyadic::values;
use crate::arith::interval::{Interval, pow2};
use crate::blocks::closed::channel::Rule;
use crate::blocks::closed::control::ControllerDesign;
use crate::blocks::closed::{pid, ramp};
use crate::blocks::flow_graph::FlowGraph;

/// The signals of a block that feed themselves, as bits.
const fn on_cycles(graph: &FlowGraph) -> u64 {
    let (mut feeds, mut again, mut cycles) = ([0u64; 64], true, 0);
    while again {
        let mut terms = graph.terms();
        again = false;
        while let [term, rest @ ..] = terms {
            let (to, from) = (term.to as usize, term.from as usize);
            let all = feeds[to] | if term.ideal.is_zero() { 0 } else { feeds[from] | 1 << from };
            (again, feeds[to], cycles, terms) = (again || all != feeds[to], all, cycles | all & 1 << to, rest);
        }
    }
    cycles
}

impl Model<'_> {
    /// Makes a signal a source of its own.
    const fn open(&mut self, node: usize, rule: Rule) {
        (self.signals[node], self.ranges[node]) = (NOTHING, Interval::ZERO);
        self.signals[node][self.system.states + node] = Interval::ONE;
        self.channels.push(node, rule);
    }

    /// The part of a signal that comes of the states, and that which comes straight from the sources.
    const fn parts(&self, node: usize) -> [LinearForm; 2] {
        let (states, mut feedback, mut rest) = (self.system.states, NOTHING, self.signals[node]);
        feedback.split_at_mut(states).0.copy_from_slice(rest.split_at(states).0);
        rest.split_at_mut(states).0.copy_from_slice(NOTHING.split_at(states).0);
        [feedback, rest]
    }

    /// Makes a rate limiter's state the part of its input that comes of the states, plus a source of its own. The
    /// system keeps only that part from step to step, so `change` has how far it moves.
    const fn lag(&mut self, first: usize) {
        let ([feedback, rest], [change, _]) = (self.parts(first), self.parts(first + ramp::CHANGE));
        let rates = self.problem.wiring.signals[first + ramp::CHANGE].values();
        self.open(first + ramp::CHANGE, Rule::Fixed(rates));
        let rule = Rule::Lag { change: self.watch(&change), rest: self.watch(&rest), rates };
        self.open(first + ramp::STATE, rule);
        add(&mut self.signals[first + ramp::STATE], &feedback, Interval::ONE, self.system.states);
    }

    /// Makes a clamped signal `gain` times the part of its sum that comes of the states, plus a source of its own.
    const fn clamp(&mut self, node: usize, gain: f64) {
        let (signal, states) = (&self.problem.wiring.signals[node], self.system.states);
        let ([feedback, mut rest], limits) = (self.parts(node), signal.limits());
        rest[states + node] = Interval::ZERO;
        let noise = signal.noise.add(Interval::around(2.0 * f64::EPSILON * limits.meet(signal.values()).magnitude()));
        let rule = Rule::Clamp { feedback: self.watch(&feedback), rest: self.watch(&rest), noise, gain, limits };
        self.open(node, rule);
        add(&mut self.signals[node], &feedback, Interval::point(gain), states);
    }

    /// Adds the channels of a PID controller, once its terms have their forms.
    ///
    /// Each term is linear in its gain. So with a gain that is off, it is a multiple of the system's, but for the
    /// roundings of the derivative's decay, which add up to less than a step of the output.
    const fn pid(&mut self, block: usize, raws: [Interval; 3], mode: Mode) -> [(usize, f64, f64); 3] {
        let (wiring, columns) = (&self.problem.wiring, self.system.columns());
        let ControllerDesign::Pid(design) = wiring.control.design(block) else { return [(0, 0.0, 0.0); 3] };
        let (first, inputs) = (wiring.firsts[block], wiring.graphs[block].inputs);
        let (integral, output, [from_r, from_y]) = (first + inputs, first + 2 * inputs, pid::gains(design, 0, 1.0));
        let (mut offs, mut ratios, mut i) = ([0.0; 3], [Interval::ONE; 3], 0);
        while i < 3 {
            let middle = middle_integer(raws[i]);
            if raws[i].lo < raws[i].hi {
                ratios[i] = raws[i].div(Interval::point(middle));
                offs[i] = if i == 0 { raws[i].sub(Interval::point(middle)) } else { ratios[i].sub(Interval::ONE) }
                    .magnitude();
            }
            i += 1;
        }
        let (mut whole, mut weighted, floor) = (NOTHING, NOTHING, up(offs[2] * pow2(-wiring.signals[output].p)));
        if inputs == 2 && (design.is_tuned() || !matches!(mode, Mode::Linear)) {
            add(&mut whole, &self.signals[first], from_r, columns);
            add(&mut whole, &self.signals[first + 1], from_y, columns);
            add(&mut weighted, &self.signals[first], from_r.add(from_y), columns);
        }
        let proportional = if design.is_tuned() { self.watch(&whole) } else { 0 };
        if offs[2] > 0.0 {
            (self.tuned[self.tunings], self.tunings) = ((integral + 1, ratios[2], floor), self.tunings + 1);
        }
        if matches!(mode, Mode::Linear) {
            if offs[1] > 0.0 {
                (self.tuned[self.tunings], self.tunings) = ((integral, ratios[1], 0.0), self.tunings + 1);
            }
            return [(proportional, offs[0], 0.0), (integral, offs[1], 0.0), (integral + 1, offs[2], floor)];
        }
        // The integral grows only with the error's sign. If `kp` has that of `ki`, so has its part `kp e` of the first term.
        let ki = pid::gains(design, 1, 1.0)[0].mul(raws[1]);
        let others = self.watch(if ki.mul(from_y.neg().mul(raws[0])).lo >= 0.0 { &weighted } else { &whole });
        let terms = [(others, raws[0]), if inputs == 2 { (integral + 1, ratios[2]) } else { (others, Interval::ZERO) }];
        let (limits, span) = (
            values(design.limits, design.p),
            if ki.is_zero() { Interval::ZERO } else { wiring.signals[integral].values() },
        );
        self.open(integral, Rule::Integral { terms, limits, span });
        self.channels.share(integral, 0, if floor > 0.0 { f64::MIN_POSITIVE } else { 0.0 }, floor);
        [(proportional, offs[0], 0.0), (0, 0.0, 0.0), (integral + 1, offs[2], floor)]
    }

    /// Writes a block, whose states start at `state`.
    pub(super) const fn block(
        &mut self,
        block: usize,
        graph: &FlowGraph,
        state: usize,
        raws: [Interval; 3],
        mode: Mode,
    ) {
        let (wiring, columns) = (&self.problem.wiring, self.system.columns());
        let (first, design, mut i) = (wiring.firsts[block], wiring.control.design(block), 0);
        while i < graph.inputs {
            self.signals[first + i] = self.fed(first + i);
            (self.signals[first + i][self.system.states + first + i], i) = (Interval::ONE, i + 1);
        }
        let mut realisation = graph.begin(&mut self.system, &mut self.signals, [state, first], false);
        let (cycles, mut shares) =
            (if matches!(mode, Mode::Sector(_)) { on_cycles(graph) } else { 0 }, [(0, 0.0, 0.0); 3]);
        while i < graph.nodes() {
            let (node, signal) = (first + i, &wiring.signals[first + i]);
            if i == graph.first_output() {
                shares = self.pid(block, raws, mode);
            }
            realisation.sum(i, columns, &mut self.signals);
            match (mode, design) {
                (Mode::Linear, _) => {}
                (Mode::Sector(_), ControllerDesign::Ramp(_)) if i == ramp::STATE => self.lag(first),
                (Mode::Sector(_), ControllerDesign::Ramp(_)) => {}
                (_, ControllerDesign::Ramp(_)) if i == ramp::STATE => self.open(node, Rule::Hull(first)),
                // Past a limit the code takes other branches, of which only the spans are known.
                _ if graph.only_unsaturated => self.open(node, Rule::Fixed(signal.values())),
                _ if !signal.is_clamped() => {}
                (Mode::Sector(gain), _) if cycles >> i & 1 == 0 => self.clamp(node, gain),
                _ => self.open(node, Rule::Fixed(signal.values())),
            }
            i += 1;
        }
        let mut shares: &[_] = if matches!(mode, Mode::Open) { &[] } else { &shares };
        while let [(signal, factor, floor), rest @ ..] = shares {
            self.channels.share(first + graph.first_output(), *signal, *factor, *floor);
            shares = rest;
        }
        realisation.finish(&mut self.system, &self.signals);
        if let (Mode::Sector(_), ControllerDesign::Ramp(_)) = (mode, design) {
            self.system.next[state][self.system.states + first + ramp::STATE] = Interval::ZERO;
        }
    }
}
