//! The one-line test of a `#[prove]` function: its steps in rationals, and the compiled function beside them.

mod arguments;
mod outputs;
mod run;
#[cfg(test)]
mod tests;
mod trial;

pub use trial::test;
