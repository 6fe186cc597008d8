//! The machine arithmetic that ships.
//!
//! A kernel takes a [`Plan`], which the analysis derives from the proved ranges. The plan is a
//! constant and the kernels are inlined, so only the chosen instructions remain. Values travel as
//! `i128` between kernels; those casts fold away too. Nothing here can panic.

#![deny(clippy::arithmetic_side_effects)]

pub mod arctan;
pub mod divide;
mod execute;
pub mod exp;
mod lane;
mod plan;
pub mod product;
pub mod reciprocal;
pub mod ring;
pub mod target;
pub mod trig;
pub mod unroll;

pub use execute::execute;
pub use lane::Lane;
pub use plan::{Kind, Plan};
