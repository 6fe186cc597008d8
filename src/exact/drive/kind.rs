//! A type as a value, so that a driver can treat types that the macro cannot see.
//!
//! Each question is an inherent method with a bound and a trait's method without one, as in `ship`. Where an
//! answer is "there is nothing here", it is the kind of `()`, which a stand-in with every field then replaces.
//! So whatever the types turn out to be, a driver compiles.

use super::bench::{Bench, Boxed, cast, unbox};
use super::native::{Container, Native, part, variant};
use alloc::{boxed::Box, rc::Rc};
use core::any::Any;
use core::marker::PhantomData;

pub struct Kind<T: ?Sized>(pub PhantomData<T>);

impl<T: ?Sized> Clone for Kind<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: ?Sized> Copy for Kind<T> {}

const fn kind<T: ?Sized>() -> Kind<T> {
    Kind(PhantomData)
}

/// The source of a driver's kinds. If the body has a type error, its parameter has no value, and the compiler
/// then reports nothing more about what comes from it.
pub struct Gate<const REFUSED: bool>;

impl<const REFUSED: bool> Gate<REFUSED> {
    pub fn kind<T: ?Sized>(&self) -> Kind<T> {
        kind()
    }

    /// The type that a pattern matches.
    pub fn matched<T>(&self, _: impl Fn(T)) -> Kind<T> {
        kind()
    }
}

/// Stands for an array whose elements a pattern or a literal lists.
type Members<T> = (T, T, T, T, T, T, T, T, T, T, T, T);

impl<T: ?Sized> Kind<T> {
    /// Stands for an argument in code that is only type-checked.
    pub fn any<'a>(self) -> &'a mut T {
        unreachable!("surefix: this code is only type-checked")
    }
}

impl<T: Any> Kind<T> {
    pub fn take(self, argument: &mut Option<Boxed>) -> T {
        unbox(argument.take().expect("surefix: an argument is taken once"))
    }

    /// The type of a field.
    pub fn of<F>(self, _: impl Fn(T) -> F) -> Kind<F> {
        kind()
    }

    pub fn variant(
        self,
        bench: &mut Bench,
        name: &'static str,
        test: fn(&T) -> bool,
        make: Option<fn(&Bench) -> Option<T>>,
    ) {
        variant(bench, name, test, make);
    }

    pub fn payload<F: Any>(self, bench: &mut Bench, name: &str, reach: fn(&mut T) -> Option<&mut F>) -> Kind<F> {
        part(bench, name, reach);
        kind()
    }
}

impl<T: Any> Kind<T> {
    pub fn lend(self, argument: &mut Option<Boxed>) -> &mut T {
        cast(argument.as_deref_mut().expect("surefix: a lent argument is never taken"))
    }
}

/// No value of a type without a size is ever built.
pub trait NoSize<T: ?Sized>: Sized {
    fn lend(self, _: &mut Option<Boxed>) -> &mut T {
        unreachable!("surefix: this argument has no start value")
    }
}

impl<T: ?Sized> NoSize<T> for Kind<T> {}

impl<T: Native> Kind<T> {
    /// Teaches all of a type that needs no help, and leaves nothing to do.
    pub fn native(self, bench: &mut Bench) -> Kind<()> {
        T::teach(bench);
        kind()
    }
}

impl<T: Container> Kind<T> {
    /// Teaches a container, and leaves nothing that needs a default.
    pub fn open(self, bench: &mut Bench) -> Kind<()> {
        T::open(bench);
        kind()
    }
}

impl Kind<()> {
    pub fn or<Stand>(self) -> Kind<Stand> {
        kind()
    }

    pub fn members(self) -> Kind<Members<()>> {
        kind()
    }
}

impl<T, const N: usize> Kind<[T; N]> {
    pub fn inner(self) -> Kind<T> {
        kind()
    }

    pub fn members(self) -> Kind<Members<T>> {
        kind()
    }
}

impl<T> Kind<Option<T>> {
    pub fn inner(self) -> Kind<T> {
        kind()
    }
}

impl<T, Bad> Kind<Result<T, Bad>> {
    pub fn inner(self) -> Kind<T> {
        kind()
    }

    pub fn error(self) -> Kind<Bad> {
        kind()
    }
}

/// The answers for any other type.
pub trait Plain: Sized {
    fn native(self, _: &mut Bench) -> Self {
        self
    }

    fn open(self, _: &mut Bench) -> Self {
        self
    }

    fn or<Stand>(self) -> Self {
        self
    }

    fn members(self) -> Self {
        self
    }

    fn inner(self) -> Kind<()> {
        kind()
    }

    fn error(self) -> Kind<()> {
        kind()
    }
}

impl<T: ?Sized> Plain for Kind<T> {}

impl<T: Default + Any> Kind<T> {
    pub fn start(self, bench: &mut Bench) {
        bench.learn::<T>().start = Some(Rc::new(|_| Some(Box::new(T::default()))));
    }
}

pub trait NoDefault: Sized {
    fn start(self, _: &mut Bench) {}
}

impl<T: ?Sized> NoDefault for Kind<T> {}

impl<F: Copy + Any> Kind<F> {
    /// A field that is `Copy` is read and written whole, since one of a packed struct cannot be borrowed. The
    /// way that is not used is written for the stand-in.
    pub fn field<T: Any, Stand>(
        self,
        (bench, _, name): (&mut Bench, Kind<T>, &str),
        get: fn(&T) -> F,
        set: fn(&mut T, F),
        _: fn(&mut Stand) -> &mut (),
    ) {
        bench.learn::<T>().fields.insert(
            name.into(),
            Box::new(move |value, visit| {
                let mut field = get(cast(value));
                visit(&mut field);
                set(cast(value), field);
            }),
        );
    }
}

pub trait NoCopy<F: Any>: Sized {
    fn field<T: Any, Stand>(
        self,
        (bench, _, name): (&mut Bench, Kind<T>, &str),
        _: fn(&Stand),
        _: fn(&mut Stand, ()),
        borrow: fn(&mut T) -> &mut F,
    ) {
        bench.learn::<T>().fields.insert(name.into(), Box::new(move |value, visit| visit(borrow(cast(value)))));
    }
}

impl<F: Any> NoCopy<F> for Kind<F> {}
