//! The one calling convention, which Rust and C implementations share.

use core::ffi::c_void;
use surefix::prelude::*;

/// An implementation. `In` and `Out` have the layout of an `i16` or an `i32`, or of a pair of them.
pub trait Kernel {
    type In: Copy;
    type Out;

    fn new() -> Self;

    fn step(&mut self, x: Self::In) -> Self::Out;

    #[inline(always)]
    fn slice(&mut self, xs: &[Self::In], ys: &mut [Self::Out]) {
        for (x, y) in xs.iter().zip(ys) {
            *y = self.step(*x);
        }
    }
}

/// Room for any kernel's state.
#[repr(align(64))]
pub struct State(#[expect(dead_code, reason = "kernels reach it by pointer")] pub [u8; 2048]);

pub type Init = unsafe extern "C" fn(state: *mut c_void);
pub type Step = unsafe extern "C" fn(state: *mut c_void, x: *const c_void, y: *mut c_void);
pub type Slice = unsafe extern "C" fn(state: *mut c_void, xs: *const c_void, ys: *mut c_void, len: usize);

/// What an entry is fed, and what it returns.
#[derive(Clone, Copy)]
pub struct Signals {
    /// The size of one number.
    pub bytes: usize,
    pub inputs: usize,
    pub outputs: usize,
    /// The inputs are within ±2^`input_bits`.
    pub input_bits: u32,
    /// The fraction bits of an output.
    pub output_bits: u32,
}

pub struct Entry {
    pub name: &'static str,
    pub signals: Signals,
    pub init: Init,
    pub step: Step,
    pub slice: Slice,
}

/// An [`Entry`] for a [`Kernel`], or without one, for the C functions of that name.
macro_rules! entry {
    ($name:ident, $signals:expr, $kernel:ty) => {{
        use core::ffi::c_void;
        use $crate::entry::{Entry, Init, Kernel, Slice, State, Step};
        type K = $kernel;
        type In = <K as Kernel>::In;
        type Out = <K as Kernel>::Out;
        assert!(size_of::<K>() <= size_of::<State>() && align_of::<K>() <= align_of::<State>());
        assert!(size_of::<In>() == $signals.bytes * $signals.inputs);
        assert!(size_of::<Out>() == $signals.bytes * $signals.outputs);

        #[unsafe(export_name = concat!(stringify!($name), "_init"))]
        extern "C" fn init(state: &mut core::mem::MaybeUninit<K>) {
            state.write(K::new());
        }

        #[unsafe(export_name = concat!(stringify!($name), "_step"))]
        extern "C" fn step(state: &mut K, x: &In, y: &mut Out) {
            *y = state.step(*x);
        }

        #[unsafe(export_name = concat!(stringify!($name), "_slice"))]
        unsafe extern "C" fn slice(state: &mut K, xs: *const In, ys: *mut Out, len: usize) {
            // SAFETY: the runner passes two separate buffers of `len` samples.
            unsafe { state.slice(core::slice::from_raw_parts(xs, len), core::slice::from_raw_parts_mut(ys, len)) }
        }

        // SAFETY: references and pointers are passed alike.
        unsafe {
            Entry {
                name: stringify!($name),
                signals: $signals,
                init: core::mem::transmute::<*const c_void, Init>(init as *const c_void),
                step: core::mem::transmute::<*const c_void, Step>(step as *const c_void),
                slice: core::mem::transmute::<*const c_void, Slice>(slice as *const c_void),
            }
        }
    }};
    ($name:ident, $signals:expr) => {{
        use core::ffi::c_void;
        unsafe extern "C" {
            #[link_name = concat!(stringify!($name), "_init")]
            fn init(state: *mut c_void);
            #[link_name = concat!(stringify!($name), "_step")]
            fn step(state: *mut c_void, x: *const c_void, y: *mut c_void);
            #[link_name = concat!(stringify!($name), "_slice")]
            fn slice(state: *mut c_void, xs: *const c_void, ys: *mut c_void, len: usize);
        }
        $crate::entry::Entry { name: stringify!($name), signals: $signals, init, step, slice }
    }};
}

/// A [`Kernel`] with no state.
macro_rules! function {
    ($(#[$doc:meta])* $name:ident, |$x:ident: $in:ty| -> $out:ty $body:block) => {
        $(#[$doc])*
        pub struct $name;

        impl $crate::entry::Kernel for $name {
            type In = $in;
            type Out = $out;

            fn new() -> Self {
                Self
            }

            #[inline(always)]
            fn step(&mut self, $x: $in) -> $out $body
        }
    };
}

/// A [`Kernel`] whose state starts from its default.
macro_rules! stateful {
    ($(#[$doc:meta])* $name:ident, |$state:ident: $type:ty, $x:ident: $in:ty| -> $out:ty $body:block) => {
        $(#[$doc])*
        pub struct $name($type);

        impl $crate::entry::Kernel for $name {
            type In = $in;
            type Out = $out;

            fn new() -> Self {
                Self(Default::default())
            }

            #[inline(always)]
            fn step(&mut self, $x: $in) -> $out {
                let $state = &mut self.0;
                $body
            }
        }
    };
}

/// Makes a `filter!` a [`Kernel`].
macro_rules! filter_kernel {
    ($name:ident, $in:ty, $out:ty) => {
        impl $crate::entry::Kernel for $name {
            type In = $in;
            type Out = $out;

            fn new() -> Self {
                $name::new()
            }

            #[inline(always)]
            fn step(&mut self, x: $in) -> $out {
                $name::step(self, x)
            }

            #[inline(always)]
            fn slice(&mut self, xs: &[$in], ys: &mut [$out]) {
                self.run(xs, ys);
            }
        }
    };
}

/// `map` for a constant array. It takes as many elements as the result has.
macro_rules! map_const {
    ($array:expr, $function:expr) => {{
        let (mut mapped, mut i) = ([$function(0); _], 0);
        while i < <[_]>::len(&mapped) {
            mapped[i] = $function($array[i]);
            i += 1;
        }
        mapped
    }};
}

pub type Short = Fix<Word<U2, U13>, range!(-1, 1)>;
pub type Long = Fix<Word<U2, U29>, range!(-1, 1)>;

/// One input in [-1, 1] and one output, with 13 fraction bits in 16. That is the headroom that
/// CMSIS-DSP asks for in its fast filters.
pub const SHORT: Signals = Signals { bytes: 2, inputs: 1, outputs: 1, input_bits: 13, output_bits: 13 };
/// The same with 29 in 32.
pub const LONG: Signals = Signals { bytes: 4, inputs: 1, outputs: 1, input_bits: 29, output_bits: 29 };

/// Coefficients with `bits` fraction bits, rounded to nearest.
pub const fn quantise<const N: usize>(values: [f64; N], bits: u32) -> [i32; N] {
    let (mut raws, mut i) = ([0; N], 0);
    while i < N {
        let scaled = values[i] * (1u64 << bits) as f64;
        assert!(scaled.abs() < i32::MAX as f64);
        raws[i] = (scaled + 0.5f64.copysign(scaled)) as i32;
        i += 1;
    }
    raws
}

/// The same, for those that fit 16 bits.
pub const fn quantise16<const N: usize>(values: [f64; N], bits: u32) -> [i16; N] {
    let (long, mut raws, mut i) = (quantise(values, bits), [0; N], 0);
    while i < N {
        assert!(long[i] as i16 as i32 == long[i]);
        raws[i] = long[i] as i16;
        i += 1;
    }
    raws
}
