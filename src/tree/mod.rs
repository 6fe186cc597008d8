//! The front end of the typed terms. Each type has one constant, a [`Tree`](links::Tree), which the
//! compiler evaluates once and shares between the `proved!` check, the guards and the choice of
//! kernels. Where intervals are not enough, the tree is flattened into a graph.

pub mod apply;
pub mod array;
mod dot;
pub mod flatten;
pub mod links;
pub mod node;
pub mod report;

#[cfg(test)]
mod tests;
