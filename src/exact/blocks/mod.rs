//! The witness of a block or a loop: a second proof of its certificate in exact arithmetic, and a test of its shipped code.
//!
//! It reads the keys as written, the design's integers and the certificate's claims. It calls nothing that the compiler's
//! proof does its arithmetic with.

mod block;
mod claims;
mod closed;
mod custom;
mod flow;
mod limited;
mod linear;
mod machine;
mod stable;
mod trial;
mod verify;
mod worst;
mod written;

pub use worst::WorstCase;
