//! The operations that jump, in bit vectors.

use super::bits::{Bits, Page};
use super::integers::{quotient, root, round};
use crate::arith::layout::{Layout, Rounding};
use crate::ops::discrete::Discrete;

/// The result on operands that have `p` fraction bits, and its own fraction bits. `most` is the greatest count of
/// a shift, or the count of a wrap. A root is named after the step `at`.
pub fn apply(page: &mut Page, at: &str, operation: Discrete, [a, b]: [&Bits; 2], p: u32, most: u32) -> (Bits, u32) {
    let (width, whole) = (a.width.max(b.width), |rounding| Layout::word(0, 0).with_rounding(rounding));
    let value = match operation {
        Discrete::Remainder => return (a.apply("bvsrem", b, width), p),
        Discrete::Modulo => return (a.floor_rest(&page.keep(Bits::choose(&b.is_negative(), &b.neg(), b))), p),
        Discrete::Quotient => quotient(page, a.clone(), b.clone(), Rounding::TowardZero),
        Discrete::Shl => a.apply("bvshl", b, b.width.max(a.width + most)),
        Discrete::Shr => a.apply("bvashr", b, width),
        Discrete::And => a.apply("bvand", b, width),
        Discrete::Or => a.apply("bvor", b, width),
        Discrete::Xor => a.apply("bvxor", b, width),
        Discrete::Root => root(page, at, a.clone(), Rounding::Floor),
        Discrete::Equal => Bits::truth(&a.is("=", b)),
        Discrete::Floor => round(page, a.clone(), p as i32, whole(Rounding::Floor)),
        Discrete::Trunc => round(page, a.clone(), p as i32, whole(Rounding::TowardZero)),
        Discrete::Wrap => a.resized(most),
    };
    (value, 0)
}
