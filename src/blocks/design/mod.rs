//! Turns a macro's keys into formats, integer coefficients and proved ranges.
//!
//! The choice of formats decides a block's output bits, so it must never change. Tests pin it.

mod coefficient;
pub mod custom;
pub mod linear;
pub mod pid;
pub mod rate_limiter;

const fn least(a: i32, b: i32) -> i32 {
    if a < b { a } else { b }
}

const fn most(a: i32, b: i32) -> i32 {
    if a > b { a } else { b }
}
