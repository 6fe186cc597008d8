//! The exact backend, and the paper's bit-stream model.
//!
//! [`Certificate::verify`](crate::Certificate::verify) tests a proved function against exact
//! rationals, and [`BlockCertificate::verify`](crate::BlockCertificate::verify) a block.
//! Nothing here shares arithmetic with the code that it tests.

#![deny(clippy::wildcard_enum_match_arm)]

mod algorithm;
mod blocks;
mod discrete;
#[allow(missing_docs, reason = "only the macros name these items")]
pub(crate) mod drive;
mod elementary;
mod enclosure;
mod fraction;
mod inputs;
mod report;
mod semantics;
mod sfp;
mod stream;
mod traced;
mod verifier;
mod verify;
mod witness;

pub use blocks::WorstCase;
pub use num_rational::BigRational;
pub use report::{Failure, Report};
pub use sfp::Sfp;
pub use stream::Fp;
pub use verifier::Verifier;
