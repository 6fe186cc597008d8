//! A linear-phase low-pass filter of 64 taps.
//!
//! The `matched` variant has the peers' coefficients. The plain entries have those that `filter!` chooses.
//! The `budget` variant's only tuning is the measured error of the more accurate peer.

use crate::data::FIR;
use crate::entry::{Entry, Kernel, LONG, Long, SHORT, Short, Signals, quantise, quantise16};
use dsp_fixedpoint::{Q16, Q32};
use dsp_process::SplitProcess;
use fixed::types::{I1F15, I1F31, I3F13, I3F29, I4F28, I4F60};
use idsp::hbf::EvenSymmetric;
use surefix::prelude::*;

macro_rules! surefix {
    ($($kernel:ident($in:ty) -> $out:ty { $($keys:tt)* })*) => {$(
        filter! {
            pub struct $kernel($in) -> $out {
                b: [
                    0.0006544361, 0.0002655448, -0.0002973507, -0.0009081019, -0.0013449559, -0.0013226307,
                    -0.0006173092, 0.0007537452, 0.0023993260, 0.0035842829, 0.0034808791, 0.0015851156,
                    -0.0018773900, -0.0057862421, -0.0083746179, -0.0078964469, -0.0035018801, 0.0040538062,
                    0.0122611814, 0.0174929547, 0.0163392434, 0.0072179520, -0.0083768522, -0.0255979117,
                    -0.0372537052, -0.0359442133, -0.0166880329, 0.0208761913, 0.0715816324, 0.1255938103,
                    0.1709068654, 0.1967406737, 0.1967406737, 0.1709068654, 0.1255938103, 0.0715816324,
                    0.0208761913, -0.0166880329, -0.0359442133, -0.0372537052, -0.0255979117, -0.0083768522,
                    0.0072179520, 0.0163392434, 0.0174929547, 0.0122611814, 0.0040538062, -0.0035018801,
                    -0.0078964469, -0.0083746179, -0.0057862421, -0.0018773900, 0.0015851156, 0.0034808791,
                    0.0035842829, 0.0023993260, 0.0007537452, -0.0006173092, -0.0013226307, -0.0013449559,
                    -0.0009081019, -0.0002973507, 0.0002655448, 0.0006544361,
                ],
                $($keys)*
            }
        }

        filter_kernel!($kernel, $in, $out);
    )*};
}

surefix! {
    Surefix16(Short) -> Fix<Word<U2, U13>> {}
    Surefix32(Long) -> Fix<Word<U2, U29>> {}
    Full16(Fix<Word<U0, U15>>) -> Fix<Word<U1, U14>> {}
    Budget16(Short) -> Fix<Word<U2, U13>, range!(-2, 2, error = 2.5e-4)> {}
    Budget32(Long) -> Fix<Word<U2, U29>, range!(-2, 2, error = 3.3e-9)> {}
    Matched16(Short) -> Fix<Word<U2, U13>> { coefficients: Word<U0, U15> }
    Matched32(Long) -> Fix<Word<U2, U29>> { coefficients: Word<U0, U31> }
}

// CMSIS-DSP reads these too, a word at a time.
#[repr(C, align(4))]
struct Aligned([i16; 64]);
#[unsafe(no_mangle)]
static FIR_Q15: Aligned = Aligned(K15);
#[unsafe(no_mangle)]
static FIR_Q31: [i32; 64] = K31;

const K15: [i16; 64] = quantise16(FIR, 15);
const K31: [i32; 64] = quantise(FIR, 31);

/// A delay line that stores each sample twice, so that the last 64 are always in one piece.
pub struct Line<T> {
    samples: [T; 128],
    newest: usize,
}

impl<T: Copy + Default> Default for Line<T> {
    fn default() -> Self {
        Self { samples: [T::default(); 128], newest: 0 }
    }
}

impl<T: Copy> Line<T> {
    #[inline(always)]
    fn push(&mut self, x: T) -> &[T] {
        self.newest = self.newest.wrapping_sub(1) % 64;
        (self.samples[self.newest], self.samples[self.newest + 64]) = (x, x);
        &self.samples[self.newest..][..64]
    }
}

/// Equal taps share a product, except where a vector unit multiplies 16-bit pairs.
macro_rules! hand {
    ($kernel:ident, $int:ty, $sum:ty, $k:expr, $shift:literal) => {
        stateful!($kernel, |line: Line<$int>, x: $int| -> $int {
            let (w, k, mut sum) = (line.push(x), const { &$k }, 1 << ($shift - 1));
            if cfg!(target_arch = "x86_64") && size_of_val(&k[0]) == 2 {
                for i in 0..64 {
                    sum += k[i] as $sum * w[i] as $sum;
                }
            } else {
                for i in 0..32 {
                    sum += k[i] as $sum * (w[i] as i32 + w[63 - i] as i32) as $sum;
                }
            }
            (sum >> $shift) as $int
        });
    };
}

hand!(Hand16, i16, i64, quantise(FIR, 33), 33);
hand!(Hand32, i32, i64, quantise(FIR, 33), 33);
hand!(HandMatched16, i16, i32, K15, 15);
hand!(HandMatched32, i32, i64, K31, 31);

/// Exact products, summed with saturation. Equal taps share a product.
macro_rules! fixed {
    ($kernel:ident, $signal:ty, $coefficient:ty, $sum:ty, $k:expr) => {
        stateful!($kernel, |line: Line<$signal>, x: $signal| -> $signal {
            let (w, k, mut sum) = (line.push(x), &$k, <$sum>::ZERO);
            for i in 0..32 {
                sum = sum.saturating_add(<$coefficient>::from_bits(k[i]).wide_mul(w[i].saturating_add(w[63 - i])));
            }
            sum.saturating_to_num()
        });
    };
}

fixed!(Fixed16, I3F13, I1F15, I4F28, K15);
fixed!(Fixed32, I3F29, I1F31, I4F60, K31);

/// The state has room for a whole slice, which is `idsp`'s quickest way.
macro_rules! idsp {
    ($kernel:ident, $int:ty, $q:ty, $k:expr) => {
        pub struct $kernel([$int; 63 + 256]);

        impl $kernel {
            const FILTER: EvenSymmetric<[$q; 32]> = EvenSymmetric(map_const!($k, <$q>::from_bits));
        }

        impl Kernel for $kernel {
            type In = $int;
            type Out = $int;

            fn new() -> Self {
                Self([0; _])
            }

            #[inline(always)]
            fn step(&mut self, x: $int) -> $int {
                Self::FILTER.process(&mut self.0, x)
            }

            #[inline(always)]
            fn slice(&mut self, xs: &[$int], ys: &mut [$int]) {
                Self::FILTER.block(&mut self.0, xs, ys);
            }
        }
    };
}

idsp!(Idsp16, i16, Q16<15>, K15);
idsp!(Idsp32, i32, Q32<31>, K31);

/// Inputs that fill their 16 bits.
const FULL: Signals = Signals { input_bits: 15, output_bits: 14, ..SHORT };

pub const ENTRIES: &[Entry] = &[
    entry!(fir16_surefix, SHORT, Surefix16),
    entry!(fir16_hand, SHORT, Hand16),
    entry!(fir16_surefix_matched, SHORT, Matched16),
    entry!(fir16_hand_matched, SHORT, HandMatched16),
    entry!(fir16_surefix_budget, SHORT, Budget16),
    entry!(fir16_fixed, SHORT, Fixed16),
    entry!(fir16_idsp, SHORT, Idsp16),
    entry!(fir16_cmsis, SHORT),
    entry!(fir16_cmsis_fast, SHORT),
    entry!(fir16full_surefix, FULL, Full16),
    entry!(fir32_surefix, LONG, Surefix32),
    entry!(fir32_hand, LONG, Hand32),
    entry!(fir32_surefix_matched, LONG, Matched32),
    entry!(fir32_hand_matched, LONG, HandMatched32),
    entry!(fir32_surefix_budget, LONG, Budget32),
    entry!(fir32_fixed, LONG, Fixed32),
    entry!(fir32_idsp, LONG, Idsp32),
    entry!(fir32_cmsis, LONG),
    entry!(fir32_cmsis_fast, LONG),
];
