//! Runs an algorithm as a processor without checks would: a step that overflows wraps.

use super::algorithm::Algorithm;
use super::refusal::Refusal;
use crate::arith::decimal::Scaled;
use crate::arith::int_interval::IntInterval;
use crate::arith::layout::Rounding;
use crate::arith::text::Text;
use crate::graph::expression;
use crate::graph::step::enclose;
use crate::number::error::to_f64;
use crate::ops::convert::wrapped;
use crate::ops::fault::Fault;
use crate::ops::op::Op;
use alloc::{format, vec::Vec};
use core::fmt::Display;

/// What an [`Algorithm`] gave for one input.
///
/// ```
/// use surefix::{study::Algorithm, Layout};
///
/// let double = Algorithm::build("double", Layout::word(3, 4), |b| [b.constant(2) * b.any("x")])?;
/// let run = double.run(&[5.0])?;
/// assert_eq!(run.first_dirty(), Some(1));
/// assert_eq!(run.results(), [-6.0]); // 10, wrapped
/// # Ok::<(), surefix::study::Refusal>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Run {
    raw: Vec<i128>,
    results: Vec<f64>,
    steps: Vec<f64>,
    first_dirty: Option<usize>,
}

impl Run {
    /// The results, as the nearest `f64`s.
    pub fn results(&self) -> &[f64] {
        &self.results
    }

    /// The results' stored integers.
    pub fn raw_results(&self) -> &[i128] {
        &self.raw
    }

    /// The value of each step, from step 1 on.
    pub fn steps(&self) -> &[f64] {
        &self.steps
    }

    /// The number of the first step that overflowed, as in a compile error. `None` for a clean run.
    pub fn first_dirty(&self) -> Option<usize> {
        self.first_dirty
    }
}

impl Algorithm {
    fn outside(&self, slot: usize, value: impl Display) -> Refusal {
        let (step, mut name, mut range) = (&self.program().steps[slot], Text::new(), Text::new());
        expression::name(&mut name, &self.arguments(), slot);
        range.span(step.facts.span, step.facts.layout.p);
        Refusal::new(format!("{} = {value} is outside the range {}", name.as_str(), range.as_str()))
    }

    /// Runs it on inputs that are first rounded to the nearest values of their formats.
    ///
    /// A step that overflows is dirty, and wraps in two's complement. A division by zero and a
    /// function outside its domain are dirty too, and give zero; a table is flat beyond its ends.
    /// The run is refused if an input is outside its range, or a constant has no value.
    pub fn run(&self, inputs: &[f64]) -> Result<Run, Refusal> {
        self.expect_inputs(inputs.len())?;
        self.expect_runnable()?;
        let raw = |(slot, &value): (usize, &f64)| {
            let step = &self.program().steps[slot];
            let raw = Scaled::of_float(value, step.facts.layout.p).and_then(|scaled| scaled.round(Rounding::Nearest));
            raw.filter(|raw| step.facts.span.contains(*raw)).ok_or_else(|| self.outside(slot, value))
        };
        self.run_raw(&inputs.iter().enumerate().map(raw).collect::<Result<Vec<_>, _>>()?)
    }

    /// [`run`](Self::run) on the inputs' stored integers.
    pub fn run_raw(&self, inputs: &[i128]) -> Result<Run, Refusal> {
        self.expect_inputs(inputs.len())?;
        self.expect_runnable()?;
        let (mut steps, mut values, mut first_dirty) = (self.program().steps.clone(), Vec::new(), None);
        for (slot, &raw) in inputs.iter().enumerate() {
            if !steps[slot].facts.span.contains(raw) {
                return Err(self.outside(slot, to_f64(raw, steps[slot].facts.layout.p)));
            }
            steps[slot].facts.span = IntInterval::point(raw);
        }
        for at in inputs.len()..steps.len() {
            let step = &steps[at];
            if step.op.arity() == 0 {
                continue;
            }
            // On single values, the interval rules are exact.
            let facts = enclose(&steps, at);
            let undefined = facts.fault == Fault::Precondition && !matches!(step.op, Op::Lookup(_));
            let raw = if undefined { 0 } else { facts.span.lo };
            if !facts.fault.is_none() || !step.allowed().contains(raw) {
                first_dirty.get_or_insert(values.len() + 1);
            }
            let span = wrapped(IntInterval::point(raw), step.facts.layout);
            values.push(to_f64(span.lo, step.facts.layout.p));
            (steps[at].facts.span, steps[at].facts.zeros) = (span, 0);
        }
        let results = self.program().results.iter().map(|&at| &steps[at]);
        let (raw, results) =
            results.map(|step| (step.facts.span.lo, to_f64(step.facts.span.lo, step.facts.layout.p))).unzip();
        Ok(Run { raw, results, steps: values, first_dirty })
    }
}
