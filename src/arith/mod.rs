//! Layer 1: arithmetic on bounds. Everything here is a `const fn` over plain values.

pub mod big;
pub mod decimal;
pub mod dyadic;
pub mod layout;
pub mod literal;
pub mod real;
pub mod span;
pub mod text;

#[cfg(test)]
mod tests;
