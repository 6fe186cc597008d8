//! Encloses the peak gains of a signal-flow graph in integers, by an approximate inverse and its residual.
//!
//! It knows nothing of blocks, and shares neither code nor method with `analysis::linear`.

pub mod ends;
mod extremes;
pub mod gains;
pub mod graph;
pub mod head;
mod response;
mod strides;
mod tail;

#[cfg(test)]
mod tests;
