//! Covers a set of plants and tunings with boxes, by branch and bound.
//!
//! A box that is not proved is halved, and so is one whose bounds are well above those of any single plant. The
//! middle of each box is a plant of the set, so if that one fails, the loop is refused with it.

use super::family::{Parameter, RANGES, Region};
use super::limits::{Cover, Failure, LINEAR};
use super::model::{Model, Problem, middle_integer};
use crate::arith::interval::{Interval, root};
use crate::arith::text::Text;
use crate::blocks::signal::Role;

/// The most boxes.
pub const BOXES: usize = 96;
/// The work after which a loop is refused, and after which its bounds stay as they are.
const TO_PROVE: usize = 4000;
const TO_TIGHTEN: usize = 700;
/// How far a bound may be above those of the single plants that were seen.
const EXCESS: f64 = 1.18;

#[allow(clippy::large_enum_variant, reason = "a constant cannot box it")]
pub enum Refusal {
    Unreadable(Text),
    /// The loop at the middle of this region fails.
    Fails(Failure, Region),
    /// This region was neither proved nor found to have a loop that fails.
    Undecided(Region),
}

pub struct Search<'a> {
    problem: &'a Problem,
    pub covers: [Cover; BOXES],
    pub len: usize,
    work: usize,
}

impl<'a> Search<'a> {
    /// A tunable gain that must be halved before a region is tried. Where `ki` or `kd` is zero the loop has other
    /// states, and the integral is off in proportion to `ki`.
    const fn too_wide(&self, region: &Region) -> Option<usize> {
        let (family, mut i) = (&self.problem.family, self.problem.family.uncertain);
        while i < family.len {
            let Interval { lo, hi } = region[i];
            match family.parameters[i] {
                Parameter::Tuned { term: 1, .. } if lo < hi && (lo * hi <= 0.0 || hi / lo > 4.0 || lo / hi > 4.0) => {
                    return Some(i);
                }
                Parameter::Tuned { term: 2, .. } if middle_integer(region[i]) == 0.0 && lo < hi => return Some(i),
                Parameter::Tuned { .. } | Parameter::Plant { .. } => i += 1,
            }
        }
        None
    }

    /// The one loop that stands for a region.
    pub const fn middle(problem: &Problem, region: &Region) -> Region {
        let (mut middle, mut i) = (*region, 0);
        while i < problem.family.len {
            middle[i] = Interval::point(if i < problem.family.uncertain {
                region[i].middle()
            } else {
                middle_integer(region[i])
            });
            i += 1;
        }
        middle
    }

    const fn bound(&mut self, region: Region) -> Result<Cover, Refusal> {
        if self.too_wide(&region).is_some() {
            return Ok(Cover::new(region));
        }
        let plant = match self.problem.family.plant(&region) {
            Ok(plant) => plant,
            Err(text) => return Err(Refusal::Unreadable(text)),
        };
        let (failure, middle) = match Cover::of(self.problem, region, &plant, &mut self.work) {
            Ok(cover) => return Ok(cover),
            Err(failure) => (failure, Self::middle(self.problem, &region)),
        };
        // The middle of each entry's interval need not be a plant of the set, so the set's own middle has the last word.
        let mut i = 0;
        while i < self.problem.family.uncertain {
            if region[i].lo < region[i].hi {
                return if let Err(refusal) = self.bound(middle) { Err(refusal) } else { Ok(Cover::new(region)) };
            }
            i += 1;
        }
        Err(Refusal::Fails(failure, middle))
    }

    /// How much a parameter's range adds to the bounds of a box, to first order.
    const fn influence(&self, cover: &Cover, parameter: usize) -> f64 {
        let (mut region, range) = (Self::middle(self.problem, &cover.region), cover.region[parameter]);
        region[parameter] = range;
        let (Ok(plant), true) = (self.problem.family.plant(&region), cover.linear[0].lo < cover.linear[0].hi) else {
            return (range.hi - range.lo) / range.magnitude();
        };
        let model = Model::new(self.problem, &region, &plant, &LINEAR);
        let (mut shares, mut sum) = (model.channels.shares(), 0.0);
        while let [share, rest @ ..] = shares {
            let weight = cover.weights[model.channels.all()[share.channel].source];
            (sum, shares) = (sum + share.factor * cover.linear[share.signal].magnitude() * weight, rest);
        }
        sum
    }

    /// The halves of a box. A range over several octaves is halved in its logarithm.
    const fn halves(&self, cover: &Cover) -> Option<[Region; 2]> {
        let (family, region) = (&self.problem.family, &cover.region);
        let (mut chosen, mut most, mut i) = (self.too_wide(region), -1.0, 0);
        while i < family.len && self.too_wide(region).is_none() {
            if region[i].hi - region[i].lo > 1e-9 * region[i].magnitude() {
                let influence = if family.len == 1 { 0.0 } else { self.influence(cover, i) };
                (chosen, most) = if influence > most { (Some(i), influence) } else { (chosen, most) };
            }
            i += 1;
        }
        let Some(i) = chosen else { return None };
        let (Interval { lo, hi }, mut halves) = (region[i], [*region; 2]);
        let at = if lo * hi > 0.0 && (hi / lo > 3.0 || lo / hi > 3.0) {
            root(lo * hi).copysign(lo)
        } else {
            region[i].middle()
        };
        (halves[0][i].hi, halves[1][i].lo) =
            match (i < family.uncertain, self.too_wide(region).is_some() && lo * hi <= 0.0) {
                (true, _) => (at, at),
                (false, true) if lo < 0.0 => (-1.0, 0.0),
                (false, true) => (0.0, 1.0),
                (false, false) => {
                    let first = middle_integer(Interval::point(at)).max(lo + 1.0).min(hi);
                    (first - 1.0, first)
                }
            };
        Some(halves)
    }

    /// Tries corners of a box that is not proved, for a loop that fails. One is where it touches the set's edges.
    const fn probe(&mut self, region: &Region, corners: usize) -> Result<(), Refusal> {
        let (family, mut corner) = (&self.problem.family, 0);
        while corner < corners && corner >> family.len == 0 {
            let (mut point, mut i) = ([Interval::ZERO; RANGES], 0);
            while i < family.len {
                let is_high = (region[i].hi == family.whole[i].hi || region[i].lo != family.whole[i].lo)
                    != (corner >> i & 1 == 1);
                (point[i], i) = (Interval::point(if is_high { region[i].hi } else { region[i].lo }), i + 1);
            }
            if let Err(refusal) = self.bound(point) {
                return Err(refusal);
            }
            corner += 1;
        }
        Ok(())
    }

    /// The box whose bounds are furthest above those of the single plants, and by what factor.
    const fn worst(&self) -> (usize, f64) {
        let (wiring, covers) = (&self.problem.wiring, self.covers.split_at(self.len).0);
        let (first, mut worst, mut signal) = (wiring.nodes + self.problem.family.states(), (0, 0.0), 0);
        while signal < first + wiring.p {
            let counts =
                signal >= first || (signal < wiring.nodes && !matches!(wiring.signals[signal].role, Role::State));
            let (mut seen, mut top, mut i) = (1e-100f64, (0, 0.0), 0);
            while counts && i < covers.len() {
                let (Some(middle), Some(whole)) = (&covers[i].middle, &covers[i].whole) else {
                    return (i, f64::INFINITY);
                };
                let size = whole[signal].magnitude();
                (seen, top, i) =
                    (seen.max(middle[signal].magnitude()), if size > top.1 { (i, size) } else { top }, i + 1);
            }
            (worst, signal) = (if top.1 / seen > worst.1 { (top.0, top.1 / seen) } else { worst }, signal + 1);
        }
        worst
    }

    const fn refine(&mut self) -> Result<(), Refusal> {
        let mut splits = 0;
        loop {
            let (at, excess) = self.worst();
            let (cover, is_proved) = (self.covers[at], self.covers[at].whole.is_some());
            let may_go_on = self.len < BOXES && self.work < if is_proved { TO_TIGHTEN } else { TO_PROVE };
            let halves = if excess > EXCESS && may_go_on { self.halves(&cover) } else { None };
            let corners = match halves {
                _ if is_proved => 0,
                Some(_) if self.too_wide(&cover.region).is_some() => 0,
                Some(_) => (splits % 4 == 1) as usize,
                None => 8,
            };
            if let Err(refusal) = self.probe(&cover.region, corners) {
                return Err(refusal);
            }
            let Some([first, second]) = halves else {
                return if is_proved { Ok(()) } else { Err(Refusal::Undecided(cover.region)) };
            };
            match (self.bound(first), self.bound(second)) {
                (Ok(first), Ok(second)) if !is_proved || (first.whole.is_some() && second.whole.is_some()) => {
                    (self.covers[at], self.covers[self.len]) = (first, second);
                    (self.len, splits) = (self.len + 1, splits + 1);
                }
                (Err(refusal), _) | (_, Err(refusal)) if !is_proved => return Err(refusal),
                // A half can fail where the whole did not, since the effort is limited.
                _ => return Ok(()),
            }
        }
    }

    /// Boxes that cover the set, and are all proved.
    pub const fn run(problem: &'a Problem) -> Result<Self, Refusal> {
        let mut search = Self { problem, covers: [Cover::new(problem.family.whole); BOXES], len: 1, work: 0 };
        search.covers[0] = match search.bound(problem.family.whole) {
            Ok(cover) => cover,
            Err(refusal) => return Err(refusal),
        };
        if let Err(refusal) = search.refine() { Err(refusal) } else { Ok(search) }
    }
}
