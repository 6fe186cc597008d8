//! Checks the range, the error and the limit cycle of a stable linear block, from exact peak gains.
//!
//! Each state is its exact sum plus some noise, so until a signal wraps the block is linear in its inputs and that noise.
//! If the gains keep every signal within its integers, then by induction none wraps.

use super::claims::{Checked, budget, declared, name, proved, require};
use super::flow::ends::{Ends, real};
use super::flow::gains::{Gains, Side, settle};
use super::flow::graph::Graph;
use super::linear::Linear;
use crate::blocks::design::linear::steady;
use crate::exact::fraction::Fraction;
use alloc::{format, vec, vec::Vec};

/// One graph has all the responses: common inputs, the shipped block, the ideal one, and the outputs' differences.
struct Stable<'a> {
    block: &'a Linear,
    /// The first signal of each of the last three parts.
    shipped: usize,
    ideal: usize,
    differences: usize,
    /// What is added to each input and each state of the shipped block.
    sources: Vec<Ends>,
    /// For each signal, what its coefficients' errors can add to it, if the two blocks have the same signals.
    misfits: Option<Vec<Fraction>>,
}

/// What is added to a state's sum: its rounding; or, before `steady` starts the block, what keeps that state at rest.
fn noise(block: &Linear, at: usize) -> Ends {
    // The state less the sum of its terms, as a multiple of each signal.
    let mut row = vec![Fraction::integer(0); block.first];
    row[at] = Fraction::integer(1);
    for branch in block.shipped.branches.iter().filter(|branch| branch.to == at) {
        row[branch.from] = &row[branch.from] - &branch.gain.lo;
    }
    // `steady` makes each state a sum of multiples of the inputs, and rounds that to nearest.
    let (mut most, states) =
        (Fraction::integer(0), || (block.inputs..block.first).filter(|&state| !row[state].is_zero()));
    for state in states() {
        most = &most + &row[state].abs().scale(-block.signals[state].p - 1);
    }
    for input in 0..block.inputs {
        let gain = |state: usize| {
            let p = steady::BITS as i32 + block.signals[state].p - block.signals[input].p;
            real(block.design.steady[(state - block.inputs) * block.inputs + input], p)
        };
        let imbalance = states().fold(row[input].clone(), |sum, state| &sum + &(&row[state] * &gain(state)));
        most = &most + &(&imbalance.abs() * &proved(&block.signals[input]).magnitude());
    }
    block.rounding_noise(at).hull(&Ends::around(most.reduced()))
}

impl<'a> Stable<'a> {
    fn new(block: &'a Linear, written: &Graph) -> (Self, Graph) {
        let (mut graph, outputs) = (Graph::new(block.inputs), block.signals.len() - block.first);
        let (shipped, ideal) = (graph.append(&block.shipped), graph.append(written));
        let differences = graph.append(&Graph::new(outputs));
        for input in 0..block.inputs {
            [shipped, ideal].into_iter().for_each(|part| graph.push(part + input, input, 0, Fraction::integer(1)));
        }
        for output in 0..outputs {
            graph.push(differences + output, ideal - outputs + output, 0, Fraction::integer(1));
            graph.push(differences + output, differences - outputs + output, 0, Fraction::integer(-1));
        }
        let source = |at| if at < block.inputs { proved(&block.signals[at]).with_zero() } else { noise(block, at) };
        let misfits = (written.nodes == block.shipped.nodes && block.first > block.inputs).then(|| {
            let mut sums = vec![Fraction::integer(0); written.nodes];
            for ([to, from, _], [shipped, written]) in block.pairs(written) {
                let part = &(&shipped - &written).abs() * &proved(&block.signals[from]).magnitude();
                sums[to] = (&sums[to] + &part).reduced();
            }
            sums
        });
        (Self { block, shipped, ideal, differences, sources: (0..block.first).map(source).collect(), misfits }, graph)
    }

    /// What the sources from `from` on can give a signal of the shipped block.
    fn sum(&self, gains: &Gains, side: Side, at: usize, from: usize) -> Ends {
        gains.total(side, self.shipped + at, (self.shipped..).zip(&self.sources).skip(from))
    }

    fn check_range(&self, gains: &Gains, side: Side, at: usize) -> Checked {
        let (block, sum) = (self.block, self.sum(gains, side, at, 0));
        if at >= block.first {
            return block.check_signal(at, &block.rounded(at, &sum));
        }
        // A state's own noise is among the sources. The argument needs it to be free of clamps.
        require(!block.signals[at].is_clamped(), || format!("{} is clamped", name(&block.signals[at])))?;
        block.check_signal(at, &sum.on_grid(block.signals[at].p))
    }

    /// Once the inputs stay zero, their part tends to zero. So in the end it cannot take a sum to the next point of its grid.
    fn check_limit_cycle(&self, gains: &Gains, side: Side, at: usize) -> Checked {
        let (block, claim) = (self.block, self.block.design.bounds().limit_cycle);
        let left = block.held(at, &block.rounded(at, &self.sum(gains, side, at, block.inputs))).magnitude();
        require(Fraction::float(claim).is_none_or(|claim| left <= claim), || {
            format!(
                "the limit cycle of {} is up to {}, but its certificate says {claim}",
                name(&block.signals[at]),
                left.to_f64()
            )
        })
    }

    /// The lesser of two bounds on the distance of an output's sum from the ideal output.
    fn distance(&self, gains: &Gains, side: Side, at: usize) -> Fraction {
        let (block, output, last) = (self.block, at - self.block.first, self.block.rounding_noise(at));
        let ideal = self.differences - (block.signals.len() - at);
        // The difference is the inputs through the difference of the responses, and the noise through the shipped block.
        let inputs = gains.total(side, self.differences + output, self.sources[..block.inputs].iter().enumerate());
        let mut most = (&(&inputs + &self.sum(gains, side, at, block.inputs)) + &last).magnitude();
        if let Some(misfits) = &self.misfits {
            // The shipped signals also obey the ideal equations, with each coefficient's error times its signal added.
            // That bound can be less by a hair, since it knows that the signals are integers.
            let added: Vec<Ends> =
                (block.inputs..block.first).map(|i| &self.sources[i] + &Ends::around(misfits[i].clone())).collect();
            let states = gains.total(side, ideal, (self.ideal + block.inputs..).zip(&added));
            most = most.min(&(&states + &last).magnitude() + &misfits[at]);
        }
        // The ideal block's inputs may differ from ours by their budgets.
        let budgets = block.design.input.iter().map(|node| budget(node).map_or(Ends::zero(), Ends::around));
        &most + &gains.total(side, ideal, (self.ideal..).zip(&budgets.collect::<Vec<_>>())).hi
    }

    fn check_error(&self, gains: &Gains, side: Side, at: usize) -> Checked {
        let (signal, node) = (&self.block.signals[at], &self.block.design.output[at - self.block.first]);
        let Some(claim) = Fraction::float(signal.error) else { return Ok(()) };
        // A clamp brings no two numbers further apart, but the ideal one is at the ends as written.
        let (ours, ideal) = (Ends::of(signal.allowed, signal.p), ideal_limits(self.block, at));
        let gap =
            ideal.map_or(Fraction::integer(0), |ends| (&ends.lo - &ours.lo).abs().max((&ends.hi - &ours.hi).abs()));
        let error = &self.distance(gains, side, at) + &gap;
        require(error <= claim, || {
            format!(
                "the error of {} is up to {}, but its certificate says {}",
                name(signal),
                error.to_f64(),
                signal.error
            )
        })?;
        require(budget(node).is_none_or(|budget| claim <= budget), || {
            format!("the error of {} is over its budget", name(signal))
        })
    }

    fn check(&self, gains: &Gains, side: Side) -> Checked {
        let block = self.block;
        // With no feedback, one step is exact, and knows that the newest input is not the zero that the others start as.
        if block.first > block.inputs {
            (block.inputs..block.signals.len()).try_for_each(|at| self.check_range(gains, side, at))?;
        }
        (block.first..block.signals.len()).try_for_each(|at| {
            self.check_limit_cycle(gains, side, at)?;
            self.check_error(gains, side, at)
        })
    }
}

/// Where the ideal block clamps an output, if it does.
pub fn ideal_limits(block: &Linear, at: usize) -> Option<Ends> {
    let node = &block.design.output[at - block.first];
    let written = node.step.op.limits().and_then(|limits| limits.declared.ends).map(|ends| ends.map(Fraction::decimal));
    block.signals[at].is_clamped().then(|| written.map_or_else(|| declared(node), |[lo, hi]| Ends { lo, hi }))
}

/// Gives the fraction bits that were enough to confirm the certificate, or `None` if it took more than `work`.
pub fn check(block: &Linear, ideal: &Graph, mut work: u64) -> Checked<Option<u32>> {
    if block.first == block.inputs {
        block.check_one_step()?;
    }
    let (stable, graph) = Stable::new(block, ideal);
    let verdict = settle(&graph, &[], &mut work, |gains| match stable.check(gains, Side::Outer) {
        Ok(()) => Some(Ok(gains.bits)),
        Err(_) => stable.check(gains, Side::Inner).err().map(Err),
    });
    verdict.transpose()
}
