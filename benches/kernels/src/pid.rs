//! A PID controller whose output is limited to ±3. The `matched` variant has the peers' coefficient formats.
//!
//! `idsp` and CMSIS-DSP feed back their rounded output, which drifts, and CMSIS-DSP has no limit
//! but that of its format. The others keep an exact integral, and stop it at the limit.

use crate::data::PID;
use crate::entry::{Entry, LONG, Long, SHORT, Short, Signals, quantise, quantise16};
use dsp_fixedpoint::{Q16, Q32};
use dsp_process::SplitProcess;
use fixed::types::{I1F15, I1F31, I3F13, I3F29, I4F28, I4F60};
use idsp::iir::{Biquad, BiquadClamp, DirectForm1};
use surefix::prelude::*;

type ShortOut = Fix<Word<U2, U13>, range!(-3, 3)>;
type LongOut = Fix<Word<U2, U29>, range!(-3, 3)>;

pid! {
    pub struct Plain16(Short) -> ShortOut { kp: 0.3, ki: 0.01, kd: 0.1 }
    pub struct Plain32(Long) -> LongOut { kp: 0.3, ki: 0.01, kd: 0.1 }
    pub struct Pid16(Short) -> ShortOut { kp: 0.3, ki: 0.01, kd: 0.1, coefficients: Word<U0, U15> }
    pub struct Pid32(Long) -> LongOut { kp: 0.3, ki: 0.01, kd: 0.1, coefficients: Word<U0, U31> }
}

stateful!(Surefix16, |pid: Plain16, x: [Short; 2]| -> ShortOut { pid.step(x[0], x[1]) });
stateful!(Surefix32, |pid: Plain32, x: [Long; 2]| -> LongOut { pid.step(x[0], x[1]) });
stateful!(Matched16, |pid: Pid16, x: [Short; 2]| -> ShortOut { pid.step(x[0], x[1]) });
stateful!(Matched32, |pid: Pid32, x: [Long; 2]| -> LongOut { pid.step(x[0], x[1]) });

// CMSIS-DSP reads these too.
#[unsafe(no_mangle)]
static PID_Q15: [i16; 3] = K15;
#[unsafe(no_mangle)]
static PID_Q31: [i32; 3] = K31;

const K15: [i16; 3] = quantise16(PID, 15);
const K31: [i32; 3] = quantise(PID, 31);

/// The state is the integral and the last error.
macro_rules! hand {
    ($kernel:ident, $int:ty, $sum:ty, $k:expr, $bits:literal, $shift:literal) => {
        stateful!($kernel, |state: ($sum, i32), x: [$int; 2]| -> $int {
            const LIMIT: $sum = 3 << ($bits + $shift);
            let ((old, last), error) = (*state, x[0] as i32 - x[1] as i32);
            let rest = $k[0] as $sum * error as $sum + $k[2] as $sum * (error as $sum - last as $sum);
            let mut integral = old + $k[1] as $sum * error as $sum;
            let mut sum = rest + integral;
            if sum > LIMIT {
                (sum, integral) = (LIMIT, integral.min(old.max(LIMIT - rest)));
            } else if sum < -LIMIT {
                (sum, integral) = (-LIMIT, integral.max(old.min(-LIMIT - rest)));
            }
            *state = (integral, error);
            ((sum + (1 << ($shift - 1))) >> $shift) as $int
        });
    };
}

hand!(Hand16, i16, i32, K15, 13, 15);
hand!(Hand32, i32, i64, K31, 29, 31);

/// Exact products, summed with saturation, and the usual clamp on the integral.
macro_rules! fixed {
    ($kernel:ident, $signal:ty, $gain:ty, $sum:ty, $k:expr) => {
        stateful!($kernel, |state: ($sum, $signal), x: [$signal; 2]| -> $signal {
            const LIMIT: $sum = <$sum>::lit("3");
            let ((old, last), error) = (*state, x[0].saturating_sub(x[1]));
            let term = |i: usize, error: $signal| <$gain>::from_bits($k[i]).wide_mul(error);
            let integral = old.saturating_add(term(1, error)).clamp(-LIMIT, LIMIT);
            *state = (integral, error);
            let sum = integral.saturating_add(term(0, error)).saturating_add(term(2, error.saturating_sub(last)));
            sum.clamp(-LIMIT, LIMIT).saturating_to_num()
        });
    };
}

fixed!(Fixed16, I3F13, I1F15, I4F28, K15);
fixed!(Fixed32, I3F29, I1F31, I4F60, K31);

/// `idsp`'s PID controller is a clamped biquad with a pole at 1.
macro_rules! idsp {
    ($kernel:ident, $int:ty, $q:ident, $quantise:ident, $shift:literal, $bits:literal) => {
        stateful!($kernel, |state: DirectForm1<$int>, x: [$int; 2]| -> $int {
            const FILTER: BiquadClamp<$q<$shift>, $int> = {
                let [p, i, d] = $quantise(PID, $shift);
                let ba = map_const!([p + i + d, -p - 2 * d, d, 1 << $shift, 0], $q::from_bits);
                BiquadClamp { coeff: Biquad { ba }, u: 0, min: -3 << $bits, max: 3 << $bits }
            };
            FILTER.process(state, x[0] - x[1])
        });
    };
}

idsp!(Idsp16, i16, Q16, quantise16, 14, 13);
idsp!(Idsp32, i32, Q32, quantise, 30, 29);

/// The setpoint and the measurement.
const NARROW: Signals = Signals { inputs: 2, ..SHORT };
const WIDE: Signals = Signals { inputs: 2, ..LONG };

pub const ENTRIES: &[Entry] = &[
    entry!(pid16_surefix, NARROW, Surefix16),
    entry!(pid16_surefix_matched, NARROW, Matched16),
    entry!(pid16_hand_matched, NARROW, Hand16),
    entry!(pid16_fixed, NARROW, Fixed16),
    entry!(pid16_idsp, NARROW, Idsp16),
    entry!(pid16_cmsis, NARROW),
    entry!(pid32_surefix, WIDE, Surefix32),
    entry!(pid32_surefix_matched, WIDE, Matched32),
    entry!(pid32_hand_matched, WIDE, Hand32),
    entry!(pid32_fixed, WIDE, Fixed32),
    entry!(pid32_idsp, WIDE, Idsp32),
    entry!(pid32_cmsis, WIDE),
];
