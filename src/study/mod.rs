//! Sequenced algorithms as values.

pub(crate) mod macro_support;

use crate::proof::flat::Flat;

/// A sequenced algorithm.
#[derive(Clone, Debug)]
pub struct Algorithm {
    flat: Flat,
}
