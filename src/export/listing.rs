//! What both exports read.

use crate::arith::text::Text;
use crate::graph::expression::{self, Argument};
use crate::graph::program::Program;
use crate::graph::step::Step;
use crate::number::compare::Truth;
use crate::ops::op::Op;
use crate::{Certificate, Format};
use alloc::string::String;

/// A function's steps, and the names to show for them.
pub struct Listing {
    pub name: &'static str,
    arguments: &'static [Argument<'static>],
    pub program: Program,
    /// The function has arithmetic that is not among the steps.
    pub partial: bool,
}

impl Listing {
    pub fn of(certificate: &Certificate) -> Self {
        let function = certificate.function();
        let program = function.program(true);
        // A `bool` hides no arithmetic, unless the body compares.
        let lost = |step: &Step| matches!(step.op, Op::Opaque(_)) && !step.facts.layout.same(Truth::LAYOUT);
        let partial = function.hides_steps || program.steps.iter().any(lost);
        Self { name: function.name, arguments: function.arguments, program, partial }
    }

    /// A step as the user wrote it, with its format.
    pub fn caption(&self, at: usize) -> String {
        let mut text = Text::new();
        expression::write(&mut text, &self.program.steps, at, self.arguments);
        text.str(": ").layout(self.program.steps[at].facts.layout).as_str().replace('…', "...").replace('π', "pi")
    }

    /// Each result's number, its step's index, and its error bound if it has one.
    pub fn results(&self) -> impl Iterator<Item = (usize, usize, Option<f64>)> {
        let bound = |step: &Step| Some(step.facts.error.magnitude()).filter(|error| error.is_finite());
        self.program.results.iter().enumerate().map(move |(i, &at)| (i, at, bound(&self.program.steps[at])))
    }
}

/// A finite float as `mantissa * 2^exponent`, exactly.
pub fn dyadic(x: f64) -> (i128, i32) {
    if x == 0.0 {
        return (0, 0);
    }
    let (biased, fraction) = ((x.to_bits() >> 52 & 0x7ff) as i32, i128::from(x.to_bits() & ((1 << 52) - 1)));
    let (mantissa, exponent) = if biased == 0 { (fraction, -1074) } else { (fraction | 1 << 52, biased - 1075) };
    let zeros = mantissa.trailing_zeros();
    ((mantissa >> zeros) * if x < 0.0 { -1 } else { 1 }, exponent + zeros as i32)
}
