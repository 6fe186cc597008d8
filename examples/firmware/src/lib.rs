//! The control code, which is the same on the host and on every board.
#![no_std]

pub mod board;
pub mod steps;
