//! `#[prove]`.

mod control;
mod functions;
mod library;
mod state;
mod twin;
