//! `#[prove]`.

mod control;
mod functions;
mod state;
mod twin;
