//! The worst margins that a search of a set's middle and corners finds, in words.

use super::frequency::{Margin, Margins, margins};
use super::network::{Network, middle, period};
use crate::arith::interval::Interval;
use crate::arith::text::Text;
use crate::blocks::closed::family::Region;
use crate::blocks::closed::model::Problem;
use crate::blocks::closed::refusal::write_region;
use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::f64::consts::TAU;

/// Every corner is tried of a set with up to so many ranges.
const FEW: usize = 4;

/// A corner has a bit for each range that is at its high end. `None` is the middle.
type Corner = Option<u32>;

pub struct Search<'a> {
    problem: &'a Problem,
    /// The margins at each input of the plant.
    seen: BTreeMap<Corner, Vec<Margins>>,
}

/// A number with four significant figures.
pub fn figures(value: f64) -> String {
    let rounded: f64 = format!("{value:.3e}").parse().unwrap_or(value);
    if rounded == 0.0 || (1e-4..1e7).contains(&rounded.abs()) {
        format!("{}", rounded + 0.0)
    } else {
        format!("{rounded:e}")
    }
}

impl<'a> Search<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        Self { problem, seen: BTreeMap::new() }
    }

    fn point(&self, corner: Corner) -> Region {
        let (Some(bits), whole) = (corner, &self.problem.family.whole) else { return middle(self.problem) };
        core::array::from_fn(|i| Interval::point(if bits >> i & 1 == 1 { whole[i].hi } else { whole[i].lo }))
    }

    fn margin(&mut self, corner: Corner, input: usize, which: usize) -> Option<Margin> {
        let (problem, point) = (self.problem, self.point(corner));
        let of = |network: Network| (0..problem.wiring.m).map(|input| margins(&network, input)).collect();
        self.seen.entry(corner).or_insert_with(|| Network::at(problem, &point).map_or(Vec::new(), of)).get(input)?
            [which]
    }

    fn value(&mut self, corner: Corner, input: usize, which: usize) -> f64 {
        self.margin(corner, input, which).map_or(f64::INFINITY, |margin| margin.value)
    }

    /// Tries the middle, and each corner. Of many, it tries those on the way down from the two extreme ones.
    fn explore(&mut self, input: usize, which: usize) {
        let count = self.problem.family.len;
        self.value(None, input, which);
        if count <= FEW {
            return (0..1 << count).filter(|_| count > 0).for_each(|bits| _ = self.value(Some(bits), input, which));
        }
        for mut best in [0, (1 << count) - 1] {
            let (mut range, mut idle) = (0, 0);
            while idle < count {
                let other = best ^ 1 << range;
                let is_worse = self.value(Some(other), input, which) < self.value(Some(best), input, which);
                (best, idle, range) =
                    (if is_worse { other } else { best }, if is_worse { 1 } else { idle + 1 }, (range + 1) % count);
            }
        }
    }

    fn describe(&self, which: usize, Margin { value, frequency }: Margin, corner: Corner) -> String {
        let decibels = figures(20.0 * libm::log10(value));
        let margin = match which {
            0 => format!("upper gain margin {} ({decibels} dB)", figures(value)),
            1 => format!("lower gain margin {} (-{decibels} dB)", figures(1.0 / value)),
            _ => format!("phase margin {} degrees", figures(value)),
        };
        let frequency = match period(self.problem) {
            Some(period) => format!("{} rad/s", figures(frequency / period)),
            None => format!("{} cycles per sample", figures(frequency / TAU)),
        };
        let mut place = Text::new();
        if self.problem.family.len > 0 {
            write_region(place.str(", the worst found, with "), self.problem, &self.point(corner));
        }
        format!("{margin} at {frequency}{}", place.as_str())
    }

    /// A line for each margin, and the corners that are worst for some margin.
    pub fn report(&mut self) -> (Vec<String>, Vec<Region>) {
        let (inputs, mut lines, mut corners) = (self.problem.wiring.m, Vec::new(), Vec::new());
        let cases = || (0..inputs).flat_map(|input| (0..3).map(move |which| (input, which)));
        cases().for_each(|(input, which)| self.explore(input, which));
        for (input, which) in cases() {
            let found = self.seen.iter().filter_map(|(corner, all)| Some((all.get(input)?[which]?, *corner)));
            let line = match (found.min_by(|a, b| a.0.value.total_cmp(&b.0.value)), which) {
                (Some((margin, corner)), _) => {
                    corners.extend(corner.filter(|corner| !corners.contains(corner)));
                    self.describe(which, margin, corner)
                }
                (None, 0) => "no upper gain margin: no greater gain was found that is unstable".into(),
                (None, 1) => continue,
                (None, _) => "no phase margin: the loop's gain does not cross 1".into(),
            };
            lines.push(if inputs > 1 { format!("input {input}, with the other loops closed: {line}") } else { line });
        }
        (lines, corners.into_iter().map(|corner| self.point(Some(corner))).collect())
    }
}
