//! The macros that define blocks. They only route keys to a design, and methods to its code.

mod closed_loop;
mod custom;
mod limited;
mod linear;
mod parts;
