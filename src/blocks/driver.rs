//! What `verify` needs of a block beside its bounds: its design, and a way to run its shipped code on raw integers.
//!
//! It exists only with the feature `exact`.

use super::design::custom::Custom;
use super::design::linear::design::LinearDesign;
use super::design::pid::design::PidDesign;
use super::design::rate_limiter::RateLimiterDesign;
use crate::proof::certificate::Certificate;
use alloc::boxed::Box;

/// A block's shipped code, with its state.
pub trait Shipped {
    /// Takes a step, and hands over the raw outputs. Whether a limit acted; `None` if an input is outside its type.
    fn step(&mut self, inputs: &[i128], put: &mut dyn FnMut(i128)) -> Option<bool>;
    /// As the block's `steady`, where it has one.
    fn steady(&mut self, _inputs: &[i128]) {}
    /// Sets a tunable gain to a raw value of its type.
    fn tune(&mut self, _term: usize, _raw: i128) {}
}

/// Makes a block as its `new` does.
pub type Driver = fn() -> Box<dyn Shipped>;

/// The design of a block whose code is the library's.
#[derive(Clone, Copy)]
pub enum Design {
    Linear(&'static LinearDesign),
    Pid(&'static PidDesign),
    Ramp(&'static RateLimiterDesign),
}

/// What a certificate is of.
#[derive(Clone, Copy)]
pub enum Subject {
    /// A design that no macro has made has no code.
    Designed(Design, Option<Driver>),
    /// A `block!`, with the certificate of its step.
    Custom(&'static Custom, &'static Certificate),
    /// A loop, with what each of its blocks is.
    Loop(&'static [Subject]),
    Unknown,
}
