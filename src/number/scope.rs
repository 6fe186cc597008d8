//! Whether a value belongs to a call of a `proved!` function.
//!
//! An input's mark says "this very value". It is sound because marked values exist only inside one
//! call: they carry that call's invariant lifetime, no constructor makes one, and a body captures
//! nothing, so the marks of two calls never meet.
//!
//! The scope also decides what `.narrow::<T>()` gives. Where the code needs a `T` (an argument, an
//! annotated `let`), it is a `T`. Elsewhere in a `proved!` body it keeps its history, so that the
//! proof sees through it. The choice is an inference variable with a default: a bound on an
//! `impl Trait` type wins over a blanket impl, as it does for `impl Into<u32>`. The body is checked
//! before its chooser is known to be that type, so the default applies last. Soundness does not
//! depend on the outcome, since both are guarded.

use super::ranges::RangeSpec;
use super::term::{Opaque, Term};
use crate::format::nat::Nat;
use crate::format::{Format, Invariant};

pub trait Scope {
    /// The scope of a value computed from this scope's and another's.
    type Join<S: Scope>: Scope;
    type Chooser;
    /// The history of an angle: kept inside, lost outside.
    type Remember<T: Term>: History;
}

pub struct Outside;

impl Scope for Outside {
    type Join<S: Scope> = S;
    type Chooser = Self;
    type Remember<T: Term> = Lost;
}

pub struct Inside<'call, Chooser>(Invariant<(&'call (), Chooser)>);

impl<Chooser> Scope for Inside<'_, Chooser> {
    type Join<S: Scope> = Self;
    type Chooser = Chooser;
    type Remember<T: Term> = Kept<Self, T>;
}

pub type Join<A, B> = <A as Scope>::Join<B>;

/// What is known of a value beside its declared range.
pub trait History {
    type Scope: Scope;
    type Term<F: Format, R: RangeSpec, N: Nat>: Term;
}

pub struct Lost;

impl History for Lost {
    type Scope = Outside;
    type Term<F: Format, R: RangeSpec, N: Nat> = Opaque<F, R, N>;
}

pub struct Kept<S, T>(Invariant<(S, T)>);

impl<S: Scope, T: Term> History for Kept<S, T> {
    type Scope = S;
    type Term<F: Format, R: RangeSpec, N: Nat> = T;
}

pub struct Keep;
pub struct Lose;

/// Any chooser may lose history; that of a straight-line body would rather keep it.
pub trait Choose<Choice> {}

impl<C> Choose<Lose> for C {}

/// Any target is allowed; a body's chooser would rather have the return type.
pub trait Prefer<Target> {}

impl<C, Target> Prefer<Target> for C {}

/// Ties a choice to the history that it gives, in both directions of inference.
pub trait Remembers<Choice, H, S, T> {}

impl<S, T> Remembers<Lose, Lost, S, T> for () {}
impl<S, T> Remembers<Keep, Kept<S, T>, S, T> for () {}

/// Type equality that infers either side from the other.
#[diagnostic::on_unimplemented(
    message = "cannot convert this value to `{T}`",
    note = "the target must be a declared type of the same kind and size, such as `Fix<Word<U3, U12>, range!(-2, 2)>`"
)]
pub trait Is<T> {}

impl<T> Is<T> for T {}

/// Gives the chooser of a body with or without branches and loops. Their arms and rounds must
/// agree in type, which only declared types do.
pub struct Body<const BRANCHES: bool>;

impl Choose<Keep> for Body<false> {}

impl Body<false> {
    /// Keeps history, and prefers the return type `R`.
    pub const fn chooser<R>() -> impl Choose<Keep> + Prefer<R> {
        Self
    }
}

impl Body<true> {
    /// Loses history, and prefers the return type `R`.
    pub const fn chooser<R>() -> impl Prefer<R> {
        Self
    }
}
