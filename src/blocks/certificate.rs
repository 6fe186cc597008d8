//! What a block's or a loop's macro certifies.

use super::bounds::SignalBounds;
use super::closed::design::LoopDesign;
use super::design::linear::design::LinearDesign;
#[cfg(feature = "exact")]
use super::driver::Subject;
use super::flow_graph::Branch;
use super::signal::{Role, Signal};
use crate::arith::interval::Interval;
use crate::proof::certificate::Bounds;

/// The proof of a block or of a closed loop: its `PROOF`. It holds for all time.
///
/// ```
/// use surefix::prelude::*;
///
/// type Sample = Fix<Word<U1, U14>, range!(-1, 1)>;
///
/// filter! {
///     struct Smooth(Sample) -> Sample { b: [0.25], a: [1, -0.75] }
/// }
///
/// const RANGE: (f64, f64) = Smooth::PROOF.range();
/// assert_eq!(RANGE, (-1.0, 1.0));
/// assert!(Smooth::PROOF.error().unwrap() < 1.0 / 16384.0);
/// assert_eq!(Smooth::PROOF.limit_cycle(), Some(0.0));
/// ```
#[derive(Clone, Copy)]
pub struct BlockCertificate {
    pub(crate) bounds: &'static SignalBounds,
    /// The terms of a filter, for its frequency response.
    #[cfg_attr(not(feature = "alloc"), allow(dead_code))]
    pub(crate) terms: &'static [Branch],
    pub(crate) closed: Option<&'static LoopDesign>,
    /// What `verify` checks, and the code that it runs.
    #[cfg(feature = "exact")]
    pub(crate) subject: Subject,
}

impl SignalBounds {
    /// The certificate of bounds that `prove` accepts.
    pub const fn certificate(&'static self) -> BlockCertificate {
        BlockCertificate {
            bounds: self,
            terms: &[],
            closed: None,
            #[cfg(feature = "exact")]
            subject: Subject::Unknown,
        }
    }
}

impl LinearDesign {
    /// The certificate of a design that `prove` accepts.
    pub const fn certificate(&'static self) -> BlockCertificate {
        let terms = if self.graph.transposed { self.graph.terms() } else { &[] };
        BlockCertificate { terms, ..self.bounds().certificate() }
    }
}

impl LoopDesign {
    /// The certificate of a loop that `prove` accepts.
    pub const fn certificate(&'static self) -> BlockCertificate {
        BlockCertificate { closed: Some(self), ..self.bounds.certificate() }
    }
}

impl BlockCertificate {
    /// The name of the block or the loop.
    pub const fn name(&self) -> &'static str {
        self.bounds.keys.name
    }

    const fn nth(&self, role: Role, mut index: usize) -> Option<Bounds> {
        let mut signals = self.bounds.signals();
        while let [signal, rest @ ..] = signals {
            if signal.role as u8 == role as u8 {
                if index == 0 {
                    return Some(signal.bounds());
                }
                index -= 1;
            }
            signals = rest;
        }
        None
    }

    #[track_caller]
    const fn signal(&self, role: Role, index: usize, otherwise: &str) -> Bounds {
        match self.nth(role, index) {
            Some(bounds) => bounds,
            // A refused block has no signals, and has had its error.
            None if self.bounds.fault.is_some() => Bounds { values: Interval::ZERO, error: 0.0 },
            None => panic!("{}", otherwise),
        }
    }

    /// How many numbers the block gives in each step.
    pub const fn result_count(&self) -> usize {
        let mut count = 0;
        while self.nth(Role::Output, count).is_some() {
            count += 1;
        }
        count
    }

    /// The bounds of one of those numbers.
    ///
    /// # Panics
    /// If `index` is not below [`result_count`](Self::result_count).
    pub const fn result(&self, index: usize) -> Bounds {
        self.signal(Role::Output, index, "the block has fewer results than this index")
    }

    /// The bounds of one number that the block is given. In a loop, they are what the loop gives it.
    ///
    /// # Panics
    /// If there is no such input.
    pub const fn input(&self, index: usize) -> Bounds {
        self.signal(Role::Input, index, "the block has fewer inputs than this index")
    }

    /// The bounds of one of the block's states, in the order in which the certificate prints them.
    ///
    /// # Panics
    /// If there is no such state.
    pub const fn state(&self, index: usize) -> Bounds {
        self.signal(Role::State, index, "the block has fewer states than this index")
    }

    /// The bounds of one of the plant's states. A transfer function with ranges has none.
    ///
    /// # Panics
    /// If this is not a closed loop, or there is no such state.
    pub const fn plant_state(&self, index: usize) -> Bounds {
        self.signal(Role::PlantState, index, "there is no plant, or it has fewer states than this index")
    }

    /// The bounds of one of the plant's outputs.
    ///
    /// # Panics
    /// If this is not a closed loop, or there is no such output.
    pub const fn plant_output(&self, index: usize) -> Bounds {
        self.signal(Role::PlantOutput, index, "there is no plant, or it has fewer outputs than this index")
    }

    const fn all(&self) -> Bounds {
        let (mut all, mut i) = (self.result(0), 1);
        while let Some(bounds) = self.nth(Role::Output, i) {
            (all, i) = (all.hull(bounds), i + 1);
        }
        all
    }

    /// The least and greatest values of the output; of all outputs together, if there are several.
    pub const fn range(&self) -> (f64, f64) {
        self.all().range()
    }

    /// A bound on any output's distance from the ideal block's: the one with the coefficients as
    /// written, in real arithmetic. `None` for a block with a clamped state, and for a loop.
    pub const fn error(&self) -> Option<f64> {
        self.all().error()
    }

    /// A bound on the magnitude that the outputs settle within once the inputs stay zero. If it is
    /// zero, the output has no limit cycle. `None` for a block with a clamped state, and for a loop.
    pub const fn limit_cycle(&self) -> Option<f64> {
        if self.bounds.limit_cycle.is_finite() { Some(self.bounds.limit_cycle) } else { None }
    }

    /// The integer bits that hold the inputs, states and outputs, and each step of a `block!`.
    /// `None` if the history of a value in that body is lost.
    pub const fn integer_bits(&self) -> Option<u32> {
        let Some(bits) = self.bounds.bits else { return None };
        let (mut bits, mut signals) = (bits as i32, self.bounds.signals());
        while let [signal @ Signal { role: Role::Input | Role::State | Role::Output, .. }, rest @ ..] = signals {
            let own = if signal.span.bits() == 0 { 0 } else { signal.span.bits() as i32 - signal.p };
            (bits, signals) = (if own > bits { own } else { bits }, rest);
        }
        Some(bits as u32)
    }
}
