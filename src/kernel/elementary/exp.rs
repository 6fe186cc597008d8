//! The exponential, as 2^n 2^f with |f| <= 1/2. `docs/functions.md` adds up the errors.

// Every operand here has a fixed magnitude, which the comment beside it gives.
#![allow(clippy::arithmetic_side_effects)]

use super::trig::mul62;
use crate::kernel::product::Factors;
use crate::kernel::target::Core;

const LOG2_E_62: i64 = 0x5c55_1d94_ae0b_f85e;
const LN_2_62: i64 = 0x2c5c_85fd_f473_de6b;

/// (ln 2)^k / k!, with 62 fraction bits.
const SERIES: [i64; 14] = {
    let (mut series, mut k) = ([1 << 62; 14], 1);
    while k < 14 {
        series[k] = mul62(series[k - 1], LN_2_62) / k as i64;
        k += 1;
    }
    series
};

/// `(m, n)` with exp(x / 2^p) = m 2^(n - 62) to a relative 2^-55, for |x| <= 64 2^p and p <= 56.
pub const fn parts(x: i64, p: u32) -> (i64, i32) {
    let y = (x as i128 * LOG2_E_62 as i128) >> p;
    let n = (y + (1 << 61)) >> 62;
    let f = (y - (n << 62)) as i64;
    // Every partial sum is at most 2^(1/2).
    let (mut m, mut k) = (0, 14);
    while k > 0 {
        k -= 1;
        m = SERIES[k] + mul62(m, f);
    }
    (m, n as i32)
}

/// The same with 30 fraction bits and 64-bit products, to a relative 2^-25.
#[inline]
const fn short_parts(core: Core, x: i32, p: u32) -> (i64, i32) {
    let y = Factors::Words.times(core, x as i64, (LOG2_E_62 + (1 << 31)) >> 32) >> p;
    let n = (y + (1 << 29)) >> 30;
    let f = (y - (n << 30)) as i32;
    let (mut m, mut k) = (0i32, 8);
    while k > 0 {
        k -= 1;
        m = (SERIES[k] >> 32) as i32 + (Factors::Words.times(core, m as i64, f as i64) >> 30) as i32;
    }
    ((m as i64) << 32, n as i32)
}

/// exp of a raw value with `from <= 120` fraction bits, rounded to `p <= 48` of them. The raw result is
/// proved to be below 2^48. With `short` it is below 2^22, and `from <= 25`.
#[inline(always)]
pub const fn exp(core: Core, x: i128, from: u32, p: u32, short: bool) -> i128 {
    // From here down, the result rounds to zero.
    let floor = -((p as i128 + 2) << from);
    let x = if x < floor { floor } else { x };
    // Bits below 2^-56 move the result by a relative 2^-56.
    let spare = from.saturating_sub(56);
    let (m, n) = if short { short_parts(core, x as i32, from) } else { parts((x >> spare) as i64, from - spare) };
    // n + p <= 48, so the shift is positive.
    let doubled = m.unbounded_shr((61 - p as i32).wrapping_sub(n) as u32);
    (doubled.wrapping_add(1) >> 1) as i128
}
