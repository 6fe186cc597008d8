//! Layer 7: `proved!`, `guarded!` and what they certify.

pub mod certificate;
pub mod domain;
#[cfg(feature = "alloc")]
pub mod flat;
pub mod guarded;
pub mod proved;
pub mod signature;
