//! Layer 3: the analysis. It is `const fn` code over values, so the compiler and the run-time
//! tools share it. `docs/soundness.md` says why each rule holds.
//!
//! A [`Step`](step::Step) is an operation with its proved facts. Types build a tree of
//! [`Node`](node::Node)s from steps. Where intervals are not enough, the tree is flattened into a
//! [`Graph`](graph::Graph), in which a value that is used twice is one step, and refined.

pub mod bernstein;
pub mod calculus;
pub mod counterexample;
pub mod domain;
pub mod enclose;
pub mod error;
pub mod expression;
pub mod fault;
pub mod graph;
pub mod limits;
pub mod message;
pub mod node;
pub mod op;
pub mod plan;
pub mod polynomial;
pub mod range;
pub mod recipe;
pub mod refine;
pub mod remedy;
pub mod search;
pub mod step;

#[cfg(test)]
mod tests;
