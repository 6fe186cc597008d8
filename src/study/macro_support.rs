//! What `guarded!` expands to.

use super::Algorithm;
use crate::proof::certificate::Function;

/// A function's body as a value.
pub fn algorithm(function: Function) -> Algorithm {
    Algorithm::import(function).expect("`guarded!` accepts no value whose history is lost")
}
