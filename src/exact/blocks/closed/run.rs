//! Runs the shipped blocks against one plant of the set, and holds every signal to the loop's certificate.

use super::family::Region;
use super::network::Network;
use super::part::{CHANGE, Part, STATE};
use super::problem::{Link, Problem};
use crate::blocks::closed::control::Origin;
use crate::blocks::driver::Subject;
use crate::blocks::signal::{Role, Signal};
use crate::exact::blocks::claims::{Checked, name, proved, require};
use crate::exact::blocks::flow::ends::{Ends, real};
use crate::exact::blocks::flow::graph::{Rounded, Stepper};
use crate::exact::blocks::trial::Trial;
use crate::exact::fraction::Fraction;
use crate::proof::certificate::Subject as Step;
use alloc::{format, vec, vec::Vec};
use num_traits::ToPrimitive;

pub const BITS: u32 = 320;

/// One block, with the raw value that each of its signals had in the last step.
struct Runner<'a> {
    part: &'a Part,
    trial: Option<Trial<'a>>,
    raws: Vec<i128>,
}

impl<'a> Runner<'a> {
    fn new(part: &'a Part, tunings: &[Ends; 3]) -> Self {
        let driver = if let Subject::Designed(_, driver) = part.code { driver } else { None };
        let mut trial = part.block.as_ref().map(|block| block.trial(driver, None));
        for (term, raw) in tunings.iter().enumerate() {
            if let (Some(trial), true) =
                (&mut trial, part.block.as_ref().is_some_and(|block| block.tuned(term).is_some()))
            {
                trial.tune(term, raw.lo.floor(0).to_i128().expect("a gain has 64 bits"));
            }
        }
        Self { part, trial, raws: vec![0; part.signals.len()] }
    }

    /// A step of a `block!`. While it is short of its limits, it must be what the compiler read its body as.
    fn step_custom(&self, inputs: &[i128]) -> Checked<(Vec<i128>, bool)> {
        let (part, mut raws, mut limited) = (self.part, Vec::from(inputs), false);
        let Subject::Custom(_, crate::Certificate { __subject: Step::Terms(_, run) }) = part.code else {
            unreachable!("it has code")
        };
        run(&[&self.raws[part.inputs..part.first_output()], inputs].concat(), &mut |raw| raws.push(raw));
        require(raws.len() == part.signals.len(), || "a block's state is outside its type".into())?;
        for (at, signal) in part.signals.iter().enumerate().skip(part.inputs) {
            let value = real(raws[at], signal.p);
            let terms = part.graph.branches.iter().filter(|branch| branch.to == at).map(|branch| {
                &branch.gain
                    * &real(
                        (if branch.delay == 0 { &raws } else { &self.raws })[branch.from],
                        part.signals[branch.from].p,
                    )
            });
            let is_held = part.limits(at).iter().flatten().any(|limit| *limit == value);
            let sum = terms.fold(part.noises[at].clone(), |sum, term| &sum + &term);
            require(is_held || Ends::point(value).within(&sum), || {
                format!("{} is not the sum that was read from its body", name(signal))
            })?;
            limited |= is_held;
        }
        Ok((raws, limited))
    }

    /// Whether a limit acted.
    fn step(&mut self, inputs: &[i128]) -> Checked<bool> {
        let (mut raws, limited) = match &mut self.trial {
            Some(trial) => trial.step(inputs)?,
            None => self.step_custom(inputs)?,
        };
        if self.part.is_ramp() {
            raws.insert(CHANGE, raws[CHANGE] - self.raws[STATE]);
        }
        self.raws = raws;
        Ok(limited)
    }
}

pub struct Run<'a> {
    problem: &'a Problem,
    plant: &'a Network,
    stepper: Stepper<'a>,
    runners: Vec<Runner<'a>>,
    /// The value of each signal of the certificate, in the last step.
    pub values: Vec<f64>,
    /// For each step, the raw inputs of all the blocks, and their raw outputs.
    pub inputs: Vec<Vec<i128>>,
    pub outputs: Vec<Vec<i128>>,
}

impl<'a> Run<'a> {
    /// Whether each block has code, or a design, to be run from.
    pub fn is_possible(problem: &Problem) -> bool {
        problem.parts.iter().all(|part| part.block.is_some() || matches!(part.code, Subject::Custom(..)))
    }

    /// `plant` takes in its input at once, so each step gives it that of the step before.
    pub fn new(
        problem: &'a Problem,
        point: &Region,
        plant: &'a Network,
        rounded: &'a Rounded,
        start: &[Fraction],
    ) -> Self {
        let runners =
            problem.parts.iter().enumerate().map(|(i, part)| Runner::new(part, &problem.family.tunings(i, point)));
        let mut stepper = Stepper::new(rounded);
        plant.states.clone().zip(start).for_each(|(state, value)| stepper.add(state, value));
        Self {
            problem,
            plant,
            stepper,
            runners: runners.collect(),
            values: Vec::new(),
            inputs: Vec::new(),
            outputs: Vec::new(),
        }
    }

    fn sum(&self, links: &[Link], references: &[Fraction], noises: &[Fraction]) -> Fraction {
        let value = |Link { from, index, .. }: &Link| match *from {
            Origin::Reference => references[*index].clone(),
            Origin::Measurement => {
                &Fraction::dyadic(self.stepper.now[self.plant.outputs.start + index].clone(), BITS) + &noises[*index]
            }
            Origin::Constant => real(1, 0),
            Origin::Block(block) => {
                let Runner { part, raws, .. } = &self.runners[block];
                real(raws[part.first_output() + index], part.signals[part.first_output() + index].p)
            }
        };
        links.iter().fold(real(0, 0), |sum, link| &sum + &(&link.factor * &value(link)))
    }

    /// Takes a step, with the references, then the noises, and then the disturbances.
    pub fn step(&mut self, sources: &[Fraction]) -> Checked {
        let (problem, mut claims) = (self.problem, self.problem.design.bounds.signals().iter());
        let (references, rest) = sources.split_at(problem.references.len());
        let (noises, disturbances) = rest.split_at(problem.noises.len());
        let outside = |signal: &Signal, value: f64| format!("{} is {value}, outside its proved range", name(signal));
        self.stepper.step();
        self.values.clear();
        let (mut all_inputs, mut all_outputs) = (Vec::new(), Vec::new());
        for (block, part) in problem.parts.iter().enumerate() {
            let round = |(links, signal): (&Vec<Link>, &Signal)| {
                let value = self.sum(links, references, noises);
                let raw = value.scale(signal.p).round(0, crate::Rounding::Nearest).to_i128();
                raw.filter(|raw| (signal.span.lo..=signal.span.hi).contains(raw))
                    .ok_or_else(|| outside(signal, value.to_f64()))
            };
            let inputs = problem.feeds[block].iter().zip(&part.signals).map(round).collect::<Checked<Vec<_>>>()?;
            let limited = self.runners[block].step(&inputs)?;
            let is_early =
                part.is_ramp() || problem.design.recovery().is_none_or(|end| (self.inputs.len() as u64) < end);
            let may_act = problem.design.acting >> block & 1 == 1 && is_early;
            require(!limited || may_act, || "a block reaches a limit that it is proved not to".into())?;
            for (raw, signal) in self.runners[block].raws.iter().zip(&mut claims) {
                self.values.push(libm::scalbn(*raw as f64, -signal.p));
                require((signal.span.lo..=signal.span.hi).contains(raw), || {
                    outside(signal, self.values[self.values.len() - 1])
                })?;
            }
            all_inputs.extend(inputs);
            all_outputs.extend(&self.runners[block].raws[part.first_output()..]);
        }
        self.inputs.push(all_inputs);
        self.outputs.push(all_outputs);
        let states = self.plant.states.clone().filter(|_| problem.design.bounds.count(Role::PlantState) > 0);
        for (node, signal) in states.chain(self.plant.outputs.clone()).zip(claims) {
            // The plant is itself truncated, far below what is forgiven here.
            let (value, room) = (Fraction::dyadic(self.stepper.now[node].clone(), BITS), Ends::around(real(1, 160)));
            self.values.push(value.to_f64());
            require(Ends::point(value).within(&(&proved(signal) + &room)), || {
                outside(signal, self.values[self.values.len() - 1])
            })?;
        }
        for (i, links) in problem.feeds[problem.parts.len()].iter().enumerate() {
            self.stepper.add(self.plant.drives.start + i, &self.sum(links, references, noises));
            self.stepper.add(self.plant.disturbed.start + i, &disturbances[i]);
        }
        Ok(())
    }
}
