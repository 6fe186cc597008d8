//! Correctly rounded quotients and square roots.

// The same source serves every width, so in one of them each cast is to its own type.
#![allow(clippy::unnecessary_cast)]

use super::lowering::{Kind, Lowering};
use super::width::{Width, in_width, widths};
use crate::arith::layout::Rounding;

widths! {
    /// The lowering's width holds ±(|n| + |d|), so no negation or offset here can wrap.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn quotient(lowering: &Lowering, a: i128, b: i128) -> i128 {
        let n = (a as Int).unbounded_shl(lowering.align[0]);
        let (negative, d) = match lowering.kind {
            Kind::DivBy(divisor) => (divisor.negative, divisor.magnitude as Int),
            _ => (b < 0, (b as Int).unbounded_shl(lowering.align[1]).wrapping_abs()),
        };
        let n = if negative { n.wrapping_neg() } else { n };
        let n = n.wrapping_add(match lowering.rounding {
            Rounding::Nearest | Rounding::NearestEven => d >> 1,
            Rounding::TowardZero if n < 0 => d.wrapping_sub(1),
            _ => 0,
        });
        // floor(n / d) = !(!n / d) for negative n
        let sign = n >> const { Int::BITS - 1 };
        let unsigned = (n ^ sign) as Uint;
        let floor = sign ^ match lowering.kind {
            Kind::DivBy(divisor) => divisor.floor(unsigned as u128) as Int,
            _ => match unsigned.checked_div(d as Uint) {
                Some(quotient) => quotient as Int,
                None => 0, // Not reached: the divisor is proved to be nonzero.
            },
        };
        let tie = matches!(lowering.rounding, Rounding::NearestEven) && d & 1 == 0 && floor.wrapping_mul(d) == n;
        (if tie { floor & !1 } else { floor }) as i128
    }

    /// One bit at a time: `rest` is the radicand less the square of the bits found so far.
    #[inline]
    pub const fn root(radicand: i128, nearest: bool) -> i128 {
        let (mut rest, mut root, mut bit) = (radicand as Uint, 0 as Uint, const { 1 << (Uint::BITS - 2) });
        while bit != 0 {
            let trial = root | bit;
            root >>= 1;
            if rest >= trial {
                (rest, root) = (rest.wrapping_sub(trial), root | bit);
            }
            bit >>= 2;
        }
        // n > (r + 1/2)^2 exactly when n - r^2 > r, and there are no ties.
        root.wrapping_add((nearest && rest > root) as Uint) as i128
    }
}

#[inline(always)]
pub const fn quotient(lowering: &Lowering, a: i128, b: i128) -> i128 {
    in_width!(lowering.width, quotient(lowering, a, b))
}

#[inline(always)]
pub const fn root(lowering: &Lowering, a: i128) -> i128 {
    let nearest = matches!(lowering.rounding, Rounding::Nearest | Rounding::NearestEven);
    in_width!(lowering.width, root(a.unbounded_shl(lowering.align[0]), nearest))
}
