//! Sequenced algorithms as values, to study in formats that are chosen at run time.
//!
//! An [`Algorithm`] need not be safe. It is judged by the same analysis as a
//! [`proved!`](crate::proved) function, and runs with wrapping where it overflows.

mod algorithm;
mod analyse;
mod builder;
mod expr;
mod import;
pub(crate) mod macro_support;
mod refusal;
mod run;
mod script;
mod search;

pub use algorithm::Algorithm;
pub use builder::Builder;
pub use expr::{Expr, Test};
pub use refusal::Refusal;
pub use run::Run;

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
pub type Domain = crate::Domain<alloc::vec::Vec<crate::arith::span::Span>>;

#[cfg(all(doctest, feature = "exact"))]
#[doc = include_str!("../../docs/study.md")]
struct Manual;
