//! The number type, its bounds and its operations.

pub mod angle;
pub mod bound;
pub mod compare;
pub mod constant;
pub mod convert;
pub mod display;
pub mod error;
pub mod fix;
pub mod functions;
pub mod macros;
pub mod narrow;
pub mod operand;
pub mod operations;
pub mod operators;
pub mod ranges;
pub mod scope;
pub mod term;
