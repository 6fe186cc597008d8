//! The paper's controller. Its state needs 32 bits, so at 16 bits only y and u are narrow.
//!
//! The plain entries compute it as the paper writes it, in one format. CMSIS-DSP's matrices hold
//! only fractions, so it takes h A and h B, and rounds down; so do `fixed` and the `folded` variant.

use crate::data::controller::{AB, C, H, LIMITS};
use crate::entry::{Entry, LONG, SHORT, Signals, quantise};
use fixed::types::{I1F31, I3F13, I3F29, I4F12, I4F28, I4F60};
use surefix::prelude::*;

type Limits = range!([-1, 1], [-0.5, 0.5], [-3, 3], [-2, 2]);
type Paper = Word<U12, U19>;
type Fine = Word<U2, U29, Floor>;

macro_rules! surefix {
    ($($paper:ident $folded:ident $paper_step:ident $folded_step:ident $in:ty, $out:ty;)*) => {$(
        proved! {
            #[inline(always)]
            fn $paper_step(z: Vector<Paper, U4, Limits>, y: $in) -> (Vector<Paper, U4, Limits>, $out) {
                let a = k!([
                    [-1.03, -0.5, 0, 0],
                    [1, 0, 0, 0],
                    [0.0511, 0.0216, -513.9303, 510.7020],
                    [0.0314, 0.0122, -315.2434, 316.2515],
                ]);
                let b = k!([5, 0, -1023.4, -632.5]);
                let c = k!([0.0002, 0.001, -1.6189, -1.0018]);
                let y = y.narrow::<Fix<Paper>>();
                let u = c.dot(z);
                ((z + k!(0.0001) * (a * z + b * y)).saturate::<Vector<Paper, U4, Limits>>(), u)
            }

            #[inline(always)]
            fn $folded_step(z: Vector<Fine, U4, Limits>, y: $in) -> (Vector<Fine, U4, Limits>, $out) {
                let zy = vector![z.at::<U0>(), z.at::<U1>(), z.at::<U2>(), z.at::<U3>(), y.narrow::<Fix<Fine>>()];
                let u = OUTPUT.dot(z.wide()).narrow::<Fix<Word<U3, U28, Floor>>>();
                ((z + STEP * zy).saturate::<Vector<Fine, U4, Limits>>(), u)
            }
        }

        stateful!($paper, |z: Vector<Paper, U4, Limits>, y: $in| -> $out {
            let u;
            (*z, u) = $paper_step(*z, y);
            u
        });

        stateful!($folded, |z: Vector<Fine, U4, Limits>, y: $in| -> $out {
            let u;
            (*z, u) = $folded_step(*z, y);
            u
        });
    )*};
}

constants! {
    const STEP = [
        [-1.03e-4, -0.5e-4, 0, 0, 5e-4],
        [1e-4, 0, 0, 0, 0],
        [0.0511e-4, 0.0216e-4, -513.9303e-4, 510.7020e-4, -1023.4e-4],
        [0.0314e-4, 0.0122e-4, -315.2434e-4, 316.2515e-4, -632.5e-4],
    ], Word<U0, U31>;
    const OUTPUT = [0.0002, 0.001, -1.6189, -1.0018], Word<U1, U30>;
}

surefix! {
    Surefix16 Folded16 short short_folded Fix<Word<U2, U13>, range!(-1, 1)>, Fix<Word<U3, U12>>;
    Surefix32 Folded32 long long_folded Fix<Word<U2, U29>, range!(-1, 1)>, Fix<Word<U3, U28>>;
}

const fn matrix(scale: f64, bits: u32) -> [[i32; 5]; 4] {
    let (mut rows, mut i) = ([[0; 5]; 4], 0);
    while i < 4 {
        let [a, b, c, d, e] = AB[i];
        rows[i] = quantise([a * scale, b * scale, c * scale, d * scale, e * scale], bits);
        i += 1;
    }
    rows
}

const HAB31: [[i32; 5]; 4] = matrix(H, 31);
const C30: [i32; 4] = quantise(C, 30);
const LIMITS29: [i32; 4] = quantise(LIMITS, 29);

#[inline(always)]
fn dot(k: &[i32], z: &[i32; 4]) -> i64 {
    let product = |i: usize| k[i] as i64 * z[i] as i64;
    product(0) + product(1) + product(2) + product(3)
}

/// y and the result have 19 fraction bits.
#[inline(always)]
fn hand(state: &mut [i32; 4], y: i32) -> i32 {
    const AB19: [[i32; 5]; 4] = matrix(1.0, 19);
    const LIMITS19: [i32; 4] = quantise(LIMITS, 19);
    let round = |x: i64| ((x + (1 << 18)) >> 19) as i32;
    let z = *state;
    macro_rules! row {
        ($i:literal) => {{
            let slope = round(dot(&AB19[$i], &z)) + round(AB19[$i][4] as i64 * y as i64);
            (z[$i] + round(const { quantise([H], 19)[0] } as i64 * slope as i64)).clamp(-LIMITS19[$i], LIMITS19[$i])
        }};
    }
    let u = round(dot(&const { quantise(C, 19) }, &z));
    *state = [row!(0), row!(1), row!(2), row!(3)];
    u
}

/// y has 29 fraction bits, and the result 28.
#[inline(always)]
fn hand_folded(state: &mut [i32; 4], y: i32) -> i32 {
    let z = *state;
    macro_rules! row {
        ($i:literal) => {{
            let change = (dot(&HAB31[$i], &z) + HAB31[$i][4] as i64 * y as i64) >> 31;
            (z[$i] + change as i32).clamp(-LIMITS29[$i], LIMITS29[$i])
        }};
    }
    *state = [row!(0), row!(1), row!(2), row!(3)];
    (dot(&C30, &z) >> 31) as i32
}

stateful!(Hand16, |z: [i32; 4], y: i16| -> i16 { ((hand(z, (y as i32) << 6) + (1 << 6)) >> 7) as i16 });
stateful!(Hand32, |z: [i32; 4], y: i32| -> i32 { hand(z, (y + (1 << 9)) >> 10) << 9 });
stateful!(HandFolded16, |z: [i32; 4], y: i16| -> i16 { ((hand_folded(z, (y as i32) << 16) + (1 << 15)) >> 16) as i16 });
stateful!(HandFolded32, |z: [i32; 4], y: i32| -> i32 { hand_folded(z, y) });

/// Exact products, summed with saturation.
#[inline(always)]
fn fixed(state: &mut [I3F29; 4], y: I3F29) -> I4F28 {
    let z = *state;
    macro_rules! sum {
        ($k:expr, $type:ty, $first:literal $($i:literal)*) => {
            <$type>::from_bits($k[$first]).wide_mul(z[$first])$(.saturating_add(<$type>::from_bits($k[$i]).wide_mul(z[$i])))*
        };
    }
    macro_rules! row {
        ($i:literal) => {{
            let change: I4F60 = sum!(HAB31[$i], I1F31, 0 1 2 3).saturating_add(I1F31::from_bits(HAB31[$i][4]).wide_mul(y));
            let limit = I3F29::from_bits(LIMITS29[$i]);
            z[$i].saturating_add(change.saturating_to_num()).clamp(-limit, limit)
        }};
    }
    *state = [row!(0), row!(1), row!(2), row!(3)];
    sum!(C30, fixed::types::I2F30, 0 1 2 3).saturating_to_num()
}

stateful!(Fixed16, |z: [I3F29; 4], y: I3F13| -> I4F12 { fixed(z, y.into()).saturating_to_num() });
stateful!(Fixed32, |z: [I3F29; 4], y: I3F29| -> I4F28 { fixed(z, y) });

/// For CMSIS-DSP: [h A, h B] over [C / 2, 0], and the limits.
#[unsafe(no_mangle)]
static CONTROLLER_MATRIX: [[i32; 5]; 5] = [HAB31[0], HAB31[1], HAB31[2], HAB31[3], [C30[0], C30[1], C30[2], C30[3], 0]];
#[unsafe(no_mangle)]
static CONTROLLER_LIMITS: [i32; 4] = LIMITS29;

const NARROW: Signals = Signals { output_bits: 12, ..SHORT };
const WIDE: Signals = Signals { output_bits: 28, ..LONG };

pub const ENTRIES: &[Entry] = &[
    entry!(controller16_surefix, NARROW, Surefix16),
    entry!(controller16_hand, NARROW, Hand16),
    entry!(controller16_surefix_folded, NARROW, Folded16),
    entry!(controller16_hand_folded, NARROW, HandFolded16),
    entry!(controller16_fixed, NARROW, Fixed16),
    entry!(controller16_cmsis, NARROW),
    entry!(controller32_surefix, WIDE, Surefix32),
    entry!(controller32_hand, WIDE, Hand32),
    entry!(controller32_surefix_folded, WIDE, Folded32),
    entry!(controller32_hand_folded, WIDE, HandFolded32),
    entry!(controller32_fixed, WIDE, Fixed32),
    entry!(controller32_cmsis, WIDE),
];
