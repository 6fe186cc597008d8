//! The types that need no help from the macro: numbers, and the containers of `core`.

use super::bench::{Bench, Boxed, Number, SIDES, Variant, cast};
use crate::format::Format;
use crate::format::integer::Integer;
use crate::format::nat::Length;
use crate::linear::matrix::Matrix;
use crate::number::angle::{Angle, Turn};
use crate::number::bound::Within;
use crate::number::fix::Fix;
use crate::number::ranges::{RangeSpec, Uniform};
use alloc::{boxed::Box, rc::Rc, vec::Vec};
use core::any::Any;

/// A container, whatever is in it.
pub trait Container: Any {
    fn open(bench: &mut Bench);
}

/// A type that has none of the user's in it, or none that can be changed.
pub trait Native: Any {
    fn teach(bench: &mut Bench);
}

fn starts<T: Any>(bench: &mut Bench, make: fn(&Bench) -> Option<T>) {
    bench.learn::<T>().start = Some(Rc::new(move |bench| make(bench).map(|value| Box::new(value) as Boxed)));
}

pub fn variant<T: Any>(
    bench: &mut Bench,
    name: &'static str,
    test: fn(&T) -> bool,
    make: Option<fn(&Bench) -> Option<T>>,
) {
    let test = Box::new(move |value: &dyn Any| value.downcast_ref().is_some_and(test));
    let variant = bench.learn::<T>().variants.entry(name).or_insert(Variant { test, build: None });
    if let Some(make) = make {
        variant.build = Some(Rc::new(move |bench| make(bench).map(|value| Box::new(value) as Boxed)));
    }
}

pub fn part<T: Any, F: Any>(bench: &mut Bench, name: &str, reach: fn(&mut T) -> Option<&mut F>) {
    bench.learn::<T>().fields.insert(
        name.into(),
        Box::new(move |value, visit| {
            if let Some(part) = reach(cast(value)) {
                visit(part);
            }
        }),
    );
}

macro_rules! numbers {
    ($([$($generics:tt)*] $type:ty, $start:expr, $get:expr, $set:expr;)*) => {$(
        impl<$($generics)*> Native for $type {
            fn teach(bench: &mut Bench) {
                starts::<Self>(bench, |_| Some($set($start)));
                bench.learn::<Self>().number = Some(Number {
                    get: |value| $get(*value.downcast_ref::<Self>().expect("surefix: a shape serves only its own type")),
                    set: |value, raw| *cast::<Self>(value) = $set(raw),
                });
            }
        }
    )*};
    ($($int:ident)*) => {
        numbers! { $([] $int, 0, $int::widen, $int::truncate;)* }
    };
}

numbers!(i8 i16 i32 i64 isize u8 u16 u32 u64 usize i128);
numbers! {
    [] bool, 0, i128::from, |raw| raw != 0;
    [I: Turn] Angle<I>, 0, |x: Self| x.to_raw().widen(), |raw| Self::from_raw(I::truncate(raw));
    // A raw value outside the range is put on an end, so that no invalid number is ever made.
    [F: Format, R: Uniform + 'static] Fix<F, Within<R>>, 0, |x: Self| x.to_raw().widen(), |raw: i128| {
        let span = R::RANGES.first.on(F::LAYOUT).span;
        Self::proved(raw.max(span.lo).min(span.hi))
    };
}

/// The value nearest to a raw one that a matrix's element can have.
fn element<F: Format, L: RangeSpec>(index: usize, raw: i128) -> i128 {
    let own = (0..index).fold(L::RANGES, |ranges, _| ranges.rest.unwrap_or(ranges));
    let span = own.first.on(F::LAYOUT).span;
    raw.max(span.lo).min(span.hi)
}

/// An element is visited as its raw value.
impl<F: Format, R: Length, C: Length, L: RangeSpec + 'static> Native for Matrix<F, R, C, Within<L>> {
    fn teach(bench: &mut Bench) {
        i128::teach(bench);
        starts(bench, |_| Some(Self::proved(|i| element::<F, L>(i, 0))));
        bench.learn::<Self>().element = Some(|matrix, index, visit| {
            let matrix = cast::<Self>(matrix);
            let mut raw = matrix.as_raw()[index].widen();
            visit(&mut raw);
            *matrix = Self::proved(|i| if i == index { element::<F, L>(i, raw) } else { matrix.as_raw()[i].widen() });
        });
    }
}

impl Native for () {
    fn teach(bench: &mut Bench) {
        starts(bench, |_| Some(()));
    }
}

impl<T: ?Sized> Native for &'static T {
    fn teach(_: &mut Bench) {}
}

impl<T: ?Sized> Native for &'static mut T {
    fn teach(_: &mut Bench) {}
}

impl<T: Any, const N: usize> Container for [T; N] {
    fn open(bench: &mut Bench) {
        starts::<Self>(bench, |bench| (0..N).map(|_| bench.make()).collect::<Option<Vec<T>>>()?.try_into().ok());
        bench.learn::<Self>().element = Some(|array, index, visit| visit(&mut cast::<Self>(array)[index]));
    }
}

impl<T: Any> Container for Option<T> {
    fn open(bench: &mut Bench) {
        part(bench, SIDES[0], Self::as_mut);
        part::<Self, ()>(bench, SIDES[1], |_| None);
        variant(bench, SIDES[0], Self::is_some, Some(|bench| bench.make().map(Some)));
        variant(bench, SIDES[1], Self::is_none, Some(|_| Some(None)));
    }
}

impl<T: Any, Bad: Any> Container for Result<T, Bad> {
    fn open(bench: &mut Bench) {
        part(bench, SIDES[0], |value: &mut Self| value.as_mut().ok());
        part(bench, SIDES[1], |value: &mut Self| value.as_mut().err());
        variant(bench, SIDES[0], Self::is_ok, Some(|bench| bench.make().map(Ok)));
        variant(bench, SIDES[1], Self::is_err, Some(|bench| bench.make().map(Err)));
    }
}

macro_rules! filled {
    ($([$($member:ident)*; $($generics:tt)*] $type:ty;)*) => {$(
        impl<$($member: Native,)* $($generics)*> Native for $type {
            fn teach(bench: &mut Bench) {
                Self::open(bench);
                $($member::teach(bench);)*
            }
        }
    )*};
}

filled! {
    [T; const N: usize] [T; N];
    [T;] Option<T>;
    [T Bad;] Result<T, Bad>;
}

macro_rules! tuples {
    ($([$($member:ident $i:tt)*])*) => {$(
        impl<$($member: Any),*> Container for ($($member,)*) {
            fn open(bench: &mut Bench) {
                starts::<Self>(bench, |bench| Some(($(bench.make::<$member>()?,)*)));
                $(part(bench, stringify!($i), |tuple: &mut Self| Some(&mut tuple.$i));)*
            }
        }

        filled! { [$($member)*;] ($($member,)*); }
    )*};
}

tuples!([A 0] [A 0 B 1] [A 0 B 1 C 2] [A 0 B 1 C 2 D 3] [A 0 B 1 C 2 D 3 E 4] [A 0 B 1 C 2 D 3 E 4 F 5]);
tuples!([A 0 B 1 C 2 D 3 E 4 F 5 G 6] [A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7]);
