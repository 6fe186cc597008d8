//! Closed loops. While no limit acts, a loop with one plant is a linear system with bounded inputs and rounding
//! noise. If its peak gains keep every signal short of its limit, then by induction none ever acts.
//!
//! | File | Job |
//! |---|---|
//! | [`control`], [`wiring`] | The blocks, and what feeds each. [`pid`], [`ramp`], [`extract`] and [`traced`] give their graphs. |
//! | [`plant`], [`hold`], [`family`], [`sources`] | One plant, the set of plants and tunings, and what drives the loop |
//! | [`model`], [`channel`] | One linear system, and the sources that stand for all that is not linear or not known |
//! | [`gains`], [`attempt`] | Its peak gains, and the bounds that they give |
//! | [`recovery`], [`transient`] | Limits that act only after the start |
//! | [`clearance`], [`limits`], [`search`] | The choice of a way around each limit, and of boxes that cover the set |
//! | [`proof`], [`refusal`], [`worst_input`], [`design`], [`words`] | The verdict |

mod attempt;
mod channel;
mod clearance;
pub mod control;
pub mod design;
mod extract;
pub mod family;
mod gains;
mod hold;
mod limits;
pub mod model;
pub mod pid;
pub mod plant;
pub mod proof;
pub mod ramp;
mod recovery;
pub mod refusal;
mod search;
pub mod sources;
pub mod traced;
mod transient;
pub mod wiring;
mod words;
mod worst_input;
