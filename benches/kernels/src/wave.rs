//! The sine and cosine of an angle. `idsp` is good to about 16 bits, and so is the `coarse` variant.

use crate::entry::{Entry, Signals};
use surefix::prelude::*;

macro_rules! surefix {
    ($($kernel:ident $int:ty, $format:ty;)*) => {$(
        function!($kernel, |angle: Angle<$int>| -> [Fix<$format>; 2] {
            [angle.sin::<$format>().narrow(), angle.cos::<$format>().narrow()]
        });
    )*};
}

surefix! {
    Surefix16 i16, Word<U1, U14>;
    Surefix32 i32, Word<U1, U30>;
    Coarse32 i32, Word<U15, U16>;
}

/// The twins must give the same bits, so they take the library's method and its tables' values.
mod hand {
    const fn mul62(a: i64, b: i64) -> i64 {
        ((a as i128 * b as i128) >> 62) as i64
    }

    /// The sine of `i / 256` turns, with 62 fraction bits.
    const fn sine(i: usize) -> i64 {
        let quadrant = (i + 32) / 64;
        let x = mul62((i as i64 - 64 * quadrant as i64) << 56, 0x6487_ed51_10b4_611a);
        let (odd, mut sum, mut n) = (quadrant.is_multiple_of(2), 1 << 62, 19);
        while n > 0 {
            let first = n + odd as i64;
            sum = (1 << 62) - mul62(mul62(mul62(x, x), (1 << 62) / (first * (first + 1))), sum);
            n -= 2;
        }
        (if odd { mul62(x, sum) } else { sum }) * if quadrant & 2 == 0 { 1 } else { -1 }
    }

    macro_rules! table {
        ($name:ident, $int:ty, $shift:literal) => {
            static $name: [$int; 320] = {
                let (mut table, mut i) = ([0; 320], 0);
                while i < 320 {
                    table[i] = (sine(i) >> $shift) as $int;
                    i += 1;
                }
                table
            };
        };
    }

    table!(SINE30, i32, 32);
    table!(SINE62, i64, 0);

    #[inline(always)]
    pub fn short(phase: u32, bits: u32) -> [i32; 2] {
        let index = (phase.wrapping_add(1 << 23) >> 24) as usize;
        let d = (((phase << 8) as i32 >> 15) * 25736) >> 15;
        let (s, c) = (SINE30[index], SINE30[index + 64]);
        let sin = s + ((d * ((c >> 15) - ((d * (s >> 16)) >> 22))) >> 7);
        let cos = c - ((d * ((s >> 15) + ((d * (c >> 16)) >> 22))) >> 7);
        [(sin + (1 << (29 - bits))) >> (30 - bits), (cos + (1 << (29 - bits))) >> (30 - bits)]
    }

    #[inline(always)]
    pub fn long(phase: u32) -> [i32; 2] {
        let mul = |a: i32, b: i32| a as i64 * b as i64;
        let index = (phase.wrapping_add(1 << 23) >> 24) as usize;
        let d = (mul((phase << 8) as i32, 1_686_629_713) >> 31) as i32;
        let h = (mul(d, d) >> 32) as i32;
        let sine = d - (((mul(d, h) >> 44) as i32 * 21845) >> 15);
        let versine = h - (((((h >> 15) * (h >> 15)) >> 13) * 10923) >> 16);
        let (s, c) = (SINE62[index], SINE62[index + 64]);
        let (s30, c30) = ((s >> 32) as i32, (c >> 32) as i32);
        let sin = s + (mul(c30, sine) >> 5) - (mul(s30, versine) >> 11);
        let cos = c - (mul(s30, sine) >> 5) - (mul(c30, versine) >> 11);
        [((sin + (1 << 31)) >> 32) as i32, ((cos + (1 << 31)) >> 32) as i32]
    }
}

function!(Hand16, |angle: i16| -> [i16; 2] {
    let [sin, cos] = hand::short((angle as u32) << 16, 14);
    [sin as i16, cos as i16]
});
function!(Hand32, |angle: i32| -> [i32; 2] { hand::long(angle as u32) });
function!(HandCoarse32, |angle: i32| -> [i32; 2] { hand::short(angle as u32, 16) });

function!(Idsp16, |angle: i16| -> [i16; 2] {
    let (cos, sin) = idsp::cossin((angle as i32) << 16);
    [(sin >> 16) as i16, (cos >> 16) as i16]
});

function!(Idsp32, |angle: i32| -> [i32; 2] {
    let (cos, sin) = idsp::cossin(angle);
    [sin, cos]
});

const SHORT: Signals = Signals { bytes: 2, inputs: 1, outputs: 2, input_bits: 15, output_bits: 14 };
const LONG: Signals = Signals { bytes: 4, inputs: 1, outputs: 2, input_bits: 31, output_bits: 30 };
const COARSE: Signals = Signals { output_bits: 16, ..LONG };
const Q15: Signals = Signals { output_bits: 15, ..SHORT };
const Q31: Signals = Signals { output_bits: 31, ..LONG };

pub const ENTRIES: &[Entry] = &[
    entry!(sincos16_surefix, SHORT, Surefix16),
    entry!(sincos16_hand, SHORT, Hand16),
    entry!(sincos16_idsp, Q15, Idsp16),
    entry!(sincos16_cmsis, Q15),
    entry!(sincos32_surefix, LONG, Surefix32),
    entry!(sincos32_hand, LONG, Hand32),
    entry!(sincos32_surefix_coarse, COARSE, Coarse32),
    entry!(sincos32_hand_coarse, COARSE, HandCoarse32),
    entry!(sincos32_idsp, Q31, Idsp32),
    entry!(sincos32_cmsis, Q31),
];
