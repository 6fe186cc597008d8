//! `exp`, `ln` and `atan2` for `#[prove]`, to at most 24 bits: Taylor's series on each of 32 pieces of [0, 1).
//!
//! The degree fits the accuracy. `docs/functions.md` adds up the errors.

// Every operand here has a fixed magnitude, which the comment beside it gives.
#![allow(clippy::arithmetic_side_effects)]

use super::{arctan, exp, log};
use crate::kernel::digits::Sizes;
use crate::kernel::product::Factors;
use crate::kernel::target::Core;
use crate::kernel::width::Width;

/// The most bits that the second degree serves, and the fourth.
pub const SHORT: u32 = 16;
pub const LONG: u32 = 24;

/// A function on [0, 1) whose series have no coefficient above 1.
#[derive(Clone, Copy)]
enum Function {
    /// 2^(t - 1)
    Power,
    /// ln(1 + t)
    Logarithm,
    Arctangent,
}

impl Function {
    /// The series at `middle / 64`.
    const fn series(self, middle: i64) -> [f64; 5] {
        const LN_2: f64 = core::f64::consts::LN_2;
        const UNIT: f64 = 1.0 / (1u64 << 62) as f64;
        let t = middle as f64 / 64.0;
        match self {
            Self::Power => {
                let (m, n) = exp::parts(((t - 1.0) * LN_2 * (1u64 << 54) as f64) as i64, 54);
                let (y, k) = (m as f64 * UNIT / (1 << -n) as f64, LN_2);
                [y, y * k, y * k * k / 2.0, y * k * k * k / 6.0, y * k * k * k * k / 24.0]
            }
            Self::Logarithm => {
                let r = 1.0 / (1.0 + t);
                [
                    log::ln62(64 + middle as u128, 6) as f64 * UNIT,
                    r,
                    -r * r / 2.0,
                    r * r * r / 3.0,
                    -r * r * r * r / 4.0,
                ]
            }
            Self::Arctangent => {
                let (y, r) =
                    (arctan::atan2(Width::I64, middle as i128, 64, 48) as f64 * 16384.0 * UNIT, 1.0 / (1.0 + t * t));
                [y, r, -t * r * r, (t * t - 1.0 / 3.0) * r * r * r, t * (1.0 - t * t) * r * r * r * r]
            }
        }
    }

    /// Each piece's first coefficients, with 30 fraction bits.
    const fn table<const N: usize>(self) -> [[i32; N]; 32] {
        let (mut table, mut i) = ([[0; N]; 32], 0);
        while i < 32 {
            let (series, mut k) = (self.series(2 * i as i64 + 1), 0);
            while k < N {
                (table[i][k], k) = ((series[k] * (1 << 30) as f64 + 0.5f64.copysign(series[k])) as i32, k + 1);
            }
            i += 1;
        }
        table
    }

    /// Its value at `t / 2^32`, with 30 fraction bits: within 2,900 of them, or with `long` within 2.5.
    #[inline(always)]
    const fn at(self, core: Core, t: u32, long: bool) -> i32 {
        macro_rules! tables {
            ($terms:literal) => {{
                static POWER: [[i32; $terms]; 32] = Function::Power.table();
                static LOGARITHM: [[i32; $terms]; 32] = Function::Logarithm.table();
                static ARCTANGENT: [[i32; $terms]; 32] = Function::Arctangent.table();
                match self {
                    Self::Power => &POWER[(t >> 27) as usize],
                    Self::Logarithm => &LOGARITHM[(t >> 27) as usize],
                    Self::Arctangent => &ARCTANGENT[(t >> 27) as usize],
                }
            }};
        }
        // The distance from the piece's middle, with 37 fraction bits and with 21. Each slope is under 1.01, so with 15
        // fraction bits its product with `d` is under 2^31.
        let distance = (t << 5) as i32 ^ i32::MIN;
        let d = distance >> 16;
        if !long {
            let c = tables!(3);
            return c[0] + ((((c[1] >> 15) + (((c[2] >> 15) * d) >> 21)) * d) >> 6);
        }
        let c = tables!(5);
        let second = c[2] + ((((c[3] >> 15) + (((c[4] >> 15) * d) >> 21)) * d) >> 6);
        let first = c[1] + (Factors::Words.times(core, second as i64, distance as i64) >> 37) as i32;
        c[0] + (Factors::Words.times(core, first as i64, distance as i64) >> 37) as i32
    }
}

/// exp of a raw value with `from <= 32` fraction bits and a size under 2^20, rounded to `to` of them.
/// The raw result is proved to be below 2^SHORT, or with `long` below 2^LONG.
#[inline(always)]
pub const fn exp(core: Core, x: i32, from: u32, to: u32, long: bool) -> i32 {
    // x log2(e) = n + f, and exp x = 2^(f - 1) 2^(n + 1), where n + 1 + to <= LONG.
    let y = Factors::Words.times(core, x as i64, 1_549_082_005);
    let (n, f) = ((y >> (from + 30)) as i32, (y << 2 >> from) as u32);
    ((Function::Power.at(core, f, long) as u32).unbounded_shr((28 - to as i32).wrapping_sub(n) as u32) as i32 + 1) >> 1
}

/// The logarithm of a raw value with `from <= 120` fraction bits and from `bits[0]` to `bits[1]` bits in all,
/// rounded to `to <= LONG` fraction bits.
#[inline(always)]
pub const fn ln(core: Core, x: u64, bits: [u32; 2], from: u32, to: u32) -> i32 {
    let ([top, _], count) = core.normalise_long(x, bits, 1);
    // |n| <= 120, and 11,629,080 is ln 2 with 24 fraction bits, or 0.032 of one more.
    let (n, part) = (63 - from as i32 - count as i32, Function::Logarithm.at(core, top << 1, to > SHORT));
    if to <= SHORT {
        return (n * 11_629_080 + (part >> 6) + (1 << (23 - to))) >> (24 - to);
    }
    let rest = part - ((n * 2091) >> 10) + (1 << (29 - to));
    (n * 11_629_080 + (rest >> 6)) >> (24 - to)
}

/// The angle of (x, y), whose sizes are below 2^31, rounded to `to <= LONG` fraction bits.
#[inline(always)]
pub const fn atan2(core: Core, y: i32, x: i32, to: u32) -> i32 {
    const HALF_PI_29: i32 = 843_314_857;
    let (across, up, long) = (x.unsigned_abs(), y.unsigned_abs(), to > SHORT);
    let (less, more) = if up > across { (across, up) } else { (up, across) };
    if more == 0 {
        return 0;
    }
    // The ratio is at most 1. It is rounded down, and 1 itself is taken for the number below it.
    let align = if long { 30 } else { 24 };
    let sizes = Sizes { numerator: 31, align, divisor: [1, 31], quotient: align + 1 };
    let ratio = sizes.by_reciprocal(core, less as u64, more).quotient as u32;
    let angle = Function::Arctangent.at(core, (ratio - (ratio >> align)) << (32 - align), long) >> 1;
    let angle = if up > across { HALF_PI_29 - angle } else { angle };
    let angle = ((if x < 0 { 2 * HALF_PI_29 - angle } else { angle }) + (1 << (28 - to))) >> (29 - to);
    if y < 0 { -angle } else { angle }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The short way reads the top 21 bits, so this tries each of its values at both ends.
    #[test]
    fn each_series_is_as_near_as_is_claimed() {
        type Exact = fn(f64) -> f64;
        let exact: [Exact; 3] = [|t| (t - 1.0).exp2(), f64::ln_1p, f64::atan];
        for (function, exact) in [Function::Power, Function::Logarithm, Function::Arctangent].into_iter().zip(exact) {
            for (t, long) in (0..1 << 21).flat_map(|top: u32| [(top << 11, false), (top << 11 | 0x7ff, top % 8 == 0)]) {
                let error =
                    f64::from(function.at(Core::Wide, t, long)) - exact(f64::from(t) / 2f64.powi(32)) * 2f64.powi(30);
                assert!(error.abs() < if long { 2.5 } else { 2900.0 }, "{t} {error}");
            }
        }
    }
}
