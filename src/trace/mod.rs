//! The second front end: it runs the body of a `#[prove]` function on symbols, and records a graph.
//!
//! The macro gives the body as a list of [instructions](code::Instr). Loops really loop, calls run the
//! callee's instructions, and both sides of a branch run and are then joined (symbolic execution
//! with state merging). The steps have no formats yet: `plan` chooses those.

pub mod angle;
pub mod call;
pub mod code;
pub mod control;
pub mod heap;
pub mod iterate;
pub mod machine;
pub mod matrix;
pub mod merge;
pub mod number;
pub mod paths;
pub mod place;
pub mod raw;
pub mod record;
pub mod site;
pub mod typed;

/// The most steps that a trace may have, and the most rounds of a loop.
pub const STEPS: usize = 40_000;
pub const ROUNDS: usize = STEPS;

pub const TOO_LONG: &str = "takes more than 40,000 steps to follow\n\
    help: give the loop a smaller bound that is known while compiling, or prove one round as a function and loop outside it";
