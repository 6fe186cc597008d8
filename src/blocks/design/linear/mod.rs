//! Filters, state spaces and predictive controllers: signals that are rounded sums of products.
//!
//! [`filter`], [`state_space`] and [`mpc`] each build a signal-flow graph. [`stable`] proves one from its
//! peak gains, and [`clamped`] one whose state has limits. Both fill in a [`design::LinearDesign`].

mod clamped;
pub mod design;
mod enclosure;
mod error;
pub mod filter;
mod formats;
mod lowering;
pub mod mpc;
mod options;
mod peak_gains;
mod quantise;
mod reach;
mod refusal;
mod scales;
mod stable;
pub mod state_space;
pub mod steady;
mod worst_input;
