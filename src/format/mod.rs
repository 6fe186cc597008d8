//! Formats as types.

pub mod integer;
mod mode;
pub mod nat;
mod sealed;
pub mod table;
mod word;

pub use mode::{Floor, Mode, Nearest, NearestEven, TowardZero};
pub use sealed::{Invariant, Sealed};
pub use word::{Format, Grows, Wide, Widened, Word};
