//! Correctly rounded quotients.

// The same source serves every width, so in one of them each cast is to its own type.
#![allow(clippy::unnecessary_cast)]

use super::digits::{Divided, Sizes};
use super::lowering::{Division, Lowering, Way};
use super::width::{Width, in_width, widths};
use crate::arith::layout::Rounding;

widths! {
    /// The lowering's width holds ±(|n| + |d|), so no negation or offset here can wrap.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn quotient(lowering: &Lowering, division: &Division, a: i128, b: i128) -> i128 {
        let (n, b) = ((a as Int).unbounded_shl(lowering.align[0]), (b as Int).unbounded_shl(lowering.align[1]));
        if let (Way::Native, Rounding::TowardZero, true) = (division.way, lowering.rounding, division.signed[0] || division.signed[1]) {
            return if let Some(quotient) = n.checked_div(b) { quotient as i128 } else { 0 };
        }
        let (negative, d) = match division.way {
            Way::Constant(divisor) => (divisor.negative, divisor.magnitude as Int),
            _ if division.signed[1] => (b < 0, b.wrapping_abs()),
            _ => (false, b),
        };
        let (n, signed) = (if negative { n.wrapping_neg() } else { n }, division.signed[0] || division.signed[1]);
        let n = n.wrapping_add(match lowering.rounding {
            Rounding::Nearest | Rounding::NearestEven => d >> 1,
            Rounding::TowardZero if signed && n < 0 => d.wrapping_sub(1),
            _ => 0,
        });
        // floor(n / d) = !(!n / d) for negative n
        let sign = if signed { n >> const { Int::BITS - 1 } } else { 0 };
        let unsigned = (n ^ sign) as Uint;
        let floor = sign ^ match division.way {
            Way::Constant(divisor) => divisor.floor(lowering.core, unsigned as u128) as Int,
            _ => match unsigned.checked_div(d as Uint) {
                Some(quotient) => quotient as Int,
                None => 0, // Not reached: the divisor is proved to be nonzero.
            },
        };
        let tie = matches!(lowering.rounding, Rounding::NearestEven) && d & 1 == 0 && floor.wrapping_mul(d) == n;
        (if tie { floor & !1 } else { floor }) as i128
    }
}

/// Divides the magnitudes, and rounds by the remainder. The numerator fits an `i64`, and the divisor an `i32`.
#[inline(always)]
const fn of_magnitudes(lowering: &Lowering, division: &Division, sizes: &Sizes, a: i64, b: i32) -> i128 {
    let (below, against) = (division.signed[0] && a < 0, division.signed[1] && b < 0);
    let (n, d) = (
        match (division.signed[0], sizes.numerator) {
            (false, _) => a as u64,
            (true, ..32) => (a as i32).unsigned_abs() as u64,
            (true, _) => a.unsigned_abs(),
        },
        (if division.signed[1] { b.unsigned_abs() } else { b as u32 }).unbounded_shl(lowering.align[1]),
    );
    let Divided { quotient, rest, divisor } = match division.way {
        Way::Words(_) => sizes.by_words(n as u32, d),
        _ => sizes.by_reciprocal(lowering.core, n, d),
    };
    // The remainder is below 2^31. A tie goes up, which for a negative quotient is toward zero.
    let negative = below != against;
    let size = quotient.wrapping_add(match lowering.rounding {
        Rounding::Nearest => (rest << 1 | !negative as u32) > divisor,
        Rounding::NearestEven => (rest << 1 | quotient as u32 & 1) > divisor,
        Rounding::Floor => negative && rest != 0,
        Rounding::TowardZero => false,
    } as u64) as i64;
    (if negative { size.wrapping_neg() } else { size }) as i128
}

#[inline(always)]
pub const fn quotient(lowering: &Lowering, division: &Division, a: i128, b: i128) -> i128 {
    match &division.way {
        Way::Words(sizes) | Way::Reciprocal(sizes) => of_magnitudes(lowering, division, sizes, a as i64, b as i32),
        Way::Native | Way::Constant(_) => in_width!(lowering.width, quotient(lowering, division, a, b)),
    }
}
