//! The paper's theorems, and the witnesses of the analysis. `docs/paper.md` is the map.

mod algorithms;
mod bit_for_bit;
mod brute_force;
mod case_study;
mod errata;
mod guarded;
mod model;
mod random;
mod study;
mod theorems;
mod verify;

#[path = "../../examples/case_study/controller.rs"]
mod controller;
#[allow(dead_code)]
#[path = "../../examples/case_study/simulation.rs"]
mod simulation;
#[path = "../../examples/case_study/table.rs"]
mod table;
