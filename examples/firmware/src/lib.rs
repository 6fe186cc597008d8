//! The control code, which is the same on the host and on every board.
#![no_std]

pub mod board;
#[path = "../../drive/control.rs"]
pub mod drive;
pub mod steps;
