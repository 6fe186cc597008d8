//! Bounds a loop over one region of plants: as a linear one if no limit can act, and else around its limits.
//!
//! Each choice of modes gives bounds that hold up to the first step at which an input leaves its range, or a linear
//! block reaches a limit. So those with the same linear blocks are intersected. If the result rules such a step out, it
//! holds for ever.

use super::attempt::Attempt;
use super::family::Region;
use super::gains::Values;
use super::model::{FORMS, Mode, Model, Modes, Problem};
use super::plant::Plant;
use super::recovery::Recovery;
use super::wiring::BLOCKS;
use crate::analysis::linear::basis::Unstable;
use crate::analysis::linear::system::COLUMNS;
use crate::arith::interval::Interval;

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
    /// No bound was found once the limits act. Without them, a signal takes these values, and the loop
    /// recovers if its starts and sources are scaled by `room`.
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
    /// If this is known, no limit but a rate limiter's acts after this many samples. There is then one choice, in
    /// which the blocks that recover are linear.
    pub recovery: Option<u64>,
    /// Of the linear loop at the middle: its bounds, and its attempt's weights.
    pub linear: Values,
    pub weights: [f64; COLUMNS],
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
    /// The intersection for the middle, as `cover.whole` is for the region, with the blocks that now act.
    middle: Option<Values>,
    /// A limit that is reached once others act, and may not act itself.
    forbidden: Option<Failure>,
}

impl Trial<'_> {
    const fn attempt(&self, modes: &Modes, is_brief: bool) -> Result<Attempt, Unstable> {
        let model = Model::new(self.problem, &self.cover.region, self.plant, modes);
        Attempt::of(&model, is_brief)
    }

    /// The loop with no limits. One plant that seems to pass a limit is bounded in both ways, since each has its blind spots.
    const fn linear(&self) -> Result<Attempt, Unstable> {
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
        self.cover.recovery = None;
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

    /// The modes in which the `acting` blocks are followed through time. A rate limiter is not.
    const fn followed(&self, acting: u8) -> (Modes, u8) {
        let (ramps, mut modes, mut i) = (acting & self.problem.wiring.ramps(), LINEAR, 0);
        while i < BLOCKS {
            (modes[i], i) = (if ramps >> i & 1 == 1 { Mode::Open } else { Mode::Linear }, i + 1);
        }
        (modes, acting & !ramps)
    }

    /// Tries to prove that the limits act only after the start.
    const fn recover(&mut self, acting: u8) {
        let (modes, followed) = self.followed(acting);
        if followed == 0 || self.problem.meter.is_spent() {
            return;
        }
        let model = Model::new(self.problem, &self.cover.region, self.plant, &modes);
        if let Some(Recovery { values, samples }) = Recovery::of(&model, followed) {
            self.begin(acting);
            self.keep(&Attempt { middle: Some(values), whole: Some(values), weights: self.cover.weights }, &modes);
            self.cover.recovery = Some(samples);
        }
    }

    /// Whether the loop at the middle is proved with the blocks that now act, so that halving the region will do.
    const fn fits_in_the_middle(&self) -> bool {
        matches!(&self.middle, Some(values) if self.problem.wiring.first_outside(values, true, !self.cover.acting).is_none())
    }

    const fn repeat(&mut self, acting: u8, mut choices: &[Modes]) {
        self.begin(acting);
        while let [modes, rest @ ..] = choices {
            if let Ok(attempt) = self.attempt(modes, true) {
                self.keep(&attempt, modes);
            }
            choices = rest;
        }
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
            while i < LADDER.len() && !self.is_done() && !self.problem.meter.is_spent() {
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
        Self { region, middle: None, whole: None, choices, chosen: 0, acting: 0, recovery: None, linear, weights }
    }

    /// Bounds a region, whose plants are `plant`. `whole` is `None` unless they are all proved. What proved a `neighbour`
    /// is tried first.
    pub const fn of(
        problem: &Problem,
        region: Region,
        plant: &(Plant, Interval),
        neighbour: Option<&Self>,
    ) -> Result<Self, Failure> {
        let (wiring, mut trial) =
            (&problem.wiring, Trial { problem, plant, cover: Self::new(region), middle: None, forbidden: None });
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
            if let Some(Self { choices, chosen, acting: acting @ 1.., recovery: None, .. }) = neighbour {
                trial.repeat(*acting, choices.split_at(*chosen).0);
            }
            if !trial.is_proved() {
                trial.recover(acting);
            }
            // Once the first limit acts, the later ones may be clear.
            let (sets, mut i) = ([acting & acting.wrapping_neg() | acting & wiring.ramps(), acting, allowed], 0);
            while i < 3 && !trial.is_proved() && !(i > 0 && problem.family.len > 0 && trial.fits_in_the_middle()) {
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
                    if let Some(failure) = trial.forbidden {
                        return Err(failure);
                    }
                    let (modes, followed) = trial.followed(acting);
                    let room =
                        Recovery::scale(&Model::new(problem, &region, plant, &modes), followed, wiring.room(whole));
                    return Err(Failure::Runaway { node, values: middle[node], room });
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
