//! Sine and cosine. `docs/functions.md` adds up the errors.
//!
//! Before its last rounding, a result is within 1/8 ulp of the sine of the phase, and the phase
//! is within 1/8 ulp of the argument. Which method is used depends on the formats alone.

// Every operand here has a fixed magnitude, which the comment beside it gives.
#![allow(clippy::arithmetic_side_effects)]

use crate::kernel::product::Factors;
use crate::kernel::target::Core;
use crate::kernel::width::Width;

/// floor(2^128 / 2π), which is also the nearest integer.
const TURNS_PER_RADIAN: u128 = 0x28be_60db_9391_054a_7f09_d5f4_7d4d_3770;
/// 2π 2^60, which is also (π / 2) 2^62 and π 2^61.
pub const TAU_60: i64 = 0x6487_ed51_10b4_611a;

/// The product of two numbers with 62 fraction bits.
pub const fn mul62(a: i64, b: i64) -> i64 {
    ((a as i128 * b as i128) >> 62) as i64
}

/// 1 / (n (n + 1)) for n from 1, with 62 fraction bits.
const RATIOS: [i64; 20] = {
    let (mut ratios, mut i) = ([0; 20], 0);
    while i < 20 {
        ratios[i] = (1 << 62) / ((i + 1) * (i + 2)) as i64;
        i += 1;
    }
    ratios
};

/// The sine of `phase / 2^64` turns, with 62 fraction bits, to within 2^-58.
pub const fn sine62(phase: u64) -> i64 {
    let quadrant = phase.wrapping_add(1 << 61) >> 62;
    // |x| <= π / 4
    let x = mul62((phase << 2) as i64 >> 2, TAU_60);
    let square = mul62(x, x);
    // sin x = x (1 - x²/(2 3) (1 - ...)) and cos x = 1 - x²/(1 2) (1 - ...), to ten terms.
    let (mut sum, mut term) = (1 << 62, 10);
    while term > 0 {
        term -= 1;
        let ratio = if quadrant & 1 == 0 { RATIOS[2 * term + 1] } else { RATIOS[2 * term] };
        sum = (1 << 62) - mul62(mul62(square, ratio), sum);
    }
    let value = if quadrant & 1 == 0 { mul62(x, sum) } else { sum };
    if quadrant & 2 == 0 { value } else { -value }
}

/// The sine at 256 points of a turn, and a quarter turn more so that the cosine is 64 further.
static TABLE62: [i64; 320] = {
    let (mut table, mut i) = ([0; 320], 0);
    while i < 320 {
        table[i] = sine62((i as u64) << 56);
        i += 1;
    }
    table
};

static TABLE30: [i32; 320] = {
    let (mut table, mut i) = ([0; 320], 0);
    while i < 320 {
        table[i] = (TABLE62[i] >> 32) as i32;
        i += 1;
    }
    table
};

/// sin(a + d) = S + d (C - S d / 2), with 32-bit products only. 30 fraction bits.
#[inline(always)]
const fn short(phase: u32, cosine: bool) -> i32 {
    let index = (phase.wrapping_add(1 << 23) >> 24) as usize;
    let (s, c) = (TABLE30[index], TABLE30[index + 64]);
    // Radians with 22 fraction bits: 25736 is 2π 2^12, and |d| <= 51472.
    let d = (((phase << 8) as i32 >> 15) * 25736) >> 15;
    // The slopes have 15 fraction bits, and 51472 (2^15 + 203) < 2^31.
    if cosine {
        c - ((d * ((s >> 15) + ((d * (c >> 16)) >> 22))) >> 7)
    } else {
        s + ((d * ((c >> 15) - ((d * (s >> 16)) >> 22))) >> 7)
    }
}

#[inline(always)]
const fn long_product(core: Core, a: i32, b: i32) -> i64 {
    Factors::Words.times(core, a as i64, b as i64)
}

/// sin(a + d) = S + C sin d - S (1 - cos d), with 64-bit products. 62 fraction bits.
/// `finer` is the next eight bits of the phase.
#[inline(always)]
const fn medium(core: Core, phase: u32, finer: u8, cosine: bool) -> i64 {
    let index = (phase.wrapping_add(1 << 23) >> 24) as usize;
    let (s, c) = (TABLE62[index], TABLE62[index + 64]);
    // Radians with 37 fraction bits: the factor is 2π 2^28, and |d| < 2^31.
    let d = (long_product(core, (phase << 8 | finer as u32) as i32, 1_686_629_713) >> 31) as i32;
    // h = d² / 2 with 43 fraction bits, below 2^30.
    let h = (long_product(core, d, d) >> 32) as i32;
    // sin d = d - d h / 3, where |d h| 2^36 < 63,600 and 21845 is 2^16 / 3.
    let sine = d - (((long_product(core, d, h) >> 44) as i32 * 21845) >> 15);
    // 1 - cos d = h - h² / 6, where h² 2^43 < 50,000 and 10923 is 2^16 / 6.
    let versine = h - (((((h >> 15) * (h >> 15)) >> 13) * 10923) >> 16);
    let (s30, c30) = ((s >> 32) as i32, (c >> 32) as i32);
    if cosine {
        c - (long_product(core, s30, sine) >> 5) - (long_product(core, c30, versine) >> 11)
    } else {
        s + (long_product(core, c30, sine) >> 5) - (long_product(core, s30, versine) >> 11)
    }
}

/// The most fraction bits that [`fine`] serves.
pub const FINEST: u32 = 37;

/// The same series with one more term, and with 15 more bits of d and of C. 62 fraction bits.
#[inline(always)]
const fn fine(core: Core, phase: u64, cosine: bool) -> i64 {
    let index = (phase.wrapping_add(1 << 55) >> 56) as usize;
    let (s, c) = (TABLE62[index], TABLE62[index + 64]);
    let (own, slope) = if cosine { (c, -s) } else { (s, c) };
    // Radians with 68 fraction bits, from 48 of the phase and 47 of 2π. The two small products are under 2^31 together.
    let (high, low) = ((phase >> 24) as i32, (phase >> 8) as u16 as i32);
    let angle = long_product(core, high, 1_686_629_713) + ((high >> 16) * 4276 + low * 25_736) as i64;
    let d = (angle >> 31) as i32;
    let h = (long_product(core, d, d) >> 32) as i32;
    // sin d = d - d h (1/3 - h/30), where d h has 48 fraction bits, and the bracket 32.
    let bracket = 1_431_655_765 - (((h >> 16) * 2185) >> 11);
    let sine = angle - ((long_product(core, (long_product(core, d, h) >> 32) as i32, bracket) >> 32) << 20);
    let versine = h - (((((h >> 15) * (h >> 15)) >> 13) * 10923) >> 16);
    let (slope30, sine37) = ((slope >> 32) as i32, (sine >> 31) as i32);
    // Each has 67 fraction bits, and factors under 2^15 and 2^16.
    let small = [(slope30 >> 15) * ((sine >> 16) as i32 & 0x7fff), (slope as u32 >> 17) as i32 * (sine37 >> 15)];
    own + (long_product(core, slope30, sine37) >> 5) + ((small[0] >> 5) + (small[1] >> 5)) as i64
        - (long_product(core, (own >> 32) as i32, versine) >> 11)
}

/// How to get from a raw argument to a raw sine or cosine.
#[derive(Clone, Copy, Debug)]
pub struct Wave {
    /// The argument times this, modulo the width, is the phase.
    factor: u128,
    width: Width,
    /// The result's fraction bits, at most 48.
    p: u32,
    /// The format has no integer bit, so 1 becomes the largest value below it.
    below_one: bool,
    /// It may take the quicker ways, whose last bits are not those of `proved!`.
    quick: bool,
    /// The argument has at most 16 bits, and the factor's lowest 16 are left out.
    narrow: bool,
}

impl Wave {
    /// For an argument in turns with at most 64 fraction bits.
    pub const fn of_turns(fraction_bits: u32, p: u32, below_one: bool) -> Self {
        let (width, bits) = if fraction_bits <= 32 { (Width::I32, 32) } else { (Width::I64, 64) };
        Self { factor: 1 << (bits - fraction_bits), width, p, below_one, quick: false, narrow: false }
    }

    /// For an argument in radians with `q` integer and `from` fraction bits, if a width is wide enough.
    pub const fn of_radians(q: u32, from: u32, p: u32, below_one: bool) -> Option<Self> {
        // The factor errs by 1/2, so the phase by 2^(q + from - 1 - bits) turns: under 2^-p / 8
        // radians if bits >= q + from + p + 5.
        let (width, bits) = match q + from + p + 5 {
            0..=32 => (Width::I32, 32),
            33..=64 => (Width::I64, 64),
            65..=128 => (Width::I128, 128),
            _ => return None,
        };
        let factor = (((TURNS_PER_RADIAN << 1) >> (128 - bits + from)) + 1) >> 1;
        Some(Self { factor, width, p, below_one, quick: false, narrow: false })
    }

    /// The same within 3/4 of a unit, for an argument with so many bits beside its sign.
    pub const fn quick(self, bits: u32) -> Self {
        // The phase then errs by 2^-32 turns for the last shift, and by 2^(15 + 16 - 64) for the factor: under 2^-p / 8
        // radians with room to spare. The 64-bit factor's own error is 2^16 times smaller than that.
        Self { quick: true, narrow: bits < 16 && self.p <= 24 && matches!(self.width, Width::I64), ..self }
    }

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn at(&self, core: Core, x: i128, cosine: bool) -> i128 {
        let phase = match self.width {
            _ if self.narrow => {
                let (x, high, middle) = (x as i32, (self.factor >> 32) as i32, (self.factor >> 16) as u16 as i32);
                (x.wrapping_mul(high).wrapping_add(x.wrapping_mul(middle) >> 16) as u64) << 32
            }
            Width::I32 => ((x as u32).wrapping_mul(self.factor as u32) as u64) << 32,
            Width::I64 => Factors::Long.times(core, x as i64, self.factor as i64) as u64,
            Width::I128 => ((x as u128).wrapping_mul(self.factor) >> 64) as u64,
        };
        // Without the detour through 64 bits, the optimiser does better.
        let (upper, finer) = match self.width {
            Width::I32 => ((x as u32).wrapping_mul(self.factor as u32), 0),
            _ => ((phase >> 32) as u32, (phase >> 24) as u8),
        };
        // A value is at most a little over 1, so the rounding offset has room.
        if self.p <= 16 {
            let y = (short(upper, cosine) + (1 << (29 - self.p))) >> (30 - self.p);
            let top = (1 << self.p) - 1;
            return (if self.below_one && y > top { top } else { y }) as i128;
        }
        let y = match self.p {
            ..=31 => medium(core, upper, finer, cosine),
            32..=FINEST if self.quick => fine(core, phase, cosine),
            _ => sine62(phase.wrapping_add((cosine as u64) << 62)),
        };
        let y = (y + (1 << (61 - self.p))) >> (62 - self.p);
        (y - (self.below_one && y == 1 << self.p) as i64) as i128
    }
}
