//! Trait impls for other crates, each behind the feature of its name. See `docs/features.md`.

#[cfg(feature = "defmt")]
mod defmt;
#[cfg(feature = "fixed")]
mod fixed;
#[cfg(feature = "proptest")]
mod proptest;
#[cfg(feature = "serde")]
mod serde;
