//! The machine arithmetic that ships.
//!
//! A kernel takes a [`Lowering`], which the analysis derives from the proved ranges. The lowering is a
//! constant and the kernels are inlined, so only the chosen instructions remain. Values travel as
//! `i128` between kernels; those casts fold away too. Nothing here can panic.

#![deny(clippy::arithmetic_side_effects)]

pub mod columns;
pub mod digits;
mod divide;
pub mod divisor;
pub mod elementary;
mod execute;
pub mod halves;
mod lowering;
pub mod product;
pub mod ring;
mod root;
pub mod target;
pub mod unroll;
mod width;

pub use execute::execute;
pub use lowering::{Division, Kind, Lowering, Way};
pub use width::Width;
