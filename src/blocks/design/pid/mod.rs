//! A PID controller with limits, and an integrator, which is its middle term.

mod bound;
pub mod design;
pub mod read;
