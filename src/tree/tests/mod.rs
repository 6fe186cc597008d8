//! The analysis at run time, on the nodes that the compiler would build.
//!
//! Brute force shows that a bound holds. Pinned figures show that it is no looser than it was: after
//! a deliberate change, check that brute force passes, and then pin the new figures.
//! These tests need no other crate and little time, so `.ci/mutants` runs them for each mutant.

extern crate std;

mod arrays;
mod build;
mod domains;
mod lowerings;
mod margins;
mod model;
mod parts;
mod pinned;
mod random;
mod rules;
