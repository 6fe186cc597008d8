//! A second opinion: a proved function and its claims, written for other provers.

#![deny(clippy::wildcard_enum_match_arm)]

mod bits;
mod discrete;
mod fraction;
mod gappa;
mod integers;
mod listing;
mod operations;
mod smtlib;
mod traced;

use crate::Certificate;
use crate::plan::replay::Replay;
use crate::proof::certificate::Subject;
use alloc::string::String;
use listing::Listing;

impl Certificate {
    /// A script for [Gappa](https://gappa.gitlabpages.inria.fr), which exits with status 0 if it
    /// proves that no step overflows and that each result keeps to its range and error bound.
    ///
    /// The hypotheses are the declared input ranges. Where Gappa lacks an operation, the script
    /// says what it takes on trust, in a line marked `ASSUMED`, and Gappa prints that word. If the
    /// function has arithmetic that the script lacks, Gappa prints `NOT_CHECKED` and fails.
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
        gappa::script(&self.listing().without_branches())
    }

    /// An SMT-LIB problem in the logic `QF_BV`. It asks for an input that overflows, one that
    /// leaves a result's range, and one that exceeds an error bound: each `unsat` confirms a claim.
    ///
    /// The assertions are the declared input ranges. What bit vectors cannot express is marked
    /// `ASSUMED` or `NOT CHECKED`, and the solver prints those words.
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
        smtlib::problem(&self.listing())
    }

    fn listing(&self) -> Listing {
        match self.__subject {
            Subject::Terms(function, _) => Listing::of(function),
            Subject::Traced(function, _) => traced::listing(&Replay::of(function)),
        }
    }
}
