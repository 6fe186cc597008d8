//! Calls the shipped code of a `#[prove]` function on values that are built at run time.
//!
//! The user's types have no derive. So the macro writes a *driver*, which tells a [`Bench`] how to reach
//! each field and variant that the body names. What a bench learns is kept by type, so the drivers of the
//! callees add the fields that only they name.

pub mod bench;
pub mod kind;
pub mod native;

/// What a driver is written in. It is not part of the API.
pub mod expansion {
    pub use super::bench::Bench;
    pub use super::kind::Gate;

    /// The methods that a driver calls, without their traits' names.
    pub mod traits {
        pub use crate::exact::drive::kind::{NoCopy as _, NoDefault as _, NoSize as _, Plain as _};
    }
}
