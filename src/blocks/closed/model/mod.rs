//! A loop as one linear system, for the middle of a region of plants and tunings, and one mode of each block.

mod block;
mod plant;
mod problem;

pub use problem::{Problem, SHORT};

use super::channel::Channels;
use super::control::{ControllerDesign, Origin};
use super::family::Region;
use super::pid;
use super::plant::Plant;
use super::wiring::BLOCKS;
use crate::analysis::linear::matrix::ORDER;
use crate::analysis::linear::system::{COLUMNS, IntervalSystem, LinearForm, NOTHING, add};
use crate::arith::interval::{Interval, floor};
use crate::blocks::bounds::SIGNALS;
use crate::blocks::declared::PORTS;

/// The most signals, with those that only the channels read.
pub const FORMS: usize = SIGNALS + 40;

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

/// The integer that stands for those of a range.
pub const fn middle_integer(range: Interval) -> f64 {
    -floor(-range.middle())
}

impl<'a> Model<'a> {
    /// Whether many of its states are those of a dead time.
    pub const fn has_long_line(&self) -> bool {
        self.system.states - self.plant - self.problem.family.states() > SHORT
    }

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

    /// `plant` and its `gain` are those of the region. No tuned `ki` or `kd` there may be both zero and not.
    pub const fn new(problem: &'a Problem, region: &Region, (plant, gain): &(Plant, Interval), modes: &Modes) -> Self {
        let (Problem { wiring, family, sources, .. }, n) = (problem, plant.a.rows);
        let (mut graphs, mut starts, mut i) = ([None, None, None, None, None, None], [0; BLOCKS + 1], 0);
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
        let is_short = lines <= problem.short && own + n + lines <= ORDER && own + n + lines + count <= COLUMNS;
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
