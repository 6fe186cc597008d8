//! An algorithm in exact rationals and on bit streams.

use super::elementary::Series;
use super::enclosure::Enclosure::{self, Point};
use super::fraction::Fraction;
use super::report::{Failure, Report};
use super::semantics::Meaning;
use super::sfp::Sfp;
use super::stream::Fp;
use super::verify::Claim;
use crate::Rounding;
use crate::graph::step::Step;
use crate::ops::op::Op;
use crate::study::{Algorithm, Refusal};
use alloc::vec::Vec;
use core::ops::RangeInclusive;
use num_rational::BigRational;

/// An operation that the paper does not define: convert to rationals, compute, and convert back.
fn through_rationals(step: &Step, functions: &Series, operands: &[&Sfp]) -> Option<Sfp> {
    let (meaning, p) = (Meaning::new(step), step.facts.layout.p);
    let operands: Vec<_> = operands.iter().map(|x| Some(Point(Fraction(x.to_rational()?)))).collect::<Option<_>>()?;
    let unrounded = meaning.unrounded(functions, &operands.iter().collect::<Vec<_>>())?;
    let raw = meaning.rounded(&unrounded).unwrap_or_else(|| unrounded.lo().round(p, Rounding::Nearest));
    let raw = if let Op::Wrap = step.op { meaning.wrapped(&raw) } else { raw };
    let raw =
        if matches!(step.op, Op::Elementary(f) if f.is_wave()) { raw.min(meaning.allowed[1].clone()) } else { raw };
    let fits = meaning.allowed[0] <= raw && raw <= meaning.allowed[1];
    Some(Sfp::from_rational(&Fraction::dyadic(raw, p).0, step.facts.layout).clean_if(fits))
}

/// The paper's operations, which are a closed list. Any other has its exact meaning.
fn on_bits(step: &Step, functions: &Series, operands: &[&Sfp]) -> Sfp {
    let (layout, below) = (step.facts.layout, |a: &Sfp, b: &Sfp| a.sum(&b.negated()).is_below_zero());
    let (widths, truth) =
        ((layout.p as usize, layout.q as usize), |holds| Sfp::new(false, Fp::new([]), Fp::new([holds])));
    let product = |a: &Sfp, b: &Sfp| {
        if a.widths() == widths && b.widths() == widths { a.times(b, layout.rounding) } else { a.product(b) }
    };
    let unlimited = match (&step.op, operands) {
        (Op::Add, [a, b]) => a.sum(b),
        (Op::Sub, [a, b]) => a.sum(&b.negated()),
        (Op::Mul, [a, b]) => product(a, b),
        (Op::Square, [a]) => product(a, a),
        (Op::Neg, [a]) => a.negated(),
        (Op::Abs, [a]) => Sfp::new(false, a.fraction().clone(), a.integer().clone()),
        (Op::Min, [a, b]) => Sfp::clone(if below(a, b) { a } else { b }),
        (Op::Max, [a, b]) => Sfp::clone(if below(a, b) { b } else { a }),
        (Op::Compare(comparison), [a, b]) => truth(if comparison.tie { !below(b, a) } else { below(a, b) }),
        (Op::Select, [test, yes, no]) => Sfp::clone(if test.is_zero() { no } else { yes }),
        (Op::Scale(by), [a]) => a.scaled(*by),
        (Op::Narrow(limits), [a]) if limits.declared.ends.is_none() => Sfp::clone(a),
        _ => through_rationals(step, functions, operands).unwrap_or_else(|| truth(false).clean_if(false)),
    };
    unlimited.limit(layout).clean_if(operands.iter().all(|operand| operand.is_clean()))
}

/// With the feature `exact`.
impl Algorithm {
    /// Each result in real arithmetic, with the constants as written and no format.
    ///
    /// The two ends are equal unless the value is irrational or very long. A result is `None`
    /// after a division by zero, or an exponent above 128. An angle is not reduced to one turn.
    ///
    /// ```
    /// use surefix::{exact::BigRational, study::Algorithm, Layout};
    ///
    /// let tenth = Algorithm::build("tenth", Layout::word(3, 4), |b| [b.constant(0.1) * b.input("x", -2, 2)])?;
    /// let ratio = |n: i32, d: i32| BigRational::new(n.into(), d.into());
    /// assert_eq!(tenth.run_exact(&[ratio(1, 3)])?, [Some(ratio(1, 30)..=ratio(1, 30))]);
    /// # Ok::<(), surefix::study::Refusal>(())
    /// ```
    pub fn run_exact(&self, inputs: &[BigRational]) -> Result<Vec<Option<RangeInclusive<BigRational>>>, Refusal> {
        self.expect_inputs(inputs.len())?;
        let functions = Series::default();
        let mut values: Vec<_> = inputs.iter().map(|x| Some(Point(Fraction(x.reduced())))).collect();
        for step in &self.program().steps[inputs.len()..] {
            let operands: Option<Vec<&Enclosure>> =
                step.args[..step.op.arity()].iter().map(|&i| values[i].as_ref()).collect();
            values.push(operands.and_then(|operands| Meaning::new(step).exact(&functions, &operands)));
        }
        let ends = |value: &Enclosure| value.lo().0.reduced()..=value.hi().0.reduced();
        Ok(self.program().results.iter().map(|&at| values[at].as_ref().map(ends)).collect())
    }

    /// Each result on the paper's bit streams. The inputs are rounded to their formats first.
    ///
    /// A result is dirty if a step before it overflows, or is -2^q, which an [`Sfp`] lacks. The
    /// paper defines no division, table or function: those go through rationals, and sin, cos, exp
    /// and atan2 are rounded to nearest, which can be one step from the fast path.
    ///
    /// ```
    /// use surefix::{exact::BigRational, study::Algorithm, Layout};
    ///
    /// let square = Algorithm::build("square", Layout::word(2, 2), |b| {
    ///     let x = b.input("x", -3, 3);
    ///     [x * x]
    /// })?;
    /// let bits = |x: i32| square.run_bits(&[BigRational::from_integer(x.into())]);
    /// assert_eq!(bits(-1)?[0].to_string(), "+(00∘, 10∘)");
    /// assert!(!bits(2)?[0].is_clean());
    /// # Ok::<(), surefix::study::Refusal>(())
    /// ```
    pub fn run_bits(&self, inputs: &[BigRational]) -> Result<Vec<Sfp>, Refusal> {
        self.expect_inputs(inputs.len())?;
        self.expect_runnable()?;
        let (program, functions) = (self.program(), Series::default());
        let mut values: Vec<Sfp> =
            inputs.iter().zip(&program.steps).map(|(x, step)| Sfp::from_rational(x, step.facts.layout)).collect();
        for step in &program.steps[inputs.len()..] {
            let operands: Vec<&Sfp> = step.args[..step.op.arity()].iter().map(|&i| &values[i]).collect();
            values.push(on_bits(step, &functions, &operands));
        }
        Ok(program.results.iter().map(|&at| values[at].clone()).collect())
    }

    /// Tests the analysis and the fast path against exact rationals, as
    /// [`Certificate::try_verify`](crate::Certificate::try_verify) does.
    ///
    /// If the algorithm can overflow, its [`domain`](Self::domain) is tested too: an input inside
    /// must be clean, and an input outside an exact domain must be dirty. The outer error is for an
    /// algorithm that cannot run in this format at all.
    ///
    /// ```
    /// use surefix::{study::Algorithm, Layout};
    ///
    /// let inverse = Algorithm::build("inverse", Layout::word(3, 4), |b| [b.constant(1) / b.input("x", -2, 2)])?;
    /// assert!(inverse.try_verify(1000, 0)??.is_exhaustive());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Panics
    /// If `samples` is zero.
    pub fn try_verify(&self, samples: u64, seed: u64) -> Result<Result<Report, Failure>, Refusal> {
        self.expect_runnable()?;
        let domain = if self.is_safe() { None } else { Some(self.domain()?) };
        let clean = |inputs: &[i128]| match &domain {
            Some(domain) if !domain.contains_raw(inputs) => domain.is_exact().then_some(false),
            _ => Some(true),
        };
        let claim = Claim {
            name: self.name(),
            arguments: &self.arguments(),
            program: self.program(),
            shipped: None,
            clean: &clean,
        };
        Ok(claim.test(samples, seed))
    }
}
