//! The blocks and closed loops, against floating-point models and worst-case inputs.

mod corpus;
mod custom;
mod delicate;
mod drive;
mod explain;
mod extremes;
mod field;
mod filters;
mod limited;
mod loops;
mod model;
mod mpc;
mod pasted;
mod pinned;
mod state_space;
mod witness;
