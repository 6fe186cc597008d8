//! What an array operator accepts.

use super::terms::WithShape;
use crate::format::nat::Length;
use crate::format::{Format, Sealed};
use crate::number::operand::Operand;
use crate::number::scope::Scope;
use crate::number::term::Term;
use core::marker::PhantomData;

/// A vector or a matrix, of variables or of constants. The members mirror those of `Operand`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a vector or a matrix",
    note = "write constant ones as `k!([1, 2])`"
)]
pub trait Array: Sealed {
    type Rows: Length;
    type Columns: Length;
    type Scope: Scope;
    type Meets<F: Format>: Format;
    type Term<F: Format>: Term;
    /// Element `i`, counting row by row.
    fn element<F: Format>(&self, i: usize) -> i128;
}

pub type ShapedTerm<A, F> = WithShape<<A as Array>::Term<F>, <A as Array>::Rows, <A as Array>::Columns>;

/// A scalar that stands for every element of an array like `A`.
pub struct Each<X, A>(X, PhantomData<A>);

impl<X, A> Each<X, A> {
    #[inline(always)]
    pub const fn new(scalar: X) -> Self {
        Self(scalar, PhantomData)
    }
}

impl<X, A> Sealed for Each<X, A> {}

impl<X: Operand, A: Array> Array for Each<X, A> {
    type Rows = A::Rows;
    type Columns = A::Columns;
    type Scope = X::Scope;
    type Meets<F: Format> = X::Meets<F>;
    type Term<F: Format> = X::Term<F>;

    #[inline(always)]
    fn element<F: Format>(&self, _: usize) -> i128 {
        self.0.raw::<F>()
    }
}
