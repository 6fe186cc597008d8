//! Closed loops. While no limit acts, a loop is a linear system with bounded inputs and rounding
//! noise. If its peak gains keep every signal short of its limit, then by induction none ever acts.

pub mod extract;
pub mod hold;
mod join;
mod pid;
pub mod plant;
pub mod proof;

use super::design::custom::Custom;
use super::design::linear::design::LinearDesign;
use super::design::pid::design::PidDesign;

/// A block's design.
#[derive(Clone, Copy)]
pub enum ControllerDesign {
    /// Of a filter or a state space.
    Linear(&'static LinearDesign),
    /// Of a PID controller or an integrator.
    Pid(&'static PidDesign),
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
    const MODEL: ControllerDesign;
}
