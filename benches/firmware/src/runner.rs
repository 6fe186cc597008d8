//! Runs a version on seeded inputs, and prints its line.

use crate::number::{Input, Number, Output};
use board::{bench_begin, bench_end, hex, is_wanted, print};
use core::hint::black_box;
use core::mem::MaybeUninit;

/// The calls that are counted and hashed.
const CALLS: u32 = 64;
const SEED: u32 = 0x2545_f491;

type Step<S, I> = unsafe fn(&mut S, &I, *mut ());

/// # Safety
/// `place` has room for a `T`.
#[inline(always)]
pub unsafe fn put<T>(place: *mut (), value: T) {
    unsafe { place.cast::<T>().write(value) }
}

/// A function from a state `S` and an input `I` to an `O`.
pub struct Version<S, I, O> {
    name: &'static str,
    step: Step<S, I>,
    output: core::marker::PhantomData<O>,
}

#[unsafe(no_mangle)]
#[inline(never)]
unsafe fn bench_drive(step: Step<(), ()>, state: *mut (), input: *const (), output: *mut ()) {
    unsafe { step(&mut *state, &*input, output) };
    // No tail call: the function must return here.
    black_box(());
}

impl<S, I, O> Version<S, I, O> {
    /// `_like` does what `step` does, and so names its result's type.
    pub fn new(name: &'static str, step: Step<S, I>, _like: fn(&mut S, &I) -> O) -> Self {
        Self { name, step, output: core::marker::PhantomData }
    }

    fn call(&self, state: &mut S, input: &I) -> O {
        let mut output = MaybeUninit::<O>::uninit();
        // SAFETY: references to sized types are all passed alike, and the function writes an `O`.
        unsafe {
            let step = black_box(core::mem::transmute::<Step<S, I>, Step<(), ()>>(self.step));
            let pointers = black_box((&raw mut *state, &raw const *input, output.as_mut_ptr()));
            bench_begin();
            bench_drive(step, pointers.0.cast(), pointers.1.cast(), pointers.2.cast());
            bench_end();
            output.assume_init()
        }
    }
}

/// The proved version, and the one in `f64`.
pub struct Bench<Ours, Ideal> {
    pub ours: Ours,
    #[cfg_attr(target_os = "none", expect(dead_code, reason = "only the host measures errors"))]
    pub ideal: Ideal,
}

impl<I: Input, S: Default, O: Output, T: Default, P: Output> Bench<Version<S, I, O>, Version<T, I::Double, P>> {
    pub fn run<U: Default, J, Q: Output>(&self, version: &Version<U, J, Q>, convert: fn(I) -> J) {
        if !is_wanted(version.name) {
            return;
        }
        let (mut state, mut seed, mut hash) = (U::default(), SEED, 0x811c_9dc5_u32);
        for _ in 0..CALLS {
            version.call(&mut state, &convert(I::draw(&mut seed))).each(&mut |number| {
                if let Number::Fix(raw, _) | Number::Raw(raw) = number {
                    hash = (hash ^ raw as u32).wrapping_mul(0x0100_0193).rotate_left(5);
                }
            });
        }
        print(version.name.as_bytes());
        hex(&hash.to_be_bytes());
        #[cfg(not(target_os = "none"))]
        print!(" {}", self.error(version, convert));
        print(b"\n");
    }

    /// It is infinite if one gives `None` where another does not.
    #[cfg(not(target_os = "none"))]
    fn error<U: Default, J, Q: Output>(&self, version: &Version<U, J, Q>, convert: fn(I) -> J) -> f64 {
        fn numbers(output: impl Output) -> Vec<Number> {
            let mut all = Vec::new();
            output.each(&mut |number| all.push(number));
            all
        }
        let (mut states, mut seed, mut most) = (<(S, T, U)>::default(), SEED, 0f64);
        for _ in 0..16_384 {
            let input = I::draw(&mut seed);
            let ours = numbers(self.ours.call(&mut states.0, &input));
            let ideal = numbers(self.ideal.call(&mut states.1, &input.double()));
            let theirs = numbers(version.call(&mut states.2, &convert(input)));
            if ours.len() != ideal.len() || theirs.len() != ideal.len() {
                return f64::INFINITY;
            }
            for ((ours, ideal), theirs) in ours.into_iter().zip(ideal).zip(theirs) {
                let (Number::Fix(_, unit), Number::Float(ideal)) = (ours, ideal) else { return f64::INFINITY };
                let units = match theirs {
                    Number::Fix(raw, _) | Number::Raw(raw) => f64::from(raw),
                    Number::Float(value) => value / unit,
                };
                most = most.max(if units.is_nan() { f64::INFINITY } else { (units - ideal / unit).abs() });
            }
        }
        most
    }
}
