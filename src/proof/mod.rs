//! `proved!`, `guarded!` and what they certify.

pub mod body;
pub mod certificate;
pub mod domain;
pub mod field;
pub mod function;
pub mod guarded;
pub mod proved;
pub mod signature;
pub mod warning;
