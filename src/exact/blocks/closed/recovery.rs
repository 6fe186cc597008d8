//! Checks that a loop recovers: its limits act only in its first samples, and its signals keep to their bounds meanwhile.
//!
//! Each source is its middle, which is constant, and a rest. The rests and the sources with a rule are bounded for all time
//! by their peak gains. The middles, the start and the limits are [followed through time](super::transient).

use super::family::Region;
use super::join::Joined;
use super::network::Rule;
use super::plant::Plant;
use super::problem::Problem;
use super::transient::{Profile, Span, Taken, Transient, ends, span};
use crate::blocks::closed::control::ControllerDesign;
use crate::blocks::closed::model::{Mode, Modes};
use crate::exact::blocks::claims::Checked;
use crate::exact::blocks::flow::ends::{Ends, real};
use crate::exact::blocks::flow::gains::{Gains, Side, settle};
use crate::exact::blocks::flow::head::Head;
use crate::exact::blocks::limited::weight_and_gain;
use crate::exact::fraction::Fraction;
use alloc::{format, vec, vec::Vec};

/// Holds the bounds of the certificate's signals to what is needed of them.
pub type Judge<'a> = &'a dyn Fn(&[Ends]) -> Checked;

pub struct Recovery {
    joined: Joined,
    /// The source of all the middles, and that of each thing that a limit takes away.
    middles: usize,
    taken: Vec<(usize, Taken)>,
    /// The nodes of the certificate's signals, and then any other that is read.
    nodes: Vec<usize>,
    shown: usize,
}

impl Recovery {
    /// The blocks of `acting` that are linear in `modes` are followed. `None` for one whose limits have no rule here.
    pub fn new(problem: &Problem, plant: &Plant, region: &Region, modes: &Modes, acting: u8) -> Option<Self> {
        let mut joined = Joined::new(problem, plant, region, modes);
        let (mut nodes, mut taken) = (joined.shown(problem), Vec::new());
        let (network, shown, one) = (&mut joined.network, nodes.len(), real(1, 0));
        let middles = network.node();
        for source in 0..middles {
            let middle = network.ranges[source].middle();
            network.ranges[source] = &network.ranges[source] - &Ends::point(middle.clone());
            network.graph.push(source, middles, 0, middle);
        }
        let followed = |(block, _): &(usize, _)| acting >> block & 1 == 1 && modes[*block] == Mode::Linear;
        for (block, part) in problem.parts.iter().enumerate().filter(followed) {
            let first = joined.blocks[block].start;
            (!part.branches_off && !part.is_ramp() && problem.family.tunings(block, region).iter().all(Ends::is_point))
                .then_some(())?;
            for at in (part.inputs..part.signals.len()).filter(|at| part.signals[*at].is_clamped()) {
                // A limit must be exact.
                let exact = |limit: Fraction| span(&Ends::point(limit)).filter(|[lo, hi]| lo == hi).map(|[lo, _]| lo);
                let [low, high] = part.limits(at).map(|limit| limit.map_or(Some(None), |limit| exact(limit).map(Some)));
                let (source, signal) = (network.node(), nodes.iter().position(|node| *node == first + at)?);
                network.graph.push(first + at, source, 0, -&one);
                taken.push((source, Taken::Excess { signal, limits: [low?, high?] }));
            }
            if let ControllerDesign::Pid(design) = part.design {
                // The output is the limit either way, so what the integral is denied is given back to it.
                let (source, increment, (weight, gain)) = (network.node(), network.node(), weight_and_gain(design, 1));
                let gain = &gain * &problem.family.tunings(block, region)[1].lo;
                (first..first + part.inputs)
                    .zip([&weight * &gain, -&gain])
                    .for_each(|(from, gain)| network.graph.push(increment, from, 0, gain));
                if !gain.is_zero() {
                    network.graph.push(first + part.inputs, source, 0, -&one);
                    network.graph.push(first + 2 * part.inputs, source, 0, one.clone());
                    taken.push((source, Taken::Denied { increment: nodes.len() }));
                    nodes.push(increment);
                }
            }
        }
        for (node, _) in
            network.rules.iter().flat_map(|(_, rule)| if let Rule::Slack(terms) = rule { &terms[..] } else { &[] })
        {
            nodes.extend((!nodes.contains(node)).then_some(*node));
        }
        Some(Self { joined, middles, taken, nodes, shown })
    }

    fn transient(&mut self, gains: &Gains, work: &mut u64) -> Option<Transient> {
        let mut profile = |source| Profile::of(&Head::of(gains, source, work)?, &self.nodes, gains.bits);
        let starts = self.joined.starts.iter().map(|(source, _)| profile(*source)).collect::<Option<_>>()?;
        let (middles, mut taken) = (profile(self.middles)?, Vec::new());
        for (source, what) in self.taken.drain(..) {
            let own = profile(source)?;
            let own = if let Taken::Excess { signal, .. } = what { own.before(signal) } else { own };
            taken.push((what, own));
        }
        Some(Transient { middles, starts, taken })
    }

    /// The ranges that the rules give for these bounds on the signals. No rule reads a clamped signal.
    fn back(&self, values: &[Span]) -> Option<Vec<Ends>> {
        let value = |node: usize| Some(ends(values[self.nodes.iter().position(|own| *own == node)?]));
        let range = |(_, rule): &(usize, Rule)| match rule {
            Rule::Slack(terms) => {
                terms.iter().try_fold(Ends::zero(), |sum, (node, off)| Some(&sum + &(off * &value(*node)?.magnitude())))
            }
            Rule::Hull(node) => Some(value(*node)?.with_zero()),
            Rule::Lag { .. } | Rule::Clamp { .. } | Rule::Integral { .. } => None,
        };
        self.joined.network.rules.iter().map(range).collect()
    }

    /// The bounds from a box of starts, once ranges for the sources with a rule put those sources back inside them.
    fn close(
        &self,
        gains: &Gains,
        transient: &Transient,
        starts: &[Span],
        end: usize,
        work: &mut u64,
    ) -> Option<Vec<Ends>> {
        let network = &self.joined.network;
        let mut ranges = vec![Ends::zero(); network.rules.len()];
        for _ in 0..16 {
            let sources = || {
                network.ranges.iter().enumerate().chain(network.rules.iter().map(|(source, _)| *source).zip(&ranges))
            };
            let others = self
                .nodes
                .iter()
                .map(|node| span(&gains.total(Side::Outer, *node, sources())))
                .collect::<Option<Vec<_>>>()?;
            let values = transient.follow(starts, &others, end, work)?;
            let back = self.back(&values)?;
            if back.iter().zip(&ranges).all(|(back, range)| back.within(range)) {
                return Some(values[..self.shown].iter().copied().map(ends).collect());
            }
            ranges = back.iter().map(|back| (back * &real(17, 4)).outward(64)).collect();
        }
        None
    }

    /// Halves a box of starts that fails, and tries its outermost corner first. Only a single start fails.
    fn search(
        &self,
        gains: &Gains,
        transient: &Transient,
        end: usize,
        judge: Judge,
        work: &mut u64,
    ) -> Option<Checked> {
        let mut left = vec![self.joined.starts.iter().map(|(_, range)| span(range)).collect::<Option<Vec<_>>>()?];
        let Some((Taken::Excess { signal, .. }, _)) = transient.taken.first() else { return None };
        while let Some(starts) = left.pop() {
            let outcome = self.close(gains, transient, &starts, end, work).map(|values| judge(&values));
            (*work > 0).then_some(())?;
            let Err(why) = outcome.unwrap_or_else(|| Err(format!("it is not shown to recover in {end} samples")))
            else {
                continue;
            };
            let effect = |k: &usize| (starts[*k][1] - starts[*k][0]) * (transient.starts[*k].peak(*signal) + 1);
            let Some(k) = (0..starts.len()).filter(|k| starts[*k][1] - starts[*k][0] > 1).max_by_key(effect) else {
                return Some(Err(why));
            };
            let corner = starts.iter().map(|[lo, hi]| [if lo + hi < 0 { *lo } else { *hi }; 2]).collect();
            let (middle, mut halves) = ((starts[k][0] + starts[k][1]) / 2, [starts.clone(), starts]);
            (halves[0][k][1], halves[1][k][0]) = (middle, middle);
            left.extend(halves.into_iter().chain([corner]));
        }
        Some(Ok(()))
    }

    /// Whether no limit that is followed acts from sample `end` on, and the bounds pass the judge. `None` if that is not
    /// known when the work runs out, or if the numbers are too large or too fine to be followed.
    pub fn check(mut self, end: usize, judge: Judge, work: &mut u64) -> Option<Checked> {
        let (graph, mut rest) = (self.joined.network.graph.clone(), *work);
        let start = *work;
        let outcome = settle(&graph, &[], work, |gains| {
            gains.is_sharp().then(|| {
                let transient = self.transient(gains, &mut rest)?;
                self.search(gains, &transient, end, judge, &mut rest)
            })
        });
        *work = work.saturating_sub(start - rest);
        outcome?
    }
}
