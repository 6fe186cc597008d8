//! Sums, products, comparisons and rounding: compute exactly, then limit.

// The same source serves every width, so in one of them each cast is to its own type.
#![allow(clippy::unnecessary_cast)]

use super::lowering::{Kind, Lowering};
use super::width::{Width, in_width, widths};
use crate::arith::layout::Rounding;

widths! {
    /// Drops `down` bits, where `down < Int::BITS`.
    #[inline(always)]
    const fn round(x: Int, down: u32, rounding: Rounding) -> Int {
        if down == 0 {
            return x;
        }
        let mask = !((-1 as Int) << down);
        let half = (mask >> 1).wrapping_add(1);
        let floor = x >> down;
        let offset = match rounding {
            Rounding::Floor => return floor,
            // A negative number has room for an offset below 2^(BITS - 1).
            Rounding::TowardZero => return x.wrapping_add(if x < 0 { mask } else { 0 }) >> down,
            // The lowering left room for the offset, except in the widest width, where it cannot.
            Rounding::Nearest if Int::BITS < 128 => return x.wrapping_add(half) >> down,
            Rounding::NearestEven if Int::BITS < 128 => return x.wrapping_add(mask >> 1).wrapping_add(floor & 1) >> down,
            Rounding::Nearest => half,
            Rounding::NearestEven => (mask >> 1).wrapping_add(floor & 1),
        };
        // Both terms are below 2^down, so the unsigned sum cannot wrap.
        floor.wrapping_add((((x & mask) as Uint).wrapping_add(offset as Uint) >> down) as Int)
    }

    #[inline(always)]
    const fn times(lowering: &Lowering, a: Int, b: Int) -> Int {
        if const { Int::BITS == 64 } { lowering.factors.times(lowering.core, a as i64, b as i64) as Int } else { a.wrapping_mul(b) }
    }

    /// With cut = high 2^at + low, floor(whole cut / 2^at) = whole high + floor(whole low / 2^at). The lowering
    /// left room for whole low and its offset. The sum is right modulo the width, which holds it.
    #[inline(always)]
    pub const fn split(lowering: &Lowering, whole: i128, cut: i128, at: u32) -> i128 {
        let (whole, high, low) = (whole as Int, (cut >> at) as Int, cut as Int & !((-1 as Int) << at));
        let below = if lowering.down == at { lowering.rounding } else { Rounding::Floor };
        let sum = times(lowering, whole, high).wrapping_add(round(times(lowering, whole, low), at, below));
        round(sum, lowering.down.wrapping_sub(at), lowering.rounding) as i128
    }

    /// It works on magnitudes, so the least number needs no care.
    #[inline(always)]
    const fn remainder(a: Int, b: Int, negative: bool, euclid: bool) -> Int {
        let (n, d) = (if negative { a.unsigned_abs() } else { a as Uint }, b.unsigned_abs());
        match n.checked_rem(d) {
            Some(rest @ 1..) if negative && euclid => d.wrapping_sub(rest) as Int,
            Some(rest) if negative => (rest as Int).wrapping_neg(),
            Some(rest) => rest as Int,
            None => 0, // Not reached: the divisor is proved to be nonzero.
        }
    }

    /// A number below `low` wraps to at least the distance from `low` to the end of the width.
    #[inline(always)]
    pub const fn is_outside(x: i128, low: i128, high: i128) -> bool {
        (x as Uint).wrapping_sub(low as Uint) >= (high as Uint).wrapping_sub(low as Uint)
    }

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn compute(lowering: &Lowering, a: i128, b: i128, c: i128) -> i128 {
        let a = (a as Int).unbounded_shl(lowering.align[0]);
        let b = (b as Int).unbounded_shl(lowering.align[1]);
        let c = (c as Int).unbounded_shl(lowering.align[2]);
        let exact = match lowering.kind {
            Kind::Add => a.wrapping_add(b),
            Kind::Sub => a.wrapping_sub(b),
            Kind::Mul => times(lowering, a, b),
            Kind::MulAdd => times(lowering, a, b).wrapping_add(c),
            Kind::Square => times(lowering, a, a),
            Kind::Neg => a.wrapping_neg(),
            Kind::Abs => a.wrapping_abs(),
            Kind::Min => if a < b { a } else { b },
            Kind::Max => if a > b { a } else { b },
            Kind::Less => (a < b) as Int,
            Kind::LessEq => (a <= b) as Int,
            Kind::Equal => (a == b) as Int,
            Kind::And => a & b,
            Kind::Or => a | b,
            Kind::Xor => a ^ b,
            Kind::Shl => a.unbounded_shl(b as u32),
            Kind::Shr => a.unbounded_shr(b as u32),
            Kind::Remainder { signed, euclid } => remainder(a, b, signed && a < 0, euclid),
            Kind::Select => if a != 0 { b } else { c },
            Kind::Interpolate { bits } => a.unbounded_shl(bits).wrapping_add(b.wrapping_sub(a).wrapping_mul(c)),
            Kind::Copy | Kind::Saturate { .. } | Kind::Wrap { .. } => a,
            // These have kernels of their own.
            Kind::SplitMul { .. } | Kind::Div(_) | Kind::Sqrt { .. } | Kind::Elementary(_) => a,
        };
        let x = round(exact, lowering.down, lowering.rounding).unbounded_shl(lowering.up);
        (match lowering.kind {
            Kind::Saturate { below: true, above: true } if lowering.seldom => {
                if is_outside(x as i128, b as i128, c as i128) {
                    seldom();
                    if x > b { c } else { b }
                } else {
                    x
                }
            }
            Kind::Saturate { below, above } => {
                let x = if below && x < b { b } else { x };
                if above && x > c { c } else { x }
            }
            Kind::Wrap { bits } => {
                let spare = Int::BITS.saturating_sub(bits);
                (x << spare) >> spare
            }
            _ => x,
        }) as i128
    }

    #[inline(always)]
    pub const fn accumulate(lowering: &Lowering, sum: i128, (a, b): (i128, i128)) -> i128 {
        let (a, b) = (lowering.operands[0].hint(a) as Int, lowering.operands[1].hint(b) as Int);
        (sum as Int).wrapping_add(times(lowering, a, b)) as i128
    }

    #[inline(always)]
    pub const fn finish(lowering: &Lowering, sum: i128) -> i128 {
        round(sum as Int, lowering.down, lowering.rounding).unbounded_shl(lowering.up) as i128
    }

    #[inline(always)]
    pub fn dot(lowering: &Lowering, pairs: impl Iterator<Item = (i128, i128)>) -> i128 {
        let mut sum: Int = 0;
        for pair in pairs {
            sum = accumulate(lowering, sum as i128, pair) as Int;
        }
        finish(lowering, sum as i128)
    }
}

/// Marks a branch that is seldom taken, and keeps it a branch at every `opt-level`.
#[inline(always)]
pub const fn seldom() {
    core::hint::cold_path();
    core::hint::black_box(());
}

/// `a < b`, for numbers that fit the width.
#[inline(always)]
pub const fn is_less(width: Width, a: i128, b: i128) -> bool {
    match width {
        Width::I32 => (a as i32) < b as i32,
        Width::I64 => (a as i64) < b as i64,
        Width::I128 => a < b,
    }
}

/// Whether `x < low` or `x >= high`, in one comparison. All three fit the width, and `low <= high`.
#[inline(always)]
pub const fn is_outside(width: Width, x: i128, low: i128, high: i128) -> bool {
    in_width!(width, is_outside(x, low, high))
}

/// Adds the product of a pair to a sum, modulo the width.
#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
pub const fn accumulate(lowering: &Lowering, sum: i128, pair: (i128, i128)) -> i128 {
    in_width!(lowering.width, accumulate(lowering, sum, pair))
}

/// Keeps the whole of a sum in use, for the reason that [`has_long_mac`](super::target::Core::has_long_mac) gives.
#[inline(always)]
pub const fn pin(lowering: &Lowering, sum: i128) -> i128 {
    if lowering.is_long_mac() && lowering.down < 32 {
        core::hint::black_box((sum >> 32) as i32);
    }
    sum
}

/// Rounds a sum that [`accumulate`] gave.
#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
pub const fn finish(lowering: &Lowering, sum: i128) -> i128 {
    in_width!(lowering.width, finish(lowering, sum))
}

#[inline(always)]
pub const fn compute(lowering: &Lowering, a: i128, b: i128, c: i128) -> i128 {
    match lowering.kind {
        Kind::SplitMul { second: true, at } => in_width!(lowering.width, split(lowering, a, b, at)),
        Kind::SplitMul { second: false, at } => in_width!(lowering.width, split(lowering, b, a, at)),
        _ => in_width!(lowering.width, compute(lowering, a, b, c)),
    }
}

/// The sum of exact products, rounded once.
#[inline(always)]
pub fn dot(lowering: &Lowering, pairs: impl Iterator<Item = (i128, i128)>) -> i128 {
    in_width!(lowering.width, dot(lowering, pairs))
}
