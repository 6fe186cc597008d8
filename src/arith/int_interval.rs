//! Exact intervals of raw integers. An operation that leaves `i128` gives `None`.

#![deny(clippy::arithmetic_side_effects)]

use super::mode::Rounding;

/// `?` for `Option` in a `const fn`.
macro_rules! some {
    ($option:expr) => {
        match $option {
            Some(value) => value,
            None => return None,
        }
    };
}
pub(crate) use some;

/// The integers from `lo` to `hi`, both included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct IntInterval {
    pub lo: i128,
    pub hi: i128,
}

pub const fn min(a: i128, b: i128) -> i128 {
    if a < b { a } else { b }
}

pub const fn max(a: i128, b: i128) -> i128 {
    if a > b { a } else { b }
}

/// `x * 2^by`, rounded if `by` is negative.
pub const fn shift(x: i128, by: i32, mode: Rounding) -> Option<i128> {
    let bits = by.unsigned_abs();
    if x == 0 || by == 0 {
        return Some(x);
    }
    if bits > 127 {
        return None;
    }
    if by > 0 {
        // `checked_shl` would not see lost bits.
        return if (x << bits) >> bits == x { Some(x << bits) } else { None };
    }
    let floor = x >> bits;
    // 1 <= bits <= 127
    let fraction = (x as u128) << 128u32.wrapping_sub(bits);
    floor.checked_add(mode.rounds_up(floor, fraction) as i128)
}

/// `n / d`, rounded.
pub const fn divide(n: i128, d: i128, mode: Rounding) -> Option<i128> {
    if d < 0 {
        return divide(some!(n.checked_neg()), some!(d.checked_neg()), mode);
    }
    let floor = some!(n.checked_div_euclid(d));
    let rest = some!(n.checked_rem_euclid(d));
    let other = some!(d.checked_sub(rest));
    // Rounding asks only whether the fraction is zero, below a half, a half or above.
    let quarters = match rest {
        0 => 0,
        _ if rest < other => 1,
        _ if rest == other => 2,
        _ => 3,
    };
    floor.checked_add(mode.rounds_up(floor, quarters << 126) as i128)
}

impl IntInterval {
    pub const ALL: Self = Self { lo: i128::MIN, hi: i128::MAX };
    pub const ZERO: Self = Self::point(0);

    pub const fn point(x: i128) -> Self {
        Self { lo: x, hi: x }
    }

    pub const fn is_empty(self) -> bool {
        self.lo > self.hi
    }

    pub const fn contains(self, x: i128) -> bool {
        self.lo <= x && x <= self.hi
    }

    pub const fn within(self, outer: Self) -> bool {
        outer.lo <= self.lo && self.hi <= outer.hi
    }

    pub const fn hull(self, other: Self) -> Self {
        Self {
            lo: if self.lo < other.lo { self.lo } else { other.lo },
            hi: if self.hi > other.hi { self.hi } else { other.hi },
        }
    }

    /// The intersection, which may be empty.
    pub const fn meet(self, other: Self) -> Self {
        Self {
            lo: if self.lo > other.lo { self.lo } else { other.lo },
            hi: if self.hi < other.hi { self.hi } else { other.hi },
        }
    }

    /// The member nearest to `x`.
    pub const fn nearest(self, x: i128) -> i128 {
        min(max(x, self.lo), self.hi)
    }

    /// The image of `self` under clamping to `limits`.
    pub const fn clamp(self, limits: Self) -> Self {
        Self { lo: limits.nearest(self.lo), hi: limits.nearest(self.hi) }
    }

    /// The middle, rounded down.
    pub const fn middle(self) -> i128 {
        // a + b = 2 (a & b) + (a ^ b), and the mean of two integers lies between them.
        (self.lo & self.hi).wrapping_add((self.lo ^ self.hi) >> 1)
    }

    /// The bits that two's complement needs for every member, without the sign.
    pub const fn bits(self) -> u32 {
        let used = (self.lo ^ (self.lo >> 127)) | (self.hi ^ (self.hi >> 127));
        128u32.wrapping_sub(used.leading_zeros())
    }

    pub const fn add(self, other: Self) -> Option<Self> {
        Some(Self { lo: some!(self.lo.checked_add(other.lo)), hi: some!(self.hi.checked_add(other.hi)) })
    }

    pub const fn sub(self, other: Self) -> Option<Self> {
        Some(Self { lo: some!(self.lo.checked_sub(other.hi)), hi: some!(self.hi.checked_sub(other.lo)) })
    }

    pub const fn neg(self) -> Option<Self> {
        Self::ZERO.sub(self)
    }

    pub const fn abs(self) -> Option<Self> {
        let flipped = some!(self.neg());
        Some(Self { lo: max(max(self.lo, flipped.lo), 0), hi: max(self.hi, flipped.hi) })
    }

    const fn times(self, k: i128) -> Option<Self> {
        let (a, b) = (some!(self.lo.checked_mul(k)), some!(self.hi.checked_mul(k)));
        Some(if k < 0 { Self { lo: b, hi: a } } else { Self { lo: a, hi: b } })
    }

    /// A product is linear in each factor, so its extremes lie at the corners.
    pub const fn mul(self, other: Self) -> Option<Self> {
        if self.lo == self.hi {
            return other.times(self.lo);
        }
        Some(some!(self.times(other.lo)).hull(some!(self.times(other.hi))))
    }

    /// Every rounding mode is monotone, so the ends map to the ends.
    pub const fn shift(self, by: i32, mode: Rounding) -> Option<Self> {
        if by == 0 {
            return Some(self);
        }
        Some(Self { lo: some!(shift(self.lo, by, mode)), hi: some!(shift(self.hi, by, mode)) })
    }

    /// The quotient by a divisor of one sign, which is monotone in each operand.
    pub const fn div(self, by: Self, mode: Rounding) -> Option<Self> {
        let (a, b) = (some!(divide(self.lo, by.lo, mode)), some!(divide(self.lo, by.hi, mode)));
        let (c, d) = (some!(divide(self.hi, by.lo, mode)), some!(divide(self.hi, by.hi, mode)));
        Some(Self { lo: min(min(a, b), min(c, d)), hi: max(max(a, b), max(c, d)) })
    }
}
