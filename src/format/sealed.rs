//! What keeps other crates from implementing our traits, or from changing a type's parameters.

use core::marker::PhantomData;

pub trait Sealed {}

/// A marker that no subtyping can turn into another.
pub type Invariant<T> = PhantomData<fn(T) -> T>;
