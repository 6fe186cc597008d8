//! The operations. Each family has a file with all of its rules, and `op.rs` lists them.
//!
//! | A family's method | Says |
//! |---|---|
//! | `about` | how it is printed, whether it is a polynomial, how its exact format grows |
//! | `precondition` | what an operand must satisfy |
//! | `enclose` | the raw values that it can give, and its own rounding |
//! | `image`, `derivative` | the same operation on real intervals |
//! | `gains`, `error` | how its operands' errors reach its result |
//! | `lower` | which kernel computes it, and in how many bits |

#![deny(clippy::wildcard_enum_match_arm)]

pub mod about;
pub mod choice;
pub mod convert;
pub mod discrete;
pub mod elementary;
pub mod extremum;
pub mod facts;
pub mod fault;
pub mod leaf;
pub mod limits;
pub mod lower;
pub mod near;
pub mod op;
pub mod product;
pub mod quotient;
pub mod root;
pub mod rounding;
pub mod sum;
pub mod table;
#[cfg(test)]
mod tests;
