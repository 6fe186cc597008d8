//! What `guarded!` expands to.

use super::Algorithm;
use crate::proof::certificate::Function;

/// A function's body as a value.
pub fn algorithm(function: Function) -> Algorithm {
    Algorithm { flat: function.flatten() }
}
