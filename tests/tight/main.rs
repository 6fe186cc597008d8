//! How tight the bounds are, and the functions beyond sums and products.

mod corpus;
mod correlation;
mod elementary;
mod functions;
#[path = "../../examples/comparison/kernels.rs"]
mod kernels;
mod others;
#[path = "../../examples/comparison/search.rs"]
mod search;
#[path = "../../examples/comparison/table.rs"]
mod table;
