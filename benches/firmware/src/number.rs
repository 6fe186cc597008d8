//! The inputs and the results of a case, in each version's own numbers.

use surefix::{Fix, Format, RangeSpec, Within};

/// A constant of hand-written code, with so many fraction bits.
pub const fn raw(value: f64, bits: u32) -> i32 {
    (value * (1u64 << bits) as f64 + 0.5f64.copysign(value)) as i32
}

/// What a proved function takes.
pub trait Input: Copy {
    type Single;
    type Double;
    type Raw;

    /// Any value of the type, each as likely as another.
    fn draw(seed: &mut u32) -> Self;
    fn single(self) -> Self::Single;
    fn double(self) -> Self::Double;
    fn raw(self) -> Self::Raw;
}

macro_rules! input {
    ([$($generics:tt)*] $type:ty, |$seed:ident| $draw:expr, |$x:ident| $($name:ident $alias:ident: $to:ty = $value:expr;)*) => {
        impl<$($generics)*> Input for $type {
            fn draw($seed: &mut u32) -> Self {
                $draw
            }

            $(type $alias = $to;

            fn $name(self) -> $to {
                let $x = self;
                $value
            })*
        }
    };
}

input! {
    [F: Format, R: RangeSpec] Fix<F, Within<R>>,
    |seed| {
        let [low, high] = [Self::MIN, Self::MAX].map(|end| Into::<i128>::into(end.to_raw()) as i32);
        Self::try_from_raw_int(low + (board::random(seed) % (high - low + 1) as u32) as i32).unwrap()
    },
    |x| single Single: f32 = x.to_f32(); double Double: f64 = x.to_f64(); raw Raw: F::Raw = x.to_raw();
}

// The reading of a 10-bit converter.
input! {
    [] u16, |seed| (board::random(seed) >> 22) as u16,
    |x| single Single: u16 = x; double Double: u16 = x; raw Raw: u16 = x;
}

input! {
    [T: Input, const N: usize] [T; N], |seed| core::array::from_fn(|_| T::draw(seed)),
    |x| single Single: [T::Single; N] = x.map(T::single);
    double Double: [T::Double; N] = x.map(T::double);
    raw Raw: [T::Raw; N] = x.map(T::raw);
}

macro_rules! tuples {
    ($([$($T:ident $i:tt)*])*) => {$(
        input! {
            [$($T: Input),*] ($($T,)*), |seed| ($($T::draw(seed),)*),
            |x| single Single: ($($T::Single,)*) = ($(x.$i.single(),)*);
            double Double: ($($T::Double,)*) = ($(x.$i.double(),)*);
            raw Raw: ($($T::Raw,)*) = ($(x.$i.raw(),)*);
        }
    )*};
}
tuples!([A 0] [A 0 B 1] [A 0 B 1 C 2] [A 0 B 1 C 2 D 3]);

/// One number of a result.
#[derive(Clone, Copy)]
#[cfg_attr(target_os = "none", expect(dead_code, reason = "only the host measures errors"))]
pub enum Number {
    /// A raw value, and the last place of its format.
    Fix(i32, f64),
    Raw(i32),
    Float(f64),
}

/// What a version returns.
pub trait Output {
    fn each(&self, visit: &mut impl FnMut(Number));
}

macro_rules! outputs {
    ($([$($generics:tt)*] $type:ty, |$x:ident, $visit:ident| $each:expr;)*) => {$(
        impl<$($generics)*> Output for $type {
            fn each(&self, $visit: &mut impl FnMut(Number)) {
                let $x = self;
                $each
            }
        }
    )*};
}

outputs! {
    [F: Format, R: RangeSpec] Fix<F, Within<R>>, |x, visit| {
        visit(Number::Fix(Into::<i128>::into(x.to_raw()) as i32, Fix::<F>::try_from_raw_int(1).unwrap().to_f64()))
    };
    [] i16, |x, visit| visit(Number::Raw((*x).into()));
    [] f32, |x, visit| visit(Number::Float((*x).into()));
    [] f64, |x, visit| visit(Number::Float(*x));
    [T: Output] Option<T>, |x, visit| x.iter().for_each(|inner| inner.each(visit));
    [T: Output, const N: usize] [T; N], |x, visit| x.iter().for_each(|inner| inner.each(visit));
    [A: Output, B: Output] (A, B), |x, visit| {
        x.0.each(visit);
        x.1.each(visit)
    };
}

/// The methods that a float has only with `std`.
#[cfg_attr(not(target_os = "none"), expect(dead_code, reason = "the host has `std`"))]
pub trait Libm: Sized {
    fn sqrt(self) -> Self;
    fn ln(self) -> Self;
    fn log10(self) -> Self;
    fn sin_cos(self) -> (Self, Self);
    fn powi(self, count: u32) -> Self;
}

macro_rules! libm {
    ($($float:ty: $sqrt:ident $ln:ident $log10:ident $sin_cos:ident;)*) => {$(
        impl Libm for $float {
            fn sqrt(self) -> Self {
                libm::$sqrt(self)
            }

            fn ln(self) -> Self {
                libm::$ln(self)
            }

            fn log10(self) -> Self {
                libm::$log10(self)
            }

            fn sin_cos(self) -> (Self, Self) {
                libm::$sin_cos(self)
            }

            fn powi(self, count: u32) -> Self {
                (1..count).fold(self, |power, _| power * self)
            }
        }
    )*};
}

libm! {
    f32: sqrtf logf log10f sincosf;
    f64: sqrt log log10 sincos;
}
