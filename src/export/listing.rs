//! What both exports read.

use crate::Format;
use crate::arith::text::Text;
use crate::graph::expression;
use crate::graph::program::Program;
use crate::graph::step::Step;
use crate::number::compare::Truth;
use crate::ops::op::Op;
use crate::proof::function::Function;
use crate::trace::record::Path;
use alloc::{string::String, vec::Vec};

/// The runs on which a step of a `#[prove]` function is computed: those that take any of some paths.
pub struct Reach {
    pub paths: Vec<u32>,
    /// It is claimed that there are none.
    pub dead: bool,
}

/// A function's steps, and the names to show for them.
pub struct Listing {
    pub name: &'static str,
    pub captions: Vec<String>,
    pub program: Program,
    /// The number that each result has in the certificate.
    pub numbers: Vec<usize>,
    /// Both are empty for a `proved!` function, whose steps are all computed on every run.
    pub reaches: Vec<Reach>,
    pub paths: Vec<Path>,
    /// The function has arithmetic that is not among the steps.
    pub partial: bool,
}

impl Listing {
    pub fn of(function: Function) -> Self {
        let program = function.program(true);
        // A `bool` hides no arithmetic, unless the body compares.
        let lost = |step: &Step| matches!(step.op, Op::Opaque(_)) && !step.facts.layout.same(Truth::LAYOUT);
        let partial = function.hides_steps || program.steps.iter().any(lost);
        let caption = |at: usize| {
            let mut text = Text::new();
            expression::write(&mut text, &program.steps, at, function.arguments);
            text.str(": ").layout(program.steps[at].facts.layout).as_str().into()
        };
        let (captions, numbers) =
            ((0..program.steps.len()).map(caption).collect(), (0..program.results.len()).collect());
        Self { name: function.name, captions, program, numbers, reaches: Vec::new(), paths: Vec::new(), partial }
    }

    /// A step as the user wrote it, with its format. It can stand in a comment or in a string.
    pub fn caption(&self, at: usize) -> String {
        let caption = self.captions[at].replace('…', "...").replace('π', "pi");
        caption.replace(|letter: char| letter == '"' || letter == '\\' || !(' '..='~').contains(&letter), "?")
    }

    /// Each result's number, its step's index, and its error bound if it has one.
    pub fn results(&self) -> impl Iterator<Item = (usize, usize, Option<f64>)> {
        let bound = |step: &Step| Some(step.facts.error.magnitude()).filter(|error| error.is_finite());
        self.numbers.iter().zip(&self.program.results).map(move |(&i, &at)| (i, at, bound(&self.program.steps[at])))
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
