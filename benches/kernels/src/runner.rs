//! Runs every entry, sample by sample and over slices, and prints what went in and came out.
//!
//! The report counts the instructions in the functions that `bench_drive` calls.

use crate::entry::{Entry, Signals, State};
use board::{bench_begin, bench_end, hex, is_wanted, print, random};
use core::hint::black_box;

/// The samples in a slice. `kernels.c` sizes its buffers by this too.
const BLOCK: usize = 256;

/// A slice of the widest samples.
#[repr(align(64))]
struct Buffer([u8; BLOCK * 8]);

fn entries() -> impl Iterator<Item = &'static Entry> {
    crate::ENTRIES.iter().copied().flatten().filter(|entry| is_wanted(entry.name))
}

/// Seeded, uniform noise over the whole input range.
fn fill(buffer: &mut Buffer, signals: Signals, seed: &mut u32) {
    for number in buffer.0.chunks_exact_mut(signals.bytes).take(BLOCK * signals.inputs) {
        number.copy_from_slice(&(random(seed) as i32 >> (31 - signals.input_bits)).to_le_bytes()[..signals.bytes]);
    }
}

#[unsafe(no_mangle)]
#[inline(never)]
fn bench_drive(entry: &Entry, sliced: bool, state: &mut State, xs: &Buffer, ys: &mut Buffer) {
    let Signals { bytes, inputs, outputs, .. } = entry.signals;
    let (state, xs, ys) = ((&raw mut *state).cast(), xs.0.as_ptr(), ys.0.as_mut_ptr());
    // SAFETY: the state is the entry's, and the buffers hold a block of samples that are in range.
    unsafe {
        if sliced {
            (entry.slice)(state, xs.cast(), ys.cast(), BLOCK);
        } else {
            for i in 0..BLOCK {
                (entry.step)(state, xs.add(i * bytes * inputs).cast(), ys.add(i * bytes * outputs).cast());
            }
        }
    }
    // No tail call: the kernel must return here.
    black_box(());
}

/// Prints a line for each entry and mode: the name, a header, then each block's inputs and outputs.
fn run(blocks: usize) {
    let (mut state, mut xs, mut ys) = (State([0; _]), Buffer([0; _]), Buffer([0; _]));
    for entry in entries() {
        let Signals { bytes, inputs, outputs, input_bits, output_bits } = entry.signals;
        for sliced in [false, true] {
            let mut seed = 0x2545_f491;
            print(entry.name.as_bytes());
            hex(&[sliced as u8, bytes as u8, input_bits as u8, output_bits as u8]);
            // SAFETY: every entry asserts that its state fits.
            unsafe { (entry.init)((&raw mut state).cast()) };
            bench_begin();
            for _ in 0..blocks {
                fill(&mut xs, entry.signals, &mut seed);
                bench_drive(black_box(entry), sliced, &mut state, &xs, &mut ys);
                hex(&xs.0[..BLOCK * bytes * inputs]);
                hex(&ys.0[..BLOCK * bytes * outputs]);
            }
            bench_end();
            print(b"\n");
        }
    }
}

#[cfg(target_os = "none")]
#[unsafe(no_mangle)]
extern "C" fn bench_main() {
    run(1);
}

#[cfg(not(target_os = "none"))]
mod host {
    use super::*;
    use std::time::Instant;

    /// Prints each entry's nanoseconds a sample: the best of many short rounds, taken in turn, so
    /// that other work on the machine drops out.
    fn time() {
        let (mut state, mut xs, mut ys) = (State([0; _]), Buffer([0; _]), Buffer([0; _]));
        let mut runs: Vec<_> =
            entries().flat_map(|entry| [(entry, false, f64::MAX), (entry, true, f64::MAX)]).collect();
        for round in 1..=100 {
            for (entry, sliced, best) in &mut runs {
                fill(&mut xs, entry.signals, &mut { round });
                // SAFETY: every entry asserts that its state fits.
                unsafe { (entry.init)((&raw mut state).cast()) };
                let start = Instant::now();
                for _ in 0..32 {
                    bench_drive(entry, *sliced, &mut state, &xs, &mut ys);
                }
                *best = best.min(start.elapsed().as_secs_f64() * 1e9 / (32 * BLOCK) as f64);
            }
        }
        for (entry, sliced, best) in runs {
            println!("{} {sliced} {best}", entry.name);
        }
    }

    #[unsafe(no_mangle)]
    extern "C" fn main(arguments: i32) -> i32 {
        if arguments > 1 {
            time();
        } else {
            run(16);
        }
        0
    }
}
