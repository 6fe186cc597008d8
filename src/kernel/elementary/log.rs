//! The natural logarithm, as n ln 2 + ln m with m in [1, 2).
//!
//! A table gives r near 1 / m, so that z = m r - 1 is within 2^-6, and ln m = ln(1 + z) - ln r.
//! `docs/functions.md` adds up the errors.

// Every operand here has a fixed magnitude, which the comment beside it gives.
#![allow(clippy::arithmetic_side_effects)]

use super::trig::mul62;
use crate::kernel::product::Factors;
use crate::kernel::target::Core;

/// ln 2, with 62 fraction bits.
const LN_2: i64 = 0x2c5c_85fd_f473_de6b;

/// The reciprocal of the middle of the `i`th of 32 parts of [1, 2), with 30 fraction bits.
const fn reciprocal(i: usize) -> i32 {
    ((1i64 << 36) / (65 + 2 * i as i64)) as i32
}

/// -ln r = 2 artanh((1 - r) / (1 + r)), with 62 fraction bits and an error under one of them.
const fn logarithm(r: i32) -> i64 {
    let (n, d) = ((1 << 30) - r as i128, (1 << 30) + r as i128);
    // Each power is at most a third, with 90 fraction bits.
    let (mut power, mut sum, mut k) = ((n << 90) / d, 0, 1);
    while power > 0 {
        (sum, power, k) = (sum + power / k, power * n / d * n / d, k + 2);
    }
    ((sum + (1 << 26)) >> 27) as i64
}

static TABLE: [(i32, i64); 32] = {
    let (mut table, mut i) = ([(0, 0); 32], 0);
    while i < 32 {
        table[i] = (reciprocal(i), logarithm(reciprocal(i)));
        i += 1;
    }
    table
};

/// 1 / k for k from 1, with 62 fraction bits.
const INVERSES: [i64; 10] = {
    let (mut inverses, mut k) = ([0; 10], 0);
    while k < 10 {
        (inverses[k], k) = ((1 << 62) / (k as i64 + 1), k + 1);
    }
    inverses
};

/// ln(x / 2^p) for a positive `x`, with 62 fraction bits, to within 8 + |n| of them.
pub const fn ln62(x: u128, p: i32) -> i128 {
    let spare = x.leading_zeros() & 127;
    let m = (x << spare >> 65) as i64;
    let (r, logarithm) = TABLE[(m >> 57) as usize & 31];
    let z = mul62(m, (r as i64) << 32) - (1 << 62);
    // ln(1 + z) = z (1 - z (1/2 - z (1/3 - ...))), and each partial sum is below 1.01.
    let (mut sum, mut k) = (0, 10);
    while k > 0 {
        k -= 1;
        sum = INVERSES[k] - mul62(z, sum);
    }
    (127 - spare as i32 - p) as i128 * LN_2 as i128 + (logarithm + mul62(z, sum)) as i128
}

/// The same for 32 bits, with 30 fraction bits and no product of more than 64 bits, to within 6 of them.
#[inline]
const fn ln30(core: Core, x: u32, p: i32) -> i64 {
    let spare = x.leading_zeros() & 31;
    let m = (x << spare >> 1) as i32;
    let (r, logarithm) = TABLE[(m >> 25) as usize & 31];
    // 36 fraction bits, so |z| <= 2^30.
    let z = ((Factors::Words.times(core, m as i64, r as i64) >> 24) - (1 << 36)) as i32;
    // 1/3 - z/4 and 1/2 - z (..), with 19 and 20 fraction bits: (z >> 19) is within 2^11.
    let inner = 174_763 - (z >> 19);
    let half = (1 << 19) - (((z >> 19) * inner) >> 16);
    // z - z² (..), where z² has 40 fraction bits and is below 2^28.
    let square = (Factors::Words.times(core, z as i64, z as i64) >> 32) as i32;
    let tail = (Factors::Words.times(core, square as i64, half as i64) >> 24) as i32;
    let exponent = Factors::Long.times(core, (31 - spare as i32 - p) as i64, LN_2 >> 22) >> 10;
    exponent + (((logarithm >> 32) as i32) + ((z - tail) >> 6)) as i64
}

/// The logarithm of a positive raw value with `from` fraction bits, rounded to `to <= 48` of them.
/// With `short`, the value fits 32 bits and `to <= 24`.
#[inline(always)]
pub const fn ln(core: Core, x: i128, from: i32, to: u32, short: bool) -> i128 {
    if short {
        ((ln30(core, x as u32, from) + (1 << (29 - to))) >> (30 - to)) as i128
    } else {
        (ln62(x as u128, from) + (1 << (61 - to))) >> (62 - to)
    }
}
