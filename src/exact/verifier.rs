//! The one-line test, for either kind of function.

use super::drive::bench::{Bench, Build};
use super::report::{Failure, Report};
use super::traced;
use super::verify::Claim;
use crate::Certificate;
use crate::plan::replay::Replay;
use crate::proof::certificate::Subject;
use alloc::{boxed::Box, collections::BTreeMap, rc::Rc};
use core::any::TypeId;
use core::fmt;

/// A certificate, with start values for the types that have no `Default`.
///
/// [`Certificate::starting_from`] makes one.
#[derive(Clone)]
#[must_use = "nothing is tested until `verify` is called"]
pub struct Verifier {
    certificate: Certificate,
    starts: BTreeMap<TypeId, Build>,
}

/// How many inputs `verify` tries, for a function of this many steps.
pub(super) fn usual(steps: usize) -> u64 {
    (50_000 / steps as u64).clamp(200, 5000)
}

impl Verifier {
    /// Adds a start value for another type.
    pub fn starting_from<T: 'static>(mut self, start: impl Fn() -> T + 'static) -> Self {
        self.starts.insert(TypeId::of::<T>(), Rc::new(move |_| Some(Box::new(start()))));
        self
    }

    /// As [`Certificate::verify`].
    ///
    /// # Panics
    /// With the input and the step, if the function fails.
    #[track_caller]
    pub fn verify(&self) -> Report {
        match self.test(usual, 0) {
            Ok(report) => report,
            Err(failure) => panic!("{failure}"),
        }
    }

    /// As [`Certificate::try_verify`].
    ///
    /// # Panics
    /// If `samples` is zero.
    pub fn try_verify(&self, samples: u64, seed: u64) -> Result<Report, Failure> {
        self.test(|_| samples, seed)
    }

    /// `samples` gives the number of inputs for a number of steps.
    pub(super) fn test(&self, samples: impl Fn(usize) -> u64, seed: u64) -> Result<Report, Failure> {
        match self.certificate.__subject {
            Subject::Terms(function, run) => {
                let (name, arguments, program) = (function.name, function.arguments, &function.program(false));
                let claim = Claim { name, arguments, program, shipped: Some(run), clean: &|_| Some(true) };
                claim.test(samples(program.steps.len()), seed)
            }
            Subject::Traced(function, _) => {
                let (replay, mut bench) = (Replay::of(function), Bench::of(function));
                bench.given.clone_from(&self.starts);
                traced::test(&self.certificate, &replay, &bench, samples(replay.steps.len()), seed)
            }
        }
    }
}

impl fmt::Debug for Verifier {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Verifier").field("function", &self.certificate.name()).finish_non_exhaustive()
    }
}

impl Certificate {
    /// Tests the function against exact rational arithmetic and against this certificate.
    ///
    /// It tries up to 5,000 inputs, and fewer for a function of more than ten steps: every input
    /// if there are no more than that, and otherwise edges and random ones from a fixed seed. Each
    /// step must be rounded correctly, and keep to its proved range and error.
    ///
    /// A struct that a `#[prove]` function takes starts from its `Default`, and then has the fields set
    /// that the body reads. If it has no `Default`, see [`starting_from`](Self::starting_from).
    ///
    /// ```
    /// use surefix::prelude::*;
    ///
    /// type X = Fix<Word<U3, U12>, range!(-2, 2)>;
    ///
    /// proved! {
    ///     fn law(target: X, speed: X) -> X {
    ///         k!(0.3) * (target - speed) + k!(0.1) * speed.sin()
    ///     }
    /// }
    /// let report = law::PROOF.verify();
    /// assert!(report.worst_error() <= law::PROOF.error());
    /// ```
    ///
    /// # Panics
    /// With the input and the step, if the function fails.
    #[track_caller]
    pub fn verify(&self) -> Report {
        self.verifier().verify()
    }

    /// [`verify`](Self::verify) on at most `samples` inputs, with a seed for the random ones.
    ///
    /// # Panics
    /// If `samples` is zero.
    pub fn try_verify(&self, samples: u64, seed: u64) -> Result<Report, Failure> {
        self.verifier().try_verify(samples, seed)
    }

    /// Gives [`verify`](Self::verify) a value to start from wherever it needs one of the type `T`.
    ///
    /// ```
    /// use surefix::prelude::*;
    ///
    /// struct Meter {
    ///     total: fix!(i32, 0, 5),
    /// }
    ///
    /// #[prove]
    /// impl Meter {
    ///     fn add(&mut self, x: fix!(i16, -1, 1)) {
    ///         self.total = (self.total + x.abs() / 3600.0).min(5.0);
    ///     }
    /// }
    ///
    /// assert!(!Meter::ADD_PROOF.verify().is_complete());
    /// assert!(Meter::ADD_PROOF.starting_from(|| Meter { total: Fix::default() }).verify().is_complete());
    /// ```
    pub fn starting_from<T: 'static>(&self, start: impl Fn() -> T + 'static) -> Verifier {
        self.verifier().starting_from(start)
    }

    pub(super) fn verifier(&self) -> Verifier {
        Verifier { certificate: *self, starts: BTreeMap::new() }
    }
}
