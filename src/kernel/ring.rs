//! Sums, products, comparisons and rounding: compute exactly, then limit.

// The same source serves every lane, so in one of them each cast is to its own type.
#![allow(clippy::unnecessary_cast)]

use super::lane::{Lane, in_lane, lanes};
use super::plan::{Kind, Plan};
use crate::arith::layout::Rounding;

lanes! {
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
            // The plan left room for the offset, except in the widest lane, where it cannot.
            Rounding::Nearest if Int::BITS < 128 => return x.wrapping_add(half) >> down,
            Rounding::Nearest => half,
            Rounding::NearestEven => (mask >> 1).wrapping_add(floor & 1),
        };
        // Both terms are below 2^down, so the unsigned sum cannot wrap.
        floor.wrapping_add((((x & mask) as Uint).wrapping_add(offset as Uint) >> down) as Int)
    }

    #[inline(always)]
    const fn times(plan: &Plan, a: Int, b: Int) -> Int {
        if const { Int::BITS == 64 } { plan.factors.times(a as i64, b as i64) as Int } else { a.wrapping_mul(b) }
    }

    /// A number below `low` wraps to at least the distance from `low` to the end of the lane.
    #[inline(always)]
    pub const fn is_outside(x: i128, low: i128, high: i128) -> bool {
        (x as Uint).wrapping_sub(low as Uint) >= (high as Uint).wrapping_sub(low as Uint)
    }

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn compute(plan: &Plan, a: i128, b: i128, c: i128) -> i128 {
        let a = (a as Int).unbounded_shl(plan.align[0]);
        let b = (b as Int).unbounded_shl(plan.align[1]);
        let c = (c as Int).unbounded_shl(plan.align[2]);
        let exact = match plan.kind {
            Kind::Add => a.wrapping_add(b),
            Kind::Sub => a.wrapping_sub(b),
            Kind::Mul => times(plan, a, b),
            Kind::MulAdd => times(plan, a, b).wrapping_add(c),
            Kind::Square => times(plan, a, a),
            Kind::Neg => a.wrapping_neg(),
            Kind::Abs => a.wrapping_abs(),
            Kind::Min => if a < b { a } else { b },
            Kind::Max => if a > b { a } else { b },
            Kind::Less => (a < b) as Int,
            Kind::LessEq => (a <= b) as Int,
            Kind::Select => if a != 0 { b } else { c },
            Kind::Interpolate { bits } => a.unbounded_shl(bits).wrapping_add(b.wrapping_sub(a).wrapping_mul(c)),
            _ => a,
        };
        let x = round(exact, plan.down, plan.rounding).unbounded_shl(plan.up);
        (match plan.kind {
            Kind::Saturate { below: true, above: true } if plan.seldom => {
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
    pub const fn accumulate(plan: &Plan, sum: i128, (a, b): (i128, i128)) -> i128 {
        let (a, b) = (plan.operands[0].hint(a) as Int, plan.operands[1].hint(b) as Int);
        (sum as Int).wrapping_add(times(plan, a, b)) as i128
    }

    #[inline(always)]
    pub const fn finish(plan: &Plan, sum: i128) -> i128 {
        round(sum as Int, plan.down, plan.rounding).unbounded_shl(plan.up) as i128
    }

    #[inline(always)]
    pub fn dot(plan: &Plan, pairs: impl Iterator<Item = (i128, i128)>) -> i128 {
        let mut sum: Int = 0;
        for pair in pairs {
            sum = accumulate(plan, sum as i128, pair) as Int;
        }
        finish(plan, sum as i128)
    }
}

/// Marks a branch that is seldom taken, and keeps it a branch at every `opt-level`.
#[inline(always)]
pub const fn seldom() {
    core::hint::cold_path();
    core::hint::black_box(());
}

/// `a < b`, for numbers that fit the lane.
#[inline(always)]
pub const fn is_less(lane: Lane, a: i128, b: i128) -> bool {
    match lane {
        Lane::I32 => (a as i32) < b as i32,
        Lane::I64 => (a as i64) < b as i64,
        Lane::I128 => a < b,
    }
}

/// Whether `x < low` or `x >= high`, in one comparison. All three fit the lane, and `low <= high`.
#[inline(always)]
pub const fn is_outside(lane: Lane, x: i128, low: i128, high: i128) -> bool {
    in_lane!(lane, is_outside(x, low, high))
}

/// Adds the product of a pair to a sum, modulo the lane.
#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
pub const fn accumulate(plan: &Plan, sum: i128, pair: (i128, i128)) -> i128 {
    in_lane!(plan.lane, accumulate(plan, sum, pair))
}

/// Keeps the whole of a sum in use, for the reason that [`LONG_MAC`](super::target::LONG_MAC) gives.
#[inline(always)]
pub const fn pin(plan: &Plan, sum: i128) -> i128 {
    if plan.is_long_mac() && plan.down < 32 {
        core::hint::black_box((sum >> 32) as i32);
    }
    sum
}

/// Rounds a sum that [`accumulate`] gave.
#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
pub const fn finish(plan: &Plan, sum: i128) -> i128 {
    in_lane!(plan.lane, finish(plan, sum))
}

#[inline(always)]
pub const fn compute(plan: &Plan, a: i128, b: i128, c: i128) -> i128 {
    in_lane!(plan.lane, compute(plan, a, b, c))
}

/// The sum of exact products, rounded once.
#[inline(always)]
pub fn dot(plan: &Plan, pairs: impl Iterator<Item = (i128, i128)>) -> i128 {
    in_lane!(plan.lane, dot(plan, pairs))
}
