//! A second-order low-pass filter in direct form I, and some other designs at 16 bits.
//!
//! The peers feed back their output, rounded down, and so does the `matched` variant. The plain
//! entries have the formats that `filter!` chooses. The `budget` variant's only tuning is the peers' measured error.

use crate::data::{BIQUAD, BIQUAD_BAND, BIQUAD_HIGH, BIQUAD_LOW, BIQUAD_NOTCH};
use crate::entry::{Entry, LONG, Long, SHORT, Short, Signals, quantise, quantise16};
use dsp_fixedpoint::{Q16, Q32};
use dsp_process::SplitProcess;
use fixed::types::{I2F14, I2F30, I3F13, I3F29};
use idsp::iir::{Biquad, DirectForm1};
use surefix::prelude::*;

macro_rules! surefix {
    ($($kernel:ident($in:ty) -> $out:ty { $($keys:tt)* })*) => {$(
        filter! {
            pub struct $kernel($in) -> $out {
                b: [0.0674552738890719, 0.1349105477781438, 0.0674552738890719],
                a: [1, -1.1429805025399011, 0.41280159809618877],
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
    Budget16(Short) -> Fix<Word<U2, U13>, range!(-2, 2, error = 4.8e-4)> {}
    Budget32(Long) -> Fix<Word<U2, U29>, range!(-2, 2, error = 8.0e-9)> {}
    Matched16(Short) -> Fix<Word<U2, U13>> { coefficients: Word<U1, U14>, state: Word<U2, U13, Floor> }
    Matched32(Long) -> Fix<Word<U2, U29>> { coefficients: Word<U1, U30>, state: Word<U2, U29, Floor> }
}

filter! {
    pub struct High16(Short) -> Fix<Word<U2, U13>> {
        b: [0.8005924034645703, -1.6011848069291406, 0.8005924034645703],
        a: [1, -1.561018075800718, 0.6413515380575631],
    }
    pub struct Band16(Short) -> Fix<Word<U2, U13>> {
        b: [0.15022110482233483, 0.0, -0.15022110482233483],
        a: [1, -1.2017688385786787, 0.6995577903553303],
    }
    pub struct Notch16(Short) -> Fix<Word<U2, U13>> {
        b: [0.9700245916226969, -1.8450964176586222, 0.9700245916226969],
        a: [1, -1.8450964176586222, 0.9400491832453938],
    }
    pub struct Low16(Short) -> Fix<Word<U2, U13>> {
        b: [0.00362168151492862, 0.00724336302985724, 0.00362168151492862],
        a: [1, -1.822694925196308, 0.8371816512560225],
    }
}

filter_kernel!(High16, Short, Fix<Word<U2, U13>>);
filter_kernel!(Band16, Short, Fix<Word<U2, U13>>);
filter_kernel!(Notch16, Short, Fix<Word<U2, U13>>);
filter_kernel!(Low16, Short, Fix<Word<U2, U13>>);

const K14: [i16; 5] = quantise16(BIQUAD, 14);
const K30: [i32; 5] = quantise(BIQUAD, 30);

/// The state is `[x1, x2, y1, y2]`.
macro_rules! section {
    ($state:ident, $x:expr, $k:expr, $sum:ty, $half:expr, $shift:expr) => {{
        let (x, [x1, x2, y1, y2]) = ($x, *$state);
        let term = |i: usize, signal| $k[i] as $sum * signal as $sum;
        let y = (term(0, x) + term(1, x1) + term(2, x2) + term(3, y1) + term(4, y2) + $half) >> $shift;
        *$state = [x, x1, y as _, y1];
        y
    }};
}

/// For an input with `bits` fraction bits, and a state with 30.
const fn fine(bits: u32) -> [i32; 5] {
    let [b0, b1, b2] = quantise([BIQUAD[0], BIQUAD[1], BIQUAD[2]], 60 - bits);
    [b0, b1, b2, K30[3], K30[4]]
}

stateful!(Hand16, |s: [i32; 4], x: i16| -> i16 {
    ((section!(s, (x as i32) << 14, const { fine(27) }, i64, 1 << 29, 30) as i32 + (1 << 16)) >> 17) as i16
});
stateful!(Hand32, |s: [i32; 4], x: i32| -> i32 {
    (section!(s, x, const { fine(29) }, i64, 1 << 29, 30) as i32 + 1) >> 1
});
stateful!(HandMatched16, |s: [i16; 4], x: i16| -> i16 { section!(s, x, K14, i32, 0, 14) as i16 });
stateful!(HandMatched32, |s: [i32; 4], x: i32| -> i32 { section!(s, x, K30, i64, 0, 30) as i32 });

/// Exact products, summed with saturation.
macro_rules! fixed {
    ($kernel:ident, $signal:ty, $coefficient:ty, $k:expr) => {
        stateful!($kernel, |state: [$signal; 4], x: $signal| -> $signal {
            let [x1, x2, y1, y2] = *state;
            let term = |i: usize, signal: $signal| <$coefficient>::from_bits($k[i]).wide_mul(signal);
            let forward = term(0, x).saturating_add(term(1, x1)).saturating_add(term(2, x2));
            let y = forward.saturating_add(term(3, y1)).saturating_add(term(4, y2)).saturating_to_num();
            *state = [x, x1, y, y1];
            y
        });
    };
}

fixed!(Fixed16, I3F13, I2F14, K14);
fixed!(Fixed32, I3F29, I2F30, K30);

macro_rules! idsp {
    ($kernel:ident, $int:ty, $q:ty, $k:expr) => {
        stateful!($kernel, |state: DirectForm1<$int>, x: $int| -> $int {
            const FILTER: Biquad<$q> = Biquad { ba: map_const!($k, <$q>::from_bits) };
            FILTER.process(state, x)
        });
    };
}

idsp!(Idsp16, i16, Q16<14>, K14);
idsp!(IdspHigh16, i16, Q16<14>, quantise16(BIQUAD_HIGH, 14));
idsp!(IdspBand16, i16, Q16<14>, quantise16(BIQUAD_BAND, 14));
idsp!(IdspNotch16, i16, Q16<14>, quantise16(BIQUAD_NOTCH, 14));
idsp!(IdspLow16, i16, Q16<14>, quantise16(BIQUAD_LOW, 14));
idsp!(Idsp32, i32, Q32<30>, K30);

/// For CMSIS-DSP, which wants a zero after b0 at 16 bits.
#[unsafe(no_mangle)]
static BIQUAD_Q15: [i16; 6] = [K14[0], 0, K14[1], K14[2], K14[3], K14[4]];
#[unsafe(no_mangle)]
static BIQUAD_Q31: [i32; 5] = K30;

/// Inputs that fill their 16 bits. `idsp`'s output has their format, and wraps on the worst of them.
const FULL_IDSP: Signals = Signals { input_bits: 15, output_bits: 15, ..SHORT };
const FULL: Signals = Signals { output_bits: 14, ..FULL_IDSP };

pub const ENTRIES: &[Entry] = &[
    entry!(biquad16_surefix, SHORT, Surefix16),
    entry!(biquad16_hand, SHORT, Hand16),
    entry!(biquad16_surefix_matched, SHORT, Matched16),
    entry!(biquad16_hand_matched, SHORT, HandMatched16),
    entry!(biquad16_surefix_budget, SHORT, Budget16),
    entry!(biquad16_fixed, SHORT, Fixed16),
    entry!(biquad16_idsp, SHORT, Idsp16),
    entry!(biquad16_cmsis, SHORT),
    entry!(biquad16_cmsis_fast, SHORT),
    entry!(biquad16high_surefix, SHORT, High16),
    entry!(biquad16high_idsp, SHORT, IdspHigh16),
    entry!(biquad16band_surefix, SHORT, Band16),
    entry!(biquad16band_idsp, SHORT, IdspBand16),
    entry!(biquad16notch_surefix, SHORT, Notch16),
    entry!(biquad16notch_idsp, SHORT, IdspNotch16),
    entry!(biquad16low_surefix, SHORT, Low16),
    entry!(biquad16low_idsp, SHORT, IdspLow16),
    entry!(biquad16full_surefix, FULL, Full16),
    entry!(biquad16full_idsp, FULL_IDSP, Idsp16),
    entry!(biquad32_surefix, LONG, Surefix32),
    entry!(biquad32_hand, LONG, Hand32),
    entry!(biquad32_surefix_matched, LONG, Matched32),
    entry!(biquad32_hand_matched, LONG, HandMatched32),
    entry!(biquad32_surefix_budget, LONG, Budget32),
    entry!(biquad32_fixed, LONG, Fixed32),
    entry!(biquad32_idsp, LONG, Idsp32),
    entry!(biquad32_cmsis, LONG),
    entry!(biquad32_cmsis_fast, LONG),
];
