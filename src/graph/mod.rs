//! The graph: a flat list of steps, in which a value that is used twice is one step.
//!
//! A front end builds it. The analysis, the explanations, the exact witness and the exports read it,
//! and do not know which front end that was.

#![deny(clippy::wildcard_enum_match_arm)]

pub mod expression;
pub mod numbering;
#[cfg(feature = "alloc")]
pub mod program;
pub mod step;
