//! A second opinion: a proved function and its claims, written for other provers.

mod bits;
mod fraction;
mod gappa;
mod smtlib;

use crate::Certificate;
use crate::analysis::expression::{self, Port};
use crate::analysis::step::Step;
use crate::arith::text::Text;
use crate::proof::flat::Flat;
use alloc::string::String;

impl Certificate {
    /// A script for [Gappa](https://gappa.gitlabpages.inria.fr), which exits with status 0 if it
    /// proves that no step overflows and that each result keeps to its range and error bound.
    ///
    /// The hypotheses are the declared input ranges. Where Gappa lacks an operation, the script
    /// says what it takes on trust, in a line marked `ASSUMED`.
    ///
    /// ```
    /// use surefix::prelude::*;
    ///
    /// proved! {
    ///     fn gain(x: Fix<Word<U3, U4>, range!(-2, 2)>) -> Fix<Word<U3, U4>> {
    ///         k!(0.3) * x
    ///     }
    /// }
    /// assert!(gain::PROOF.to_gappa().contains("s2 = fixed<-4,nu>(s1 * s0);"));
    /// ```
    pub fn to_gappa(&self) -> String {
        gappa::script(&Listing::of(self))
    }

    /// An SMT-LIB problem in the logic `QF_BV`. It asks for an input that overflows, one that
    /// leaves a result's range, and one that exceeds an error bound: each `unsat` confirms a claim.
    ///
    /// The assertions are the declared input ranges. What bit vectors cannot express is marked
    /// `ASSUMED` or `NOT CHECKED`.
    ///
    /// ```
    /// use surefix::prelude::*;
    ///
    /// proved! {
    ///     fn gain(x: Fix<Word<U3, U4>, range!(-2, 2)>) -> Fix<Word<U3, U4>> {
    ///         k!(0.3) * x
    ///     }
    /// }
    /// assert_eq!(gain::PROOF.to_smtlib().matches("(check-sat)").count(), 3);
    /// ```
    pub fn to_smtlib(&self) -> String {
        smtlib::problem(&Listing::of(self))
    }
}

/// A function's steps, and the names to show for them.
struct Listing {
    name: &'static str,
    ports: &'static [Port<'static>],
    flat: Flat,
}

impl Listing {
    fn of(certificate: &Certificate) -> Self {
        let function = certificate.function;
        Self { name: function.name, ports: function.ports, flat: function.flatten() }
    }

    /// A step as the user wrote it, with its format.
    fn caption(&self, at: usize) -> String {
        let mut text = Text::new();
        expression::write(&mut text, &self.flat.steps, at, self.ports);
        text.str(": ").layout(self.flat.steps[at].layout).as_str().replace('…', "...").replace('π', "pi")
    }

    /// Each result's number, its step's index, and its error bound if it has one.
    fn results(&self) -> impl Iterator<Item = (usize, usize, Option<f64>)> {
        let bound = |step: &Step| Some(step.facts.error.magnitude()).filter(|error| error.is_finite());
        self.flat.results.iter().enumerate().map(move |(i, &at)| (i, at, bound(&self.flat.steps[at])))
    }
}

/// A finite float as `mantissa * 2^exponent`, exactly.
fn dyadic(x: f64) -> (i128, i32) {
    if x == 0.0 {
        return (0, 0);
    }
    let (biased, fraction) = ((x.to_bits() >> 52 & 0x7ff) as i32, i128::from(x.to_bits() & ((1 << 52) - 1)));
    let (mantissa, exponent) = if biased == 0 { (fraction, -1074) } else { (fraction | 1 << 52, biased - 1075) };
    let zeros = mantissa.trailing_zeros();
    ((mantissa >> zeros) * if x < 0.0 { -1 } else { 1 }, exponent + zeros as i32)
}
