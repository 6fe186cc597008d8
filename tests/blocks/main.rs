//! The blocks and closed loops, against floating-point models and worst-case inputs.

mod corpus;
mod custom;
mod delicate;
mod explain;
mod extremes;
mod field;
mod filters;
mod limited;
mod loops;
mod margins;
mod methods;
mod model;
mod mpc;
mod pasted;
mod pinned;
mod saturating;
mod state_space;
mod uncertain;
mod wired;
mod witness;
