//! The reliable domain of an algorithm that is a value.

use crate::arith::int_interval::IntInterval;
use crate::proof::domain::{Outline, domain_api};
use alloc::vec::Vec;

/// A [`Domain`](crate::Domain) that was found at run time, and has room for many more intervals.
///
/// ```
/// use surefix::{study::{Algorithm, Domain}, Layout};
///
/// let triple = Algorithm::build("triple", Layout::word(3, 2), |b| [b.constant(3) * b.any("x")])?;
/// let domain: Domain = triple.domain()?;
/// assert_eq!(domain.to_string(), "[-2.5, 2.5]");
/// # Ok::<(), surefix::study::Refusal>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Domain {
    pub(super) spans: Vec<IntInterval>,
    pub(super) outline: Outline,
}

impl Domain {
    const fn spans(&self) -> &[IntInterval] {
        self.spans.as_slice()
    }
}

domain_api!(Domain);
