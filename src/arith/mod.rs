//! Arithmetic on bounds. Everything here is a `const fn` over plain values.

pub mod big;
pub mod decimal;
pub mod dyadic;
pub mod extended;
pub mod int_interval;
pub mod interval;
pub mod layout;
pub mod literal;
mod mode;
pub mod text;

#[cfg(test)]
mod tests;
