//! The paper's theorems, and the witnesses of the analysis. `docs/paper.md` is the map.

mod brute_force;
mod random;
mod verify;
