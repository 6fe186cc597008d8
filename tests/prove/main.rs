//! `#[prove]`.

mod agreement;
mod control;
mod functions;
mod library;
mod state;
mod twin;
