//! Covers a set of plants and tunings with boxes, by branch and bound.
//!
//! A box that is not proved is halved, and so is one whose bounds are well above those of any single plant. The
//! middle of each box is a plant of the set, so if that one fails, the loop is refused with it.

use super::family::{Parameter, RANGES, Region};
use super::limits::{Cover, Failure, LINEAR};
use super::model::{Model, Problem, middle_integer};
use crate::analysis::linear::basis::Unstable;
use crate::analysis::linear::meter::dense_work;
use crate::arith::interval::{Interval, root};
use crate::arith::literal::ok;
use crate::arith::text::Text;
use crate::blocks::signal::Role;

/// The most boxes.
pub const BOXES: usize = 96;
/// The part of the limit of work after which the bounds stay as they are.
const TO_TIGHTEN: f64 = 0.3;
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

    /// A parameter that had to be halved where `ki` is a little lower. There are many such slices, and all are much alike.
    const fn halved_before(&self, region: &Region) -> Option<usize> {
        let (family, mut k) = (&self.problem.family, self.problem.family.uncertain);
        while k < family.len {
            let mut covers = if let Parameter::Tuned { term: 1, .. } = family.parameters[k] {
                self.covers.split_at(self.len).0
            } else {
                &[]
            };
            while let [cover, rest @ ..] = covers {
                let (own, mut i) = (&cover.region, 0);
                while i < family.len
                    && own[k].hi + 1.0 == region[k].lo
                    && region[k].hi < 0.2 * family.whole[k].hi
                    && cover.whole.is_some()
                {
                    let is_inside = region[i].lo <= own[i].lo && own[i].hi <= region[i].hi;
                    if i != k && is_inside && own[i].hi - own[i].lo < region[i].hi - region[i].lo {
                        return Some(i);
                    }
                    i += 1;
                }
                covers = rest;
            }
            k += 1;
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

    /// No parameter of the region may be too wide.
    const fn bound(&self, region: Region) -> Result<Cover, Refusal> {
        let plant = match self.problem.family.plant(&region) {
            Ok(plant) => plant,
            Err(text) => return Err(Refusal::Unreadable(text)),
        };
        let (failure, middle) = match Cover::of(self.problem, region, &plant, self.covers.split_at(self.len).0.last()) {
            Ok(cover) => return Ok(cover),
            Err(failure) => (failure, Self::middle(self.problem, &region)),
        };
        if self.problem.meter.is_spent()
            && self.problem.family.len > 0
            && !matches!(failure, Failure::Unstable(Unstable { radius: 1.000_000_001.. }))
        {
            return Err(Refusal::Undecided(region));
        }
        // The middle of each entry's interval need not be a plant of the set, so the set's own middle has the last word.
        let mut i = 0;
        while i < self.problem.family.len {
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
        self.problem.meter.add(dense_work(self.problem.family.states()) / 2);
        let (mut shares, mut sum) = (model.channels.shares(), 0.0);
        while let [share, rest @ ..] = shares {
            let weight = cover.weights[model.channels.all()[share.channel].source];
            (sum, shares) = (sum + share.factor * cover.linear[share.signal].magnitude() * weight, rest);
        }
        sum
    }

    /// The parameter whose range adds most to a box's bounds.
    const fn widest(&self, cover: &Cover) -> Option<usize> {
        let (family, region, mut chosen, mut most, mut i) = (&self.problem.family, &cover.region, None, -1.0, 0);
        while i < family.len {
            if region[i].hi - region[i].lo > 1e-9 * region[i].magnitude() {
                let influence = if family.len == 1 { 0.0 } else { self.influence(cover, i) };
                (chosen, most) = if influence > most { (Some(i), influence) } else { (chosen, most) };
            }
            i += 1;
        }
        chosen
    }

    /// The halves of a box. A range over several octaves is halved in its logarithm.
    const fn halves(&self, region: &Region, i: usize) -> [Region; 2] {
        let family = &self.problem.family;
        let (Interval { lo, hi }, mut halves) = (region[i], [*region; 2]);
        let at = if lo * hi > 0.0 && (hi / lo > 3.0 || lo / hi > 3.0) {
            root(lo * hi).copysign(lo)
        } else {
            region[i].middle()
        };
        (halves[0][i].hi, halves[1][i].lo) =
            match (i < family.uncertain, matches!(self.too_wide(region), Some(own) if own == i) && lo * hi <= 0.0) {
                (true, _) => (at, at),
                (false, true) if lo < 0.0 => (-1.0, 0.0),
                (false, true) => (0.0, 1.0),
                (false, false) => {
                    let first = middle_integer(Interval::point(at)).max(lo + 1.0).min(hi);
                    (first - 1.0, first)
                }
            };
        halves
    }

    /// Tries corners of a box that is not proved, for a loop that fails. One is where it touches the set's edges.
    const fn probe(&self, region: &Region, corners: usize) -> Result<(), Refusal> {
        let (family, mut corner) = (&self.problem.family, 0);
        while corner < corners && corner >> family.len == 0 && self.problem.meter.used() < 1.3 {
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
                let (Some(middle), Some(whole)) = (&covers[i].middle, &covers[i].whole) else { return (i, 1.0) };
                let size = whole[signal].magnitude();
                (seen, top, i) =
                    (seen.max(middle[signal].magnitude()), if size > top.1 { (i, size) } else { top }, i + 1);
            }
            (worst, signal) = (if top.1 / seen > worst.1 { (top.0, top.1 / seen) } else { worst }, signal + 1);
        }
        worst
    }

    /// Halves boxes until each is proved. Those that are not yet tried wait on a stack.
    const fn prove(&mut self) -> Result<(), Refusal> {
        let (mut stack, mut waiting, mut failures) = ([self.problem.family.whole; BOXES], 1, 0);
        while waiting > 0 {
            let region = stack[waiting - 1];
            let mut parameter =
                if let Some(i) = self.too_wide(&region) { Some(i) } else { self.halved_before(&region) };
            let is_spent = self.len + waiting == BOXES || self.problem.meter.is_spent();
            if parameter.is_none() {
                let cover = ok!(self.bound(region));
                if cover.whole.is_some() {
                    (self.covers[self.len], waiting) = (cover, waiting - 1);
                    self.len += 1;
                    continue;
                }
                (parameter, failures) = (self.widest(&cover), failures + 1);
                ok!(self.probe(&region, if is_spent || parameter.is_none() { 8 } else { (failures % 4 == 2) as usize }));
            }
            let (Some(i), false) = (parameter, is_spent) else { return Err(Refusal::Undecided(region)) };
            [stack[waiting], stack[waiting - 1]] = self.halves(&region, i);
            waiting += 1;
        }
        Ok(())
    }

    /// Halves the boxes whose bounds are loose.
    const fn tighten(&mut self) {
        while self.len < BOXES && self.problem.meter.used() < TO_TIGHTEN {
            let (at, excess) = self.worst();
            let cover = self.covers[at];
            let Some(i) = (if excess > EXCESS { self.widest(&cover) } else { None }) else { return };
            let [first, second] = self.halves(&cover.region, i);
            if self.too_wide(&first).is_some() || self.too_wide(&second).is_some() {
                return;
            }
            // A half can fail where the whole did not, since the effort is limited.
            let (Ok(first @ Cover { whole: Some(_), .. }), Ok(second @ Cover { whole: Some(_), .. })) =
                (self.bound(first), self.bound(second))
            else {
                return;
            };
            (self.covers[at], self.covers[self.len]) = (first, second);
            self.len += 1;
        }
    }

    /// Boxes that cover the set, and are all proved.
    pub const fn run(problem: &'a Problem) -> Result<Self, Refusal> {
        let mut search = Self { problem, covers: [Cover::new(problem.family.whole); BOXES], len: 0 };
        ok!(search.prove());
        search.tighten();
        Ok(search)
    }
}
