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

/// Divides the magnitudes, and rounds by the remainder. Both operands fit an `i64`.
#[inline(always)]
const fn of_magnitudes(lowering: &Lowering, division: &Division, sizes: &Sizes, a: i64, b: i64) -> i128 {
    #[inline(always)]
    const fn size(x: i64, signed: bool, bits: u32) -> u64 {
        match (signed, bits) {
            (false, _) => x as u64,
            (true, ..32) => (x as i32).unsigned_abs() as u64,
            (true, _) => x.unsigned_abs(),
        }
    }
    let negative = (division.signed[0] && a < 0) != (division.signed[1] && b < 0);
    let (n, d) = (
        size(a, division.signed[0], sizes.numerator),
        size(b, division.signed[1], sizes.divisor[1]).unbounded_shl(lowering.align[1]),
    );
    // A remainder has a bit to spare. A tie goes up, which for a negative quotient is toward zero.
    macro_rules! rounded {
        ($type:ty, $divided:expr) => {{
            let Divided { quotient, rest, divisor } = $divided;
            quotient.wrapping_add(match lowering.rounding {
                Rounding::Nearest => (rest << 1 | !negative as $type) > divisor,
                Rounding::NearestEven => (rest << 1 | quotient as $type & 1) > divisor,
                Rounding::Floor => negative && rest != 0,
                Rounding::TowardZero => false,
            } as u64) as i64
        }};
    }
    let size = match (division.way, sizes.divisor[1]) {
        (Way::Words(_), _) => rounded!(u32, sizes.by_words(n as u32, d as u32)),
        (_, ..32) => rounded!(u32, sizes.by_reciprocal(lowering.core, n, d as u32)),
        (_, _) => rounded!(u64, sizes.by_long_reciprocal(lowering.core, n, d)),
    };
    (if negative { size.wrapping_neg() } else { size }) as i128
}

#[inline(always)]
pub const fn quotient(lowering: &Lowering, division: &Division, a: i128, b: i128) -> i128 {
    match &division.way {
        Way::Words(sizes) | Way::Reciprocal(sizes) => of_magnitudes(lowering, division, sizes, a as i64, b as i64),
        Way::Native | Way::Constant(_) => in_width!(lowering.width, quotient(lowering, division, a, b)),
    }
}
