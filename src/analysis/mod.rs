//! What is proved of a graph beyond the rules of its single steps, and what is said when a proof
//! fails. It is `const fn` code over values, so the compiler and the run-time tools share it.

#![deny(clippy::wildcard_enum_match_arm)]

pub mod accuracy;
pub mod adjoint;
pub mod bernstein;
pub mod counterexample;
pub mod domain;
pub mod linear;
pub mod message;
pub mod polynomial;
pub mod refine;
pub mod relation;
pub mod search;
