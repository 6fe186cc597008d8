//! The one-line test of a block, and its worst-case input.

use super::block::Block;
use super::closed::verify::Witness;
use super::custom;
use super::flow::gains::WORK;
use super::worst::{WorstCase, column};
use crate::blocks::design::custom::Custom;
use crate::blocks::driver::{Driver, Subject};
use crate::blocks::signal::Role;
use crate::exact::inputs::Random;
use crate::exact::report::{Failure, Report};
use crate::{BlockCertificate, Certificate};
use alloc::{string::String, vec, vec::Vec};

/// The worst cases of one verification may take this part of the products that its proof may.
const PLAYED: u64 = 80;

impl BlockCertificate {
    /// Proves the certificate again in exact arithmetic, and tests the shipped code against it.
    ///
    /// The second proof shares no code with the compiler's. It starts from the numbers as you wrote them and from the
    /// integers in the code. Then the code runs on its [worst case](Self::worst_case) and on random inputs. It must give
    /// the bits of its recurrence, and keep to its proved range and to its proved distance from the ideal block.
    ///
    /// If the second proof would take too long, the report says so and is not [complete](Report::is_complete).
    /// A `block!` is tested as its [`STEP`](Certificate::verify) is, and then run on its own state. The blocks of a loop
    /// run against a few plants of its set.
    ///
    /// ```
    /// use surefix::prelude::*;
    ///
    /// type Sample = Fix<Word<U1, U14>, range!(-1, 1)>;
    ///
    /// filter! {
    ///     struct Smooth(Sample) -> Fix<Word<U1, U14>> { b: [0.2, 0.4, 0.2], a: [1, -0.37, 0.2] }
    /// }
    ///
    /// let report = Smooth::PROOF.verify();
    /// assert!(report.is_complete());
    /// assert!(report.range().1 > 0.999 * Smooth::PROOF.range().1);
    /// ```
    ///
    /// # Panics
    /// With what does not hold, if the block fails.
    #[track_caller]
    pub fn verify(&self) -> Report {
        match self.test(None, 0, WORK) {
            Ok(report) => report,
            Err(failure) => panic!("{failure}"),
        }
    }

    /// [`verify`](Self::verify) with `samples` random steps, from a seed.
    ///
    /// # Panics
    /// If `samples` is zero.
    pub fn try_verify(&self, samples: u64, seed: u64) -> Result<Report, Failure> {
        assert!(samples > 0, "a verification needs at least one sample");
        self.test(Some(samples), seed, WORK)
    }

    /// The input that drives a [result](Self::result) to its highest and then to its lowest, in at most `samples` steps
    /// each. `None` for a `block!`, whose worst case is not known, and for a loop around a `#[prove]` function.
    ///
    /// For a stable filter or state space, each input jumps between its ends with the signs of the impulse response,
    /// backwards. No input takes the block further, but for its rounding. A block with a clamped state is driven toward
    /// its limits.
    ///
    /// In a loop, the plant's outputs are counted after the results. The references, noises and disturbances follow the
    /// signs of the linear loop. Of the middle of its ranges and up to 16 corners, the one that goes furthest is given.
    ///
    /// ```
    /// use surefix::prelude::*;
    ///
    /// type Sample = Fix<Word<U1, U6>, range!(-1, 1)>;
    ///
    /// filter! {
    ///     struct Edge(Sample) -> Sample { b: [0.5, -0.5] }
    /// }
    ///
    /// let worst = Edge::PROOF.worst_case(0, 100).unwrap();
    /// assert_eq!(worst.to_string(), "input,output\n-64,-32\n64,64\n64,0\n-64,-64");
    /// assert_eq!(worst.range(), Edge::PROOF.range());
    /// ```
    ///
    /// # Panics
    /// If there is no such result, if `samples` is zero, or if the block fails on
    /// that input as it would in [`verify`](Self::verify).
    #[track_caller]
    pub fn worst_case(&self, result: usize, samples: usize) -> Option<WorstCase> {
        assert!(
            result < self.result_count() + self.bounds.count(Role::PlantOutput),
            "the block has fewer results than this index"
        );
        assert!(samples > 0, "a worst case needs at least one sample");
        if let Some(witness) = self.of_loop() {
            return witness
                .worst_case(witness.targets()[result], samples)
                .unwrap_or_else(|failure| panic!("{failure}"));
        }
        let Subject::Designed(design, driver) = self.subject else { return None };
        let block = Block::new(design);
        let (inputs, mut trial) = (block.worst_case(result, samples), block.trial(driver, None));
        let first = block.signals().len() - self.result_count();
        let outputs = match inputs.iter().map(|inputs| Ok(trial.step(inputs)?.0.split_off(first))).collect() {
            Ok(outputs) => outputs,
            Err(why) => panic!("{}", self.failure(why, trial.steps, trial.played)),
        };
        let names = block.signals().iter().filter(|signal| signal.role != Role::State).map(column).collect();
        Some(WorstCase {
            names,
            conditions: vec![Vec::new(); inputs.len()],
            inputs,
            outputs,
            range: trial.seen[result].range,
        })
    }

    fn failure(&self, why: String, steps: usize, inputs: Vec<i128>) -> Failure {
        Failure::of_block(self.name(), why, steps, inputs)
    }

    fn of_loop(&self) -> Option<Witness> {
        Some(Witness::new(self.closed?, if let Subject::Loop(codes) = self.subject { codes } else { &[] }))
    }

    pub(crate) fn test(&self, samples: Option<u64>, seed: u64, work: u64) -> Result<Report, Failure> {
        match self.subject {
            Subject::Designed(design, driver) => self.test_block(&Block::new(design), driver, samples, seed, work),
            Subject::Custom(design, step) => self.test_custom(design, step, samples, seed),
            Subject::Loop(_) | Subject::Unknown => {
                self.of_loop().expect("a block has its design").test(samples, seed, work)
            }
        }
    }

    fn test_block(
        &self,
        block: &Block,
        driver: Option<Driver>,
        samples: Option<u64>,
        seed: u64,
        work: u64,
    ) -> Result<Report, Failure> {
        let verdict = block.check(work).map_err(|why| self.failure(why, 0, Vec::new()))?;
        let (mut trial, results) = (block.trial(driver, verdict.ideal.as_ref()), self.result_count());
        let cheap = (work / PLAYED) as usize / (block.cost() + 40);
        let mut worst = (0..results).flat_map(|result| block.worst_case(result, block.worth(cheap / results).max(4)));
        let outcome = worst.try_for_each(|inputs| trial.step(&inputs).map(drop)).and_then(|()| {
            block.play_random(&mut trial, samples.unwrap_or((cheap as u64 / 4).clamp(8, 500)), &mut Random(seed))
        });
        if let Err(why) = outcome {
            return Err(self.failure(why, trial.steps, trial.played));
        }
        Ok(Report::of_block(self.name(), verdict.is_confirmed.then_some(()).ok_or(work), trial.steps, trial.seen))
    }

    fn test_custom(
        &self,
        design: &Custom,
        step: &Certificate,
        samples: Option<u64>,
        seed: u64,
    ) -> Result<Report, Failure> {
        custom::check(design).map_err(|why| self.failure(why, 0, Vec::new()))?;
        let mut report = step.verifier().test(|steps| samples.unwrap_or(crate::exact::verifier::usual(steps)), seed)?;
        let (mut played, mut steps) = (Vec::new(), 0);
        custom::play(design, step, samples.unwrap_or(500), seed, &mut played, &mut steps)
            .map_err(|why| self.failure(why, steps, played))?;
        // The step's first results are the next state.
        report.results.drain(..report.results.len() - self.result_count());
        Ok(report)
    }
}
