//! The numbers inside a body.

use crate::format::integer::Integer;
use crate::trace::site::Site;
use core::marker::PhantomData;

/// A function's plan, as a type. The body is generic over it, since the plan needs the body's types.
pub trait Engine: Copy + 'static {
    type Real: Integer;
    type Int: Integer;
    const SITES: &'static [Site];
}

/// The engine of a body whose types are wanted, and that never runs.
#[derive(Clone, Copy)]
pub struct Unplanned;

impl Engine for Unplanned {
    type Real = i32;
    type Int = i32;
    const SITES: &'static [Site] = &[];
}

pub const fn site<E: Engine>(at: usize) -> Site {
    if at < E::SITES.len() { E::SITES[at] } else { Site::UNUSED }
}

/// A machine integer, by the number of its width.
pub struct Carrier<const WIDTH: u8>;

pub trait Carries {
    type Int: Integer;
}

impl Carries for Carrier<0> {
    type Int = i32;
}

impl Carries for Carrier<1> {
    type Int = i64;
}

impl Carries for Carrier<2> {
    type Int = i128;
}

/// A real number: a raw value with the fraction bits of the place that gave it.
#[derive(Clone, Copy)]
pub struct Real<E: Engine>(E::Real);

/// A whole number of the declared type `T`, which it need not fit.
#[derive(Clone, Copy)]
pub struct Int<E: Engine, T>(E::Int, PhantomData<T>);

/// A number inside a body.
#[diagnostic::on_unimplemented(message = "`{Self}` is not a number", label = "this operation needs numbers")]
pub trait Number: Copy {
    type Engine: Engine;
    const REAL: bool;
    fn raw(self) -> i128;
    /// A value that is never used may be cut off. The plan's integers hold all others.
    fn of(raw: i128) -> Self;
}

impl<E: Engine> Number for Real<E> {
    type Engine = E;
    const REAL: bool = true;

    #[inline(always)]
    fn raw(self) -> i128 {
        self.0.widen()
    }

    #[inline(always)]
    fn of(raw: i128) -> Self {
        Self(E::Real::truncate(raw))
    }
}

impl<E: Engine, T: Copy> Number for Int<E, T> {
    type Engine = E;
    const REAL: bool = false;

    #[inline(always)]
    fn raw(self) -> i128 {
        self.0.widen()
    }

    #[inline(always)]
    fn of(raw: i128) -> Self {
        Self(E::Int::truncate(raw), PhantomData)
    }
}

/// A float in a named constant, as a raw value with the fraction bits of the place that names it.
#[derive(Clone, Copy)]
pub struct Entry(pub(super) i64);
