//! `exp`, `ln` and `atan2` for `#[prove]`, by a series whose degree fits the accuracy. `docs/functions.md` adds up the errors.

// Every operand here has a fixed magnitude, which the comment beside it gives.
#![allow(clippy::arithmetic_side_effects)]

use super::series::Function;
use super::trig::TAU_60 as PI_61;
use crate::kernel::digits::Sizes;
use crate::kernel::product::Factors;
use crate::kernel::target::Core;

/// The most bits that the second degree serves, the fourth and the sixth.
pub const SHORT: u32 = 16;
pub const LONG: u32 = 24;
pub const FINE: u32 = 37;

/// exp of a raw value with `from <= 32` fraction bits and a size under 2^20, rounded to `to` of them.
/// The raw result is proved to be below 2^SHORT, or with `long` below 2^LONG.
#[inline(always)]
pub const fn exp(core: Core, x: i32, from: u32, to: u32, long: bool) -> i32 {
    // x log2(e) = n + f, and exp x = 2^(f - 1) 2^(n + 1), where n + 1 + to <= LONG.
    let y = Factors::Words.times(core, x as i64, 1_549_082_005);
    let (n, f) = ((y >> (from + 30)) as i32, (y << 2 >> from) as u32);
    ((Function::Power.at(core, f, long) as u32).unbounded_shr((28 - to as i32).wrapping_sub(n) as u32) as i32 + 1) >> 1
}

/// The same for any `from <= 120`, and a raw result below 2^FINE. Then x is below 26.
#[inline(always)]
pub const fn fine_exp(core: Core, x: i64, from: u32, to: u32) -> i64 {
    // With 44 fraction bits. From -64 down, the result rounds to zero.
    let x = if from > 44 { x.unbounded_shr(from - 44) } else { x };
    let (from, floor) = if from > 44 { (44, -64 << 44) } else { (from, -64 << from) };
    let x = (if x < floor { floor } else { x }) << (44 - from);
    // log2(e) with 30 fraction bits, and what that lacks with 61. The sum has 54.
    let (high, low) = (x >> 20, x & 0xf_ffff);
    let y = Factors::Words.times(core, high, 1_549_082_005)
        + (Factors::Words.times(core, high, -687_473_617) >> 31)
        + (Factors::Words.times(core, low, 1_549_082_005) >> 20);
    let down = (59 - to as i32).wrapping_sub((y >> 54) as i32) as u32;
    ((Function::Power.fine(core, (y << 10) as u64) as u64).unbounded_shr(down) as i64 + 1) >> 1
}

/// The logarithm of a raw value with `from <= 120` fraction bits and from `bits[0]` to `bits[1]` bits in all,
/// rounded to `to <= FINE` fraction bits.
#[inline(always)]
pub const fn ln(core: Core, x: u64, bits: [u32; 2], from: u32, to: u32) -> i64 {
    let ([top, low], count) = core.normalise_long(x, bits, 1);
    if to > LONG {
        // 56 fraction bits.
        let whole = Factors::Long.times(core, (63 - from as i32 - count as i32) as i64, 0xb1_7217_f7d1_cf7a);
        let part = Function::Logarithm.fine(core, ((top as u64) << 32 | low as u64) << 1) >> 5;
        return (whole + part + (1 << (55 - to))) >> (56 - to);
    }
    // |n| <= 120, and 11,629,080 is ln 2 with 24 fraction bits, or 0.032 of one more.
    let (n, part) = (63 - from as i32 - count as i32, Function::Logarithm.at(core, top << 1, to > SHORT));
    if to <= SHORT {
        return ((n * 11_629_080 + (part >> 6) + (1 << (23 - to))) >> (24 - to)) as i64;
    }
    let rest = part - ((n * 2091) >> 10) + (1 << (29 - to));
    ((n * 11_629_080 + (rest >> 6)) >> (24 - to)) as i64
}

/// The angle of (x, y), whose sizes are below 2^bits with `bits <= 63`, rounded to `to <= FINE` fraction bits.
#[inline(always)]
pub const fn atan2(core: Core, y: i64, x: i64, bits: u32, to: u32) -> i64 {
    let (across, up) = if bits < 32 {
        ((x as i32).unsigned_abs() as u64, (y as i32).unsigned_abs() as u64)
    } else {
        (x.unsigned_abs(), y.unsigned_abs())
    };
    let (less, more) = if up > across { (across, up) } else { (up, across) };
    if more == 0 {
        return 0;
    }
    // The ratio is at most 1. It is rounded down, and 1 itself is taken for the number below it.
    let align = if to > LONG {
        42
    } else if to > SHORT {
        30
    } else {
        24
    };
    let sizes = Sizes { numerator: bits, align, divisor: [1, bits], quotient: align + 1 };
    let ratio = if bits < 32 {
        sizes.by_reciprocal(core, less, more as u32).quotient
    } else {
        sizes.by_long_reciprocal(core, less, more).quotient
    };
    // From the first eighth of a turn to the point's own, with so many fraction bits.
    macro_rules! unfold {
        ($angle:expr, $half_pi:expr, $p:literal) => {{
            let angle = if up > across { $half_pi - $angle } else { $angle };
            let angle = ((if x < 0 { 2 * $half_pi - angle } else { angle }) + (1 << ($p - 1 - to))) >> ($p - to);
            if y < 0 { -angle } else { angle }
        }};
    }
    if to > LONG {
        let angle = Function::Arctangent.fine(core, (ratio - (ratio >> align)) << (64 - align));
        return unfold!(angle, PI_61 >> 1, 61);
    }
    let angle =
        Function::Arctangent.at(core, (ratio as u32 - (ratio as u32 >> align)) << (32 - align), to > SHORT) >> 1;
    unfold!(angle, 843_314_857, 29) as i64
}
