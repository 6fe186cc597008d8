//! Vectors, matrices and lists of constants. Each element has a proof of its own, and a
//! whole array is one term, so that types stay shallow.

pub mod array;
pub mod constants;
pub mod elements;
pub mod lookup;
pub mod matrix;
pub mod operators;
pub mod polynomial;
pub mod terms;
