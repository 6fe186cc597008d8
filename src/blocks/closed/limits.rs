//! Bounds a loop over one region of plants: as a linear one if no limit can act, and else around its limits.
//!
//! Each choice of modes gives bounds that hold up to the first step at which an input leaves its range, or a linear
//! block reaches a limit. So those with the same linear blocks are intersected. If the result rules such a step out, it
//! holds for ever.

use super::attempt::Attempt;
use super::control::{ControllerDesign, Origin};
use super::family::Region;
use super::gains::Values;
use super::model::{FORMS, Mode, Model, Modes, Problem};
use super::plant::Plant;
use super::wiring::{BLOCKS, Wiring};
use crate::analysis::linear::basis::Unstable;
use crate::analysis::linear::system::COLUMNS;
use crate::arith::interval::Interval;
use crate::blocks::signal::{Role, Signal};

pub const LINEAR: Modes = [Mode::Linear; BLOCKS];
/// The gains that are tried for a clamp.
const LADDER: [f64; 5] = [1.0, 0.5, 0.25, 0.1, 0.02];
/// The most choices of modes whose bounds are intersected.
pub const CHOICES: usize = 8;

/// Why the loop at the middle of a region is not proved.
#[derive(Clone, Copy)]
pub enum Failure {
    Unstable(Unstable),
    /// A signal can take these values, which leave its range or reach its limit. These blocks' limits may act.
    Outside {
        node: usize,
        values: Interval,
        acting: u8,
    },
    /// No bound was found once the limits act. Without them, a signal takes these values, and every limit is
    /// clear if the sources are scaled by `room`.
    Runaway {
        node: usize,
        values: Interval,
        room: f64,
    },
}

/// What is known of a region.
#[derive(Clone, Copy)]
pub struct Cover {
    pub region: Region,
    /// The bounds for its middle, and for all of it.
    pub middle: Option<Values>,
    pub whole: Option<Values>,
    pub choices: [Modes; CHOICES],
    pub chosen: usize,
    /// The blocks whose limits may act, as bits.
    pub acting: u8,
    /// Of the linear loop at the middle: its bounds, and its attempt's weights.
    pub linear: Values,
    pub weights: [f64; COLUMNS],
}

/// Whether these values of a signal can leave its range or reach its limit, below and above.
pub const fn passes(signal: &Signal, values: Interval) -> [bool; 2] {
    // A PID controller compares its sum with the limits before it rounds. Its noise may be zero, so `values` has that sum too.
    let (before, allowed) = (values.scale(signal.p), signal.allowed);
    let (reach, limits) = (before.grid(0), Interval::of(allowed, 0));
    match signal.role {
        Role::Input => [reach.lo < allowed.lo, reach.hi > allowed.hi],
        _ => [
            signal.clamps[0] && (reach.lo <= allowed.lo || before.lo <= limits.lo),
            signal.clamps[1] && (reach.hi >= allowed.hi || before.hi >= limits.hi),
        ],
    }
}

impl Wiring {
    /// The first signal that passes: an input if `inputs`, or a clamped signal of one of `blocks`.
    pub const fn first_outside(&self, values: &Values, inputs: bool, blocks: u8) -> Option<usize> {
        let (mut block, mut node) = (0, 0);
        while node < self.nodes {
            block += (node == self.firsts[block + 1]) as usize;
            let signal = &self.signals[node];
            let counts = if matches!(signal.role, Role::Input) {
                inputs
            } else {
                blocks >> block & 1 == 1 && signal.is_clamped()
            };
            if counts && !matches!(passes(signal, values[node]), [false, false]) {
                return Some(node);
            }
            node += 1;
        }
        None
    }

    /// The blocks that reach a limit, as bits.
    const fn reached(&self, values: &Values) -> u8 {
        let (mut blocks, mut i) = (0, 0);
        while i < self.blocks {
            (blocks, i) = (blocks | (self.first_outside(values, false, 1 << i).is_some() as u8) << i, i + 1);
        }
        blocks
    }

    /// The rate limiters, as bits.
    pub const fn ramps(&self) -> u8 {
        let (mut blocks, mut i) = (0, 0);
        while i < self.blocks {
            (blocks, i) = (blocks | (matches!(self.control.design(i), ControllerDesign::Ramp(_)) as u8) << i, i + 1);
        }
        blocks
    }

    /// The blocks that the measurement reaches, as bits.
    const fn in_feedback(&self) -> u8 {
        let (mut blocks, mut links) = (0, self.links());
        while let [link, rest @ ..] = links {
            let is_fed = match link.from {
                Origin::Measurement => true,
                Origin::Block(block) => blocks >> block & 1 == 1,
                Origin::Reference | Origin::Constant => false,
            };
            let mut block = 0;
            while block < self.blocks && link.to >= self.firsts[block + 1] {
                block += 1;
            }
            (blocks, links) = (blocks | (is_fed as u8) << block, rest);
        }
        blocks
    }

    /// The blocks whose limits are allowed to act. Those of a rate limiter always are.
    const fn allowed(&self) -> u8 {
        if self.keys.has("saturate") { self.reached(&[Interval::ALL; FORMS]) } else { self.ramps() }
    }

    /// The factor by which these values must shrink to be clear of every limit.
    const fn room(&self, values: &Values) -> f64 {
        let (mut room, mut i) = (1.0f64, 0);
        while i < self.nodes {
            let signal = &self.signals[i];
            let ([low, high], limits) = (passes(signal, values[i]), Interval::of(signal.allowed, 0).scale(-signal.p));
            room = if low { room.min(limits.lo / values[i].lo) } else { room };
            (room, i) = (if high { room.min(limits.hi / values[i].hi) } else { room }, i + 1);
        }
        room
    }
}

/// Narrows `known` by other bounds. Whether that gained a hundredth of some signal that is shown.
const fn narrow(known: &mut Option<Values>, other: &Values, shown: usize) -> bool {
    let (Some(values), mut gained, mut i) = (known.as_mut(), false, 0) else {
        *known = Some(*other);
        return true;
    };
    let mut next = *values;
    while i < shown {
        next[i] = values[i].meet(other[i]);
        (gained, i) = (gained || next[i].hi - next[i].lo < 0.99 * (values[i].hi - values[i].lo), i + 1);
    }
    *values = if gained { next } else { *values };
    gained
}

/// The search for modes in one region.
struct Trial<'a> {
    problem: &'a Problem,
    plant: &'a (Plant, Interval),
    cover: Cover,
    work: &'a mut usize,
    /// The intersection for the middle, as `cover.whole` is for the region, with the blocks that now act.
    middle: Option<Values>,
    /// A limit that is reached once others act, and may not act itself.
    forbidden: Option<Failure>,
}

impl Trial<'_> {
    const fn attempt(&mut self, modes: &Modes, is_brief: bool) -> Result<Attempt, Unstable> {
        let model = Model::new(self.problem, &self.cover.region, self.plant, modes);
        let size = (model.system.states + 4) * (model.channels.all().len() + 4);
        *self.work += if model.delay > 0 { 2 * size } else { size };
        Attempt::of(&model, is_brief)
    }

    /// The loop with no limits. One plant that seems to pass a limit is bounded in both ways, since each has its blind spots.
    const fn linear(&mut self) -> Result<Attempt, Unstable> {
        let (Problem { wiring, family, .. }, mut i) = (self.problem, 0);
        while i < family.len && self.cover.region[i].lo == self.cover.region[i].hi {
            i += 1;
        }
        let mut first = match self.attempt(&LINEAR, family.len > 0) {
            Ok(attempt) => attempt,
            Err(cause) => return Err(cause),
        };
        if let (true, Some(values)) = (i == family.len, &mut first.whole)
            && wiring.first_outside(values, true, !wiring.allowed()).is_some()
            && let Ok(Attempt { whole: Some(second), .. }) = self.attempt(&LINEAR, family.len == 0)
        {
            i = 0;
            while i < wiring.nodes + family.states() + wiring.p {
                (values[i], i) = (values[i].meet(second[i]), i + 1);
            }
            first.middle = Some(*values);
        }
        Ok(first)
    }

    /// Starts afresh, where the limits of these blocks may act.
    const fn begin(&mut self, acting: u8) {
        (self.middle, self.cover.whole, self.cover.chosen, self.cover.acting) = (None, None, 0, acting);
    }

    /// Narrows the bounds by an attempt's. Whether that is news.
    const fn keep(&mut self, attempt: &Attempt, modes: &Modes) -> bool {
        let (wiring, cover) = (&self.problem.wiring, &mut self.cover);
        let shown = wiring.nodes + self.problem.family.states() + wiring.p;
        if let Some(values) = &attempt.middle
            && narrow(&mut self.middle, values, shown)
            && let Some(values) = &self.middle
        {
            match wiring.first_outside(values, false, !cover.acting) {
                None => _ = narrow(&mut cover.middle, values, shown),
                Some(node) if wiring.reached(values) & !wiring.allowed() != 0 => {
                    self.forbidden = Some(Failure::Outside { node, values: values[node], acting: cover.acting })
                }
                Some(_) => {}
            }
        }
        let is_news =
            matches!(&attempt.whole, Some(values) if cover.chosen < CHOICES && narrow(&mut cover.whole, values, shown));
        if is_news {
            cover.choices[cover.chosen] = *modes;
            cover.chosen += 1;
        }
        is_news
    }

    const fn is_proved(&self) -> bool {
        let Cover { whole, acting, .. } = &self.cover;
        matches!(whole, Some(values) if self.problem.wiring.first_outside(values, true, !*acting).is_none())
    }

    /// Whether it is proved, and no more choices are worth trying: it is one region of many, or the plant's outputs are
    /// bounded nearly as they are with no limits.
    const fn is_done(&self) -> bool {
        let (Some(values), Problem { wiring, family, .. }) = (&self.cover.whole, self.problem) else { return false };
        let (first, mut i) = (wiring.nodes + family.states(), 0);
        while i < wiring.p && values[first + i].magnitude() < 1.2 * self.cover.linear[first + i].magnitude() {
            i += 1;
        }
        self.is_proved() && (family.len > 0 || i == wiring.p)
    }

    /// Gives a gain of one to the clamps of the blocks of `whole`, and `gain` to those of `last`. It opens the others that act.
    const fn try_modes(&mut self, whole: u8, last: u8, gain: f64) -> bool {
        let (mut modes, mut i) = (LINEAR, 0);
        while i < BLOCKS {
            modes[i] = match (self.cover.acting >> i & 1, last >> i & 1, whole >> i & 1) {
                (0, _, _) => Mode::Linear,
                (_, 1, _) => Mode::Sector(gain),
                (_, _, 1) => Mode::Sector(1.0),
                _ => Mode::Open,
            };
            i += 1;
        }
        let is_brief = self.problem.family.len > 0 || whole | last != 0;
        matches!(self.attempt(&modes, is_brief), Ok(attempt) if self.keep(&attempt, &modes))
    }

    /// Opens the clamps of the blocks that act. Then it tries gains for those of the last, first with the earlier ones
    /// open, and then with feedback through them.
    const fn saturate(&mut self, acting: u8) {
        let (wiring, mut choice) = (&self.problem.wiring, 0);
        let inside = acting & wiring.in_feedback();
        let (ramps, all) = (inside & wiring.ramps(), inside & !wiring.ramps());
        self.begin(acting);
        self.try_modes(0, 0, 0.0);
        if all == 0 && ramps != 0 && !self.is_done() {
            self.try_modes(ramps, 0, 0.0);
        }
        while all != 0 && choice < if all.is_power_of_two() { 1 } else { 2 } {
            let mut i = 0;
            while i < LADDER.len() && !self.is_done() {
                let was_proved = self.is_proved();
                let has_gained = self.try_modes(if choice == 0 { ramps } else { inside }, 1 << all.ilog2(), LADDER[i]);
                i = if was_proved && !has_gained && i > 0 { LADDER.len() } else { i + 1 };
            }
            choice += 1;
        }
    }
}

impl Cover {
    /// A region of which nothing is known.
    pub const fn new(region: Region) -> Self {
        let (choices, linear, weights) = ([LINEAR; CHOICES], [Interval::ZERO; FORMS], [0.0; COLUMNS]);
        Self { region, middle: None, whole: None, choices, chosen: 0, acting: 0, linear, weights }
    }

    /// Bounds a region, whose plants are `plant`, and adds to `work`. `whole` is `None` unless they are all proved.
    pub const fn of(
        problem: &Problem,
        region: Region,
        plant: &(Plant, Interval),
        work: &mut usize,
    ) -> Result<Self, Failure> {
        let (wiring, mut trial) =
            (&problem.wiring, Trial { problem, plant, cover: Self::new(region), work, middle: None, forbidden: None });
        let linear = match trial.linear() {
            Ok(attempt) => attempt,
            Err(cause) => return Err(Failure::Unstable(cause)),
        };
        let (middle, allowed) =
            (if let Some(values) = linear.middle { values } else { [Interval::ALL; FORMS] }, wiring.allowed());
        (trial.cover.linear, trial.cover.weights) = (middle, linear.weights);
        trial.keep(&linear, &LINEAR);
        let reached = wiring.reached(&middle);
        if (reached == 0 || reached & !allowed != 0)
            && let Some(node) = wiring.first_outside(&middle, true, !allowed)
        {
            return Err(Failure::Outside { node, values: middle[node], acting: 0 });
        }
        let Some(whole) = &linear.whole else { return Ok(trial.cover) };
        let acting = wiring.reached(whole) | reached;
        if acting != 0 && acting & !allowed == 0 {
            // Once the first limit acts, the later ones may be clear.
            let (sets, mut i) = ([acting & acting.wrapping_neg() | acting & wiring.ramps(), acting, allowed], 0);
            while i < 3 && !trial.is_proved() {
                if i == 0 || sets[i] != sets[i - 1] {
                    trial.saturate(sets[i]);
                }
                i += 1;
            }
            match (&trial.cover.middle, wiring.first_outside(&middle, false, reached)) {
                (Some(values), _) => {
                    if let Some(node) = wiring.first_outside(values, true, 0) {
                        return Err(Failure::Outside { node, values: values[node], acting });
                    }
                }
                (None, Some(node)) => {
                    let runaway = Failure::Runaway { node, values: middle[node], room: wiring.room(whole) };
                    return Err(if let Some(failure) = trial.forbidden { failure } else { runaway });
                }
                (None, None) => {}
            }
        }
        if !trial.is_proved() {
            trial.cover.whole = None;
        }
        Ok(trial.cover)
    }
}
