//! Closed loops. While no limit acts, a loop is a linear system with bounded inputs and rounding
//! noise. If its peak gains keep every signal short of its limit, then by induction none ever acts.

pub mod extract;
pub mod hold;
mod join;
pub mod plant;
pub mod proof;
pub mod regulator;

use super::design::custom::Custom;
use super::design::linear::Design;
use super::design::pid::Regulator;

/// A block's design.
#[derive(Clone, Copy)]
pub enum Model {
    /// Of a filter or a state space.
    Linear(&'static Design),
    /// Of a PID controller or an integrator.
    Regulator(&'static Regulator),
    /// Of a user's own block.
    Custom(&'static Custom),
}

/// A block that can be the controller of a loop.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be the controller of a closed loop",
    note = "use a type made by `filter!`, `state_space!`, `pid!`, `integrator!` or `block!`"
)]
pub trait Controller {
    /// Its design.
    const MODEL: Model;
}
