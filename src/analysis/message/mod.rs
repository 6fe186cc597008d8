//! The compile errors: the step, the numbers in decimal, and the remedy.
//! `docs/errors.md` has an entry for each.

mod budget;
mod declared;
mod faults;
mod range;
mod remedy;
mod writer;

pub use faults::describe;
pub use writer::Subject;
