//! Taylor's series on each of 32 pieces of [0, 1), of the second, the fourth or the sixth degree.

// Every operand here has a fixed magnitude, which the comment beside it gives.
#![allow(clippy::arithmetic_side_effects)]

use super::{arctan, exp, log};
use crate::kernel::product::Factors;
use crate::kernel::target::Core;
use crate::kernel::width::Width;

/// A function on [0, 1) whose series have no coefficient above 1.
#[derive(Clone, Copy)]
pub enum Function {
    /// 2^(t - 1)
    Power,
    /// ln(1 + t)
    Logarithm,
    Arctangent,
}

/// The coefficients of the piece that holds `t / 2^32`. Only the tables that are read are linked.
macro_rules! piece {
    ($function:expr, $t:expr, $terms:literal) => {{
        static POWER: [[i32; $terms]; 32] = Function::Power.table();
        static LOGARITHM: [[i32; $terms]; 32] = Function::Logarithm.table();
        static ARCTANGENT: [[i32; $terms]; 32] = Function::Arctangent.table();
        match $function {
            Function::Power => &POWER[($t >> 27) as usize],
            Function::Logarithm => &LOGARITHM[($t >> 27) as usize],
            Function::Arctangent => &ARCTANGENT[($t >> 27) as usize],
        }
    }};
}

impl Function {
    /// The series at `middle / 64`.
    const fn series(self, middle: i64) -> [f64; 7] {
        const LN_2: f64 = core::f64::consts::LN_2;
        const UNIT: f64 = 1.0 / (1u64 << 62) as f64;
        let (t, mut c, mut k) = (middle as f64 / 64.0, [0.0; 7], 1);
        c[0] = match self {
            Self::Power => {
                let (m, n) = exp::parts(((t - 1.0) * LN_2 * (1u64 << 54) as f64) as i64, 54);
                m as f64 * UNIT / (1 << -n) as f64
            }
            Self::Logarithm => log::ln62(64 + middle as u128, 6) as f64 * UNIT,
            Self::Arctangent => arctan::atan2(Width::I64, middle as i128, 64, 48) as f64 * 16384.0 * UNIT,
        };
        // Each follows from the function's differential equation: y' = y ln 2, (1 + t) y' = 1 and (1 + t²) y' = 1.
        while k < 7 {
            let n = k as f64;
            c[k] = match (self, k) {
                (Self::Power, _) => c[k - 1] * LN_2 / n,
                (Self::Logarithm, 1) => 1.0 / (1.0 + t),
                (Self::Logarithm, _) => -(n - 1.0) * c[k - 1] / (n * (1.0 + t)),
                (Self::Arctangent, 1) => 1.0 / (1.0 + t * t),
                (Self::Arctangent, _) => -(2.0 * t * (n - 1.0) * c[k - 1] + (n - 2.0) * c[k - 2]) / (n * (1.0 + t * t)),
            };
            k += 1;
        }
        c
    }

    /// Each piece's first coefficients, with 30 fraction bits. After all seven come what the first lacks, with 61,
    /// and what the second lacks, with 45.
    const fn table<const N: usize>(self) -> [[i32; N]; 32] {
        let (mut table, mut i) = ([[0; N]; 32], 0);
        while i < 32 {
            let (series, mut k) = (self.series(2 * i as i64 + 1), 0);
            while k < N {
                let scaled = series[k % 7] * (1 << 30) as f64;
                let x =
                    if k < 7 { scaled } else { (scaled - table[i][k - 7] as f64) * [2_147_483_648.0, 32_768.0][k - 7] };
                (table[i][k], k) = ((x + 0.5f64.copysign(x)) as i32, k + 1);
            }
            i += 1;
        }
        table
    }

    /// Its value at `t / 2^32`, with 30 fraction bits: within 2,900 of them, or with `long` within 2.5.
    #[inline(always)]
    pub const fn at(self, core: Core, t: u32, long: bool) -> i32 {
        // The distance from the piece's middle, with 37 fraction bits and with 21. Each slope is under 1.01, so with 15
        // fraction bits its product with `d` is under 2^31.
        let distance = (t << 5) as i32 ^ i32::MIN;
        let d = distance >> 16;
        if !long {
            let c = piece!(self, t, 3);
            return c[0] + ((((c[1] >> 15) + (((c[2] >> 15) * d) >> 21)) * d) >> 6);
        }
        let c = piece!(self, t, 5);
        let second = c[2] + ((((c[3] >> 15) + (((c[4] >> 15) * d) >> 21)) * d) >> 6);
        let first = c[1] + (Factors::Words.times(core, second as i64, distance as i64) >> 37) as i32;
        c[0] + (Factors::Words.times(core, first as i64, distance as i64) >> 37) as i32
    }

    /// Its value at `t / 2^64`, with 61 fraction bits, within 2^-40.
    #[inline(always)]
    pub const fn fine(self, core: Core, t: u64) -> i64 {
        // As above, and 15 bits more of the distance.
        let (c, distance, more) =
            (piece!(self, (t >> 32) as u32, 9), (t >> 27) as i32 ^ i32::MIN, (t >> 12) as i32 & 0x7fff);
        let (d, distance) = (distance >> 16, distance as i64);
        let fourth = c[4] + ((((c[5] >> 15) + (((c[6] >> 15) * d) >> 21)) * d) >> 6);
        let third = c[3] + (Factors::Words.times(core, fourth as i64, distance) >> 37) as i32;
        let second = c[2] + (Factors::Words.times(core, third as i64, distance) >> 37) as i32;
        // With 45 fraction bits, and then as 30 and the 15 after them.
        let first = ((c[1] as i64) << 15) + c[8] as i64 + (Factors::Words.times(core, second as i64, distance) >> 22);
        let (high, low) = ((first >> 15) as i32, first as i32 & 0x7fff);
        let small = c[7] + ((low * d) >> 5) + (((high >> 15) * more) >> 6);
        ((c[0] as i64) << 31) + (Factors::Words.times(core, high as i64, distance) >> 6) + small as i64
    }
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
            for (t, long) in
                (0..1 << 21).flat_map(|top: u32| [(top << 11, false), (top << 11 | 0x7ff, top.is_multiple_of(8))])
            {
                let error =
                    f64::from(function.at(Core::Wide, t, long)) - exact(f64::from(t) / 2f64.powi(32)) * 2f64.powi(30);
                assert!(error.abs() < if long { 2.5 } else { 2900.0 }, "{t} {error}");
                if long {
                    let t = u64::from(t) << 32 | u64::from(t.wrapping_mul(0x9e37_79b9));
                    let error = function.fine(Core::Wide, t) as f64 / 2f64.powi(61) - exact(t as f64 / 2f64.powi(64));
                    assert!(error.abs() < 2f64.powi(-40), "{t} {error}");
                }
            }
        }
    }
}
