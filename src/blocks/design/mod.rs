//! Turns a macro's keys into formats, integer coefficients and proved ranges.
//!
//! The choice of formats decides a block's output bits, so it must never change. Tests pin it.

pub mod binary;
pub mod custom;
mod error;
pub mod filter;
pub mod formats;
pub mod limited;
pub mod linear;
pub mod mpc;
pub mod pid;
pub mod quantise;
pub mod ramp;
mod refusal;
pub mod stable;
pub mod state_space;
pub mod steady;
mod survey;

const fn least(a: i32, b: i32) -> i32 {
    if a < b { a } else { b }
}

const fn most(a: i32, b: i32) -> i32 {
    if a > b { a } else { b }
}
