//! A loop as one linear system, for the middle of a region of plants and tunings, and one mode of each block.

use super::channel::{Channels, Rule};
use super::control::{ControllerDesign, Origin};
use super::family::{Family, Region};
use super::plant::Plant;
use super::sources::Sources;
use super::wiring::{BLOCKS, Wiring};
use super::{pid, ramp};
use crate::analysis::linear::matrix::{ORDER, up};
use crate::analysis::linear::system::{COLUMNS, IntervalSystem, LinearForm, NOTHING, add};
use crate::arith::dyadic::values;
use crate::arith::interval::{Interval, floor, pow2};
use crate::arith::literal::ok;
use crate::arith::text::Text;
use crate::blocks::bounds::SIGNALS;
use crate::blocks::declared::PORTS;
use crate::blocks::flow_graph::FlowGraph;

/// The most signals, with those that only the channels read.
pub const FORMS: usize = SIGNALS + 40;
/// Dead time of up to this many samples in all is made of states, if there is room.
const SHORT: usize = 10;

/// How a block's clamps are treated.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mode {
    /// They do not act, which is then to be proved.
    Linear,
    /// Each clamped signal may be anything within its limits.
    Open,
    /// So may each that feeds back inside the block. Any other is this gain, and a remainder. A rate limiter
    /// has a gain of one.
    Sector(f64),
}

pub type Modes = [Mode; BLOCKS];

/// All that a loop's keys and blocks say.
pub struct Problem {
    pub wiring: Wiring,
    pub family: Family,
    pub sources: Sources,
}

pub struct Model<'a> {
    pub problem: &'a Problem,
    /// Its states are the blocks', from `plant` on the plant's, and then any short dead time's. After the problem's
    /// sources, a plant with ranges has one in each state and each output.
    pub system: IntervalSystem,
    pub plant: usize,
    /// The ranges of the sources, apart from their channels.
    pub ranges: [Interval; COLUMNS],
    pub channels: Channels,
    /// The blocks' signals, the plant's states and outputs, and from `shown` on those that only the channels read.
    pub signals: [LinearForm; FORMS],
    pub shown: usize,
    pub len: usize,
    /// What the plant is given. If `delay` is not zero, `system` lacks these, which join the disturbances that much later.
    pub drives: [LinearForm; PORTS],
    pub delay: usize,
    /// A tuned signal is the system's times a factor, and a little more.
    pub tuned: [(usize, Interval, f64); 2 * BLOCKS],
    pub tunings: usize,
}

/// A number that is within the second of the first. A narrow interval stays as it is.
const fn centred(value: Interval) -> (Interval, f64) {
    let (middle, width) = (value.middle(), value.hi - value.lo);
    match width > 1e-11 * value.magnitude() + 1e-19 {
        true => (Interval::point(middle), up((value.hi - middle).max(middle - value.lo))),
        false => (value, 0.0),
    }
}

/// The integer that stands for those of a range.
pub const fn middle_integer(range: Interval) -> f64 {
    -floor(-range.middle())
}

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

impl Problem {
    pub const fn read(wiring: Wiring) -> Result<Self, Text> {
        let family = ok!(Family::read(&wiring));
        let sources = ok!(Sources::read(&wiring, family.states()));
        let problem = Self { wiring, family, sources };
        let (Wiring { keys, m, p, nodes, .. }, n) = (&problem.wiring, problem.family.states());
        let (mut order, mut clamps, mut i) = (n, 0, 0);
        while i < problem.wiring.blocks {
            (order, i) = (order + problem.wiring.graphs[i].order(), i + 1);
        }
        i = 0;
        while i < *nodes {
            (clamps, i) = (clamps + problem.wiring.signals[i].is_clamped() as usize, i + 1);
        }
        let most = if problem.family.delay == 0 { ORDER } else { ORDER - 2 * *m };
        if order > most {
            refuse!(keys.subject() => .str("has ").count(order).str(" states, but the most is ").count(most)
                .line("help: give the plant's dead time as `delay`, or reduce its model"));
        }
        let (uncertain, is_limited) = (problem.family.uncertain > 0, keys.has("saturate"));
        let columns = order + problem.sources.len + if uncertain { n + *p } else { 0 };
        let hidden = 2 * BLOCKS + *m + *p + 2 * clamps;
        if columns > COLUMNS || ((uncertain || is_limited) && (*nodes + n + *p + hidden > 3 * ORDER || clamps > 20)) {
            refuse!(keys.subject() => .str("has too many signals for its ranges and limits")
                .line("help: reduce the plant's model or the controller's, or leave out `saturate` and the ranges"));
        }
        Ok(problem)
    }
}

impl<'a> Model<'a> {
    /// Adds a signal that only the channels read.
    const fn watch(&mut self, form: &LinearForm) -> usize {
        self.signals[self.len] = *form;
        self.len += 1;
        self.len - 1
    }

    /// The sum of the links to a block's input, or to the plant's.
    const fn fed(&self, to: usize) -> LinearForm {
        let (Problem { wiring, sources, .. }, first) = (self.problem, self.system.states);
        let (mut form, mut links, columns, mut is_first) = (NOTHING, wiring.links(), self.system.columns(), true);
        while let [link, rest @ ..] = links {
            links = rest;
            if link.to != to {
                continue;
            }
            let source = match link.from {
                Origin::Block(_) if is_first && link.factor.lo == 1.0 && link.factor.hi == 1.0 => {
                    form = self.signals[link.index];
                    None
                }
                Origin::Block(_) => {
                    add(&mut form, &self.signals[link.index], link.factor, columns);
                    None
                }
                Origin::Measurement => {
                    add(&mut form, &self.signals[self.shown - wiring.p + link.index], link.factor, columns);
                    Some(sources.noises + link.index)
                }
                Origin::Reference => Some(sources.references + link.index),
                Origin::Constant => Some(sources.constant),
            };
            if let Some(source) = source {
                form[first + source] = form[first + source].add(link.factor);
            }
            is_first = false;
        }
        form
    }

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
    const fn block(&mut self, block: usize, graph: &FlowGraph, state: usize, raws: [Interval; 3], mode: Mode) {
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

    /// An entry of the plant, which multiplies `signal`. What a range has beside its middle goes to `source`.
    const fn entry(&mut self, value: Interval, source: usize, signal: usize, [scale, floor]: [f64; 2]) -> Interval {
        if self.problem.family.uncertain == 0 {
            return value;
        }
        let (middle, off) = centred(value);
        if off > 0.0 {
            self.channels.share(source, signal, up(off * scale), up(off * floor));
        }
        middle
    }

    /// Writes the plant's states and outputs as signals.
    const fn outputs(&mut self, plant: &Plant, gain: Interval) {
        let (Problem { wiring, family, sources }, n, mut i) = (self.problem, plant.a.rows, 0);
        while i < n {
            (self.signals[wiring.nodes + i][self.plant + i], i) = (Interval::ONE, i + 1);
        }
        i = 0;
        while i < wiring.p {
            let (source, output, mut form, mut j) = (sources.len + n + i, wiring.nodes + n + i, NOTHING, 0);
            while j < n {
                form[self.plant + j] = self.entry(plant.c.at(i, j), source, wiring.nodes + j, [gain.magnitude(), 0.0]);
                j += 1;
            }
            if family.uncertain == 0 && gain.lo == 1.0 && gain.hi == 1.0 {
                self.signals[output] = form;
            } else {
                let bare = if family.uncertain > 0 { self.watch(&form) } else { 0 };
                let gain = self.entry(gain, source, bare, [1.0, 0.0]);
                add(&mut self.signals[output], &form, gain, self.system.states);
            }
            if family.uncertain > 0 {
                self.signals[output][self.system.states + source] = Interval::ONE;
            }
            i += 1;
        }
    }

    /// Writes the plant's next states, and those of a dead time of `short` samples.
    const fn states(&mut self, plant: &Plant, short: usize) {
        let (Problem { wiring, family, sources }, n, first) = (self.problem, plant.a.rows, self.system.states);
        let (m, mut given, watched, mut i) = (wiring.m, [NOTHING; PORTS], self.len, 0);
        while i < m {
            let (drive, mut k) = (self.fed(wiring.nodes + i), 0);
            (self.drives[i], given[i]) = (drive, if self.delay == 0 { drive } else { NOTHING });
            while k < short {
                let state = self.plant + n + i * short + k;
                (self.system.next[state], given[i], k) = (given[i], NOTHING, k + 1);
                given[i][state] = Interval::ONE;
            }
            if family.uncertain > 0 {
                self.watch(&drive);
            }
            i += 1;
        }
        i = 0;
        while i < n {
            let (source, mut next, mut j) = (sources.len + i, NOTHING, 0);
            while j < n {
                next[self.plant + j] = self.entry(plant.a.at(i, j), source, wiring.nodes + j, [1.0, 0.0]);
                j += 1;
            }
            j = 0;
            while j < m {
                let disturbance = sources.disturbances + j;
                let b =
                    self.entry(plant.b.at(i, j), source, watched + j, [1.0, sources.ranges[disturbance].magnitude()]);
                add(&mut next, &given[j], b, self.system.columns());
                (next[first + disturbance], j) = (b, j + 1);
            }
            if family.uncertain > 0 {
                next[first + source] = Interval::ONE;
            }
            (self.system.next[self.plant + i], i) = (next, i + 1);
        }
    }

    /// `plant` and its `gain` are those of the region. No tuned `ki` or `kd` there may be both zero and not.
    pub const fn new(problem: &'a Problem, region: &Region, (plant, gain): &(Plant, Interval), modes: &Modes) -> Self {
        let (Problem { wiring, family, sources }, n) = (problem, plant.a.rows);
        let (mut graphs, mut starts, mut i) = ([const { None }; BLOCKS], [0; BLOCKS + 1], 0);
        while i < wiring.blocks {
            if let ControllerDesign::Pid(design) = wiring.control.design(i)
                && design.is_tuned()
            {
                let [kp, ki, kd] = family.tunings(i, region);
                graphs[i] = Some(pid::flow_graph(design, [middle_integer(kp), middle_integer(ki), middle_integer(kd)]));
            }
            starts[i + 1] = starts[i] + if let Some(graph) = &graphs[i] { graph } else { &wiring.graphs[i] }.order();
            i += 1;
        }
        let (own, count) = (starts[i], sources.len + if family.uncertain > 0 { n + wiring.p } else { 0 });
        let (lines, shown) = (wiring.m * family.delay, wiring.nodes + n + wiring.p);
        let is_short = lines <= SHORT && own + n + lines <= ORDER && own + n + lines + count <= COLUMNS;
        let mut model = Self {
            problem,
            system: IntervalSystem::new(own + n + if is_short { lines } else { 0 }, count),
            plant: own,
            ranges: NOTHING,
            channels: Channels::NONE,
            signals: [NOTHING; FORMS],
            shown,
            len: shown,
            drives: [NOTHING; PORTS],
            delay: if is_short { 0 } else { family.delay },
            tuned: [(0, Interval::ONE, 0.0); 2 * BLOCKS],
            tunings: 0,
        };
        model.ranges.split_at_mut(sources.len).0.copy_from_slice(sources.ranges.split_at(sources.len).0);
        model.outputs(plant, *gain);
        i = 0;
        while i < wiring.blocks {
            let graph = if let Some(graph) = &graphs[i] { graph } else { &wiring.graphs[i] };
            model.block(i, graph, starts[i], family.tunings(i, region), modes[i]);
            i += 1;
        }
        model.states(plant, if is_short { family.delay } else { 0 });
        model
    }
}
