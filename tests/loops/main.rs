//! Loops with ranges, dead time, limits and several blocks. `tests/blocks/loops.rs` has the plain ones.

#[path = "../blocks/drive.rs"]
mod drive;
mod margins;
mod methods;
mod plants;
mod saturating;
mod uncertain;
mod wired;
