//! The code that ships. It is generic over a design, which is a constant, so only integer
//! instructions remain. Nothing here can panic, but for a slice of the wrong length.

pub mod breach;
pub mod custom;
pub mod driven;
pub mod filter;
mod finite;
pub mod linear;
mod method;
pub mod pid;
pub mod port;
pub mod rate_limiter;
mod recursive;
mod section;
pub mod state_space;
mod velocity;
