//! What the witness needs of each kind of block.

use super::claims::Checked;
use super::flow::graph::Rounded;
use super::limited::{check_pid, check_ramp, weight_and_gain};
use super::linear::Linear;
use super::machine::{LinearMachine, Machine, PidMachine, RampMachine};
use super::trial::{Ideal, Trial};
use super::{stable, worst};
use crate::arith::int_interval::IntInterval;
use crate::blocks::design::pid::design::PidDesign;
use crate::blocks::design::rate_limiter::RateLimiterDesign;
use crate::blocks::driver::{Design, Driver};
use crate::blocks::signal::{Role, Signal};
use crate::exact::inputs::{self, Random};
use crate::tree::node::Node;
use alloc::{boxed::Box, vec, vec::Vec};
use num_bigint::Sign;

pub enum Block {
    Linear(Linear),
    Pid(&'static PidDesign),
    Ramp(&'static RateLimiterDesign),
}

/// What became of a certificate that has not failed.
pub struct Verdict {
    pub is_confirmed: bool,
    /// Of a block that has an error bound.
    pub ideal: Option<Ideal>,
}

impl Block {
    pub fn new(design: Design) -> Self {
        match design {
            Design::Linear(design) => Self::Linear(Linear::new(design)),
            Design::Pid(design) => Self::Pid(design),
            Design::Ramp(design) => Self::Ramp(design),
        }
    }

    pub fn signals(&self) -> &'static [Signal] {
        match *self {
            Self::Linear(ref block) => block.signals,
            Self::Pid(design) => design.bounds.signals(),
            Self::Ramp(design) => design.bounds.signals(),
        }
    }

    /// The raw values of each input.
    pub fn inputs(&self) -> Vec<IntInterval> {
        self.signals().iter().filter(|signal| signal.role == Role::Input).map(|signal| signal.span).collect()
    }

    /// The type of a gain that can be tuned.
    pub fn tuned(&self, term: usize) -> Option<&'static Node> {
        if let Self::Pid(design) = self { design.gains.get(term)?.tuned } else { None }
    }

    /// Whether it is proved from its peak gains, and not by a clamp.
    fn is_stable(&self) -> bool {
        matches!(self, Self::Linear(block) if block.design.bounds().limit_cycle.is_finite())
    }

    /// Proves the certificate again.
    pub fn check(&self, work: u64) -> Checked<Verdict> {
        match self {
            Self::Pid(design) => check_pid(design)?,
            Self::Ramp(design) => check_ramp(design)?,
            Self::Linear(block) => {
                block.check_storage()?;
                let written = block.ideal();
                if let (true, Some(written)) = (self.is_stable(), &written) {
                    let bits = stable::check(block, written, work)?;
                    let limits = (block.first..block.signals.len()).map(|at| stable::ideal_limits(block, at)).collect();
                    let ideal = Ideal { graph: Rounded::new(written, 2 * bits.unwrap_or(256)), limits };
                    return Ok(Verdict { is_confirmed: bits.is_some(), ideal: Some(ideal) });
                }
                block.check_one_step()?;
                written.iter().try_for_each(|written| block.check_as_written(written))?;
            }
        }
        Ok(Verdict { is_confirmed: true, ideal: None })
    }

    pub fn trial<'a>(&'a self, driver: Option<Driver>, ideal: Option<&'a Ideal>) -> Trial<'a> {
        let machine: Box<dyn Machine> = match self {
            Self::Linear(block) => Box::new(LinearMachine::new(block)),
            Self::Pid(design) => Box::new(PidMachine::new(design)),
            Self::Ramp(design) => Box::new(RampMachine::new(design)),
        };
        Trial::new(self.signals(), machine, driver.map(|new| new()), ideal)
    }

    /// About how many products a step takes.
    pub fn cost(&self) -> usize {
        match self {
            Self::Linear(block) => block.shipped.branches.len() * block.design.iterations.max(1),
            Self::Pid(_) | Self::Ramp(_) => 3,
        }
    }

    /// How many steps a worst case of this block is worth, each way, where `cheap` would cost little.
    pub fn worth(&self, cheap: usize) -> usize {
        match self {
            Self::Linear(block) if self.is_stable() => cheap.max(block.design.taps[0]),
            Self::Linear(_) | Self::Pid(_) | Self::Ramp(_) => cheap.min(200),
        }
    }

    /// The inputs that drive a result to its highest and then to its lowest, in at most `most` steps each.
    pub fn worst_case(&self, result: usize, most: usize) -> Vec<Vec<i128>> {
        let spans = self.inputs();
        let signs = match self {
            Self::Linear(block) => {
                worst::signs(&block.shipped, block.first + result, &(0..block.inputs).collect::<Vec<_>>(), most)
            }
            Self::Pid(design) => {
                // The integral wins in the end; without one, the next term that there is.
                let gains = [1, 0, 2]
                    .map(|term| weight_and_gain(design, term).1.0.numer().sign() * sign(design.gains[term].first));
                let up = gains.into_iter().find(|sign| *sign != Sign::NoSign).unwrap_or(Sign::Plus);
                vec![[up, -up][..spans.len()].into(); most]
            }
            Self::Ramp(_) => vec![vec![Sign::Plus]; most],
        };
        worst::both_ways(&signs).map(|high| worst::ends(&spans, &high)).collect()
    }

    /// Plays edges and random inputs, some of them held for a while. It tunes the gains that it can, and starts the
    /// last quarter from `steady`.
    pub fn play_random(&self, trial: &mut Trial, samples: u64, random: &mut Random) -> Checked {
        let spans = self.inputs();
        let mut inputs = inputs::sample(&spans, 0, random);
        for index in 0..samples {
            if random.next() % 4 < [4, 1][index as usize / 64 % 2] {
                inputs = inputs::sample(&spans, random.next() % 12, random);
            }
            let term = random.next() as usize % 16;
            if let Some(node) = self.tuned(term) {
                trial.tune(term, inputs::sample(&[node.step.facts.span], random.next() % 6, random)[0]);
            }
            if index >= samples - samples / 4 && index % 32 == 0 && (self.is_stable() || matches!(self, Self::Ramp(_)))
            {
                trial.steady(&inputs);
            }
            trial.step(&inputs)?;
        }
        Ok(())
    }
}

fn sign(raw: i128) -> Sign {
    num_bigint::BigInt::from(raw).sign()
}
