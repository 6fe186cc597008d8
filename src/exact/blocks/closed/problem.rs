//! All that a loop's keys say: its blocks, the sums between them, its plants, and what drives it.

use super::family::Family;
use super::part::Part;
use super::plant::Plant;
use crate::blocks::closed::control::{Control, Origin, Sums, Wire};
use crate::blocks::closed::design::LoopDesign;
use crate::blocks::driver::Subject;
use crate::exact::blocks::flow::ends::{Ends, real};
use crate::exact::blocks::written::numbers;
use crate::exact::fraction::Fraction;
use alloc::{vec, vec::Vec};

/// A term of a block's input or of the plant's: a factor times one element of a signal.
pub struct Link {
    pub from: Origin,
    pub index: usize,
    pub factor: Fraction,
}

pub struct Problem {
    pub design: &'static LoopDesign,
    pub parts: Vec<Part>,
    /// For each block and then for the plant, the terms of each input.
    pub feeds: Vec<Vec<Vec<Link>>>,
    pub family: Family,
    pub references: Vec<Ends>,
    pub noises: Vec<Ends>,
    pub disturbances: Vec<Ends>,
    pub initial: Vec<Ends>,
}

impl Problem {
    /// The terms of each element of these sums. If there should be `wanted`, a bare `reference` has those that are left.
    fn join(&self, sums: Sums, wanted: usize) -> Vec<Vec<Link>> {
        let own = |wire: &Wire| match (wire.index, wire.from) {
            (Some(_), _) => Some(1),
            (None, Origin::Reference | Origin::Constant) => None,
            (None, Origin::Measurement) => Some(self.noises.len()),
            (None, Origin::Block(block)) => Some(self.parts[block].outputs),
        };
        let widths: Vec<Option<usize>> = sums.iter().map(|sum| sum.iter().find_map(own)).collect();
        let (known, open) =
            (widths.iter().flatten().sum::<usize>(), widths.iter().filter(|width| width.is_none()).count());
        let spare = if open == 1 && wanted > known { wanted - known } else { 1 };
        let link = |wire: &Wire, element| Link {
            from: wire.from,
            index: wire.index.unwrap_or(element),
            factor: Fraction::decimal(wire.factor),
        };
        let elements =
            sums.iter().zip(widths).flat_map(|(sum, width)| (0..width.unwrap_or(spare)).map(move |i| (sum, i)));
        elements.map(|(sum, element)| sum.iter().map(|wire| link(wire, element)).collect()).collect()
    }

    /// What a lone controller is given, and what it gives.
    fn single(&self) -> Vec<Vec<Vec<Link>>> {
        let (part, p) = (&self.parts[0], self.noises.len());
        let link = |from, index, factor| Link { from, index, factor: real(factor, 0) };
        let given = |i: usize| match self.design.bounds.keys.word("input", &["error", "measurement", "both"]) {
            Ok(Some(0)) => vec![link(Origin::Reference, i, 1), link(Origin::Measurement, i, -1)],
            Ok(Some(1)) => vec![link(Origin::Measurement, i, 1)],
            _ => vec![link(if i < p { Origin::Reference } else { Origin::Measurement }, i % p, 1)],
        };
        vec![
            (0..part.inputs).map(given).collect(),
            (0..part.outputs).map(|i| vec![link(Origin::Block(0), i, 1)]).collect(),
        ]
    }

    /// `count` ranges, from one for all or a row for each. They are zero if the key is left out.
    fn ranges(&self, key: &str, count: usize) -> Vec<Ends> {
        let ends = numbers(&self.design.bounds.keys, key);
        let ranges = ends.chunks(2).map(|ends| Ends { lo: ends[0].clone(), hi: ends[1].clone() });
        ranges.cycle().chain(core::iter::repeat_with(Ends::zero)).take(count).collect()
    }

    pub fn read(design: &'static LoopDesign, codes: &[Subject]) -> Self {
        let (keys, code) = (&design.bounds.keys, |i: usize| codes.get(i).copied().unwrap_or(Subject::Unknown));
        let parts: Vec<Part> = (0..design.control.len()).map(|i| Part::read(design, i, code(i))).collect();
        let family = Family::read(keys.group("plant").expect("a loop has a plant"), &parts);
        let plant = Plant::of(&family, &family.middle(&family.whole));
        let [references, noises, disturbances, initial] = Default::default();
        let mut problem = Self { design, parts, feeds: Vec::new(), family, references, noises, disturbances, initial };
        problem.noises = problem.ranges("noise", plant.c.len());
        problem.disturbances = problem.ranges("disturbance", plant.b[0].len());
        problem.initial = match keys.list("initial") {
            // A row of two is a range.
            Ok(list) if list.columns != 2 && list.values.len() == plant.a.len() => {
                numbers(keys, "initial").into_iter().map(Ends::point).collect()
            }
            _ => problem.ranges("initial", plant.a.len()),
        };
        problem.feeds = match design.control {
            Control::Wired { calls, drive } => {
                let blocks =
                    calls.iter().zip(&problem.parts).map(|(call, part)| problem.join(call.arguments, part.inputs));
                blocks.chain([problem.join(drive, 0)]).collect()
            }
            Control::Single(_) | Control::Missing => problem.single(),
        };
        let used = problem.feeds.iter().flatten().flatten().filter(|link| matches!(link.from, Origin::Reference));
        problem.references = problem.ranges("reference", used.map(|link| link.index + 1).max().unwrap_or(0));
        problem
    }

    /// What rounding can add to an input of a block: a step, unless it is another block's output as it stands.
    pub fn input_noise(&self, block: usize, input: usize) -> Ends {
        let p = self.parts[block].signals[input].p;
        match &self.feeds[block][input][..] {
            [Link { from: Origin::Block(other), index, factor }]
                if *factor == real(1, 0)
                    && self.parts[*other].signals[self.parts[*other].first_output() + index].p <= p =>
            {
                Ends::zero()
            }
            _ => Ends::around(real(1, p)),
        }
    }
}
