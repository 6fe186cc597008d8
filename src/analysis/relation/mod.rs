//! Bounds that need the relations between values: through conditions, quotients, rotations and iterations.
//!
//! A front end reads the steps behind a value into a `Model`, which is a real function under constraints.
//! Two methods bound it. `branch` halves boxes, and comes near any bound. `algebra` eliminates terms, and
//! reaches the bounds that a function touches along a whole line or surface, such as `x / x.hypot(y) <= 1`.

pub mod affine;
pub mod algebra;
pub mod bound;
pub mod branch;
pub mod cases;
pub mod closing;
pub mod evaluate;
pub mod function;
pub mod graph;
pub mod influence;
pub mod linearise;
pub mod model;
pub mod propagate;
pub mod read;
pub mod relax;
pub mod simplex;
pub mod sparse;
pub mod structure;

#[cfg(test)]
mod tests;
