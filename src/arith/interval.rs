//! Intervals of reals with `f64` ends, rounded outward.
//!
//! A result that is known to be exact is not widened, so a bound such as half a unit in the last
//! place stays that number. An infinite end means "unbounded"; no end is ever NaN.

use super::int_interval::IntInterval;

/// The reals from `lo` to `hi`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval {
    pub lo: f64,
    pub hi: f64,
}

/// Covers a product that underflows.
const TINY: f64 = 1e-300;

// These are macros because a call costs the const evaluator more than the arithmetic does.

/// Moves a float that was rounded to nearest past the true value: |x| 2^-52 is at least an ulp.
macro_rules! down {
    ($x:expr) => {{
        let x: f64 = $x;
        if x > 0.0 {
            if x > f64::MAX { f64::MAX } else { x * (1.0 - f64::EPSILON) - TINY }
        } else {
            x * (1.0 + f64::EPSILON) - TINY
        }
    }};
}

macro_rules! up {
    ($x:expr) => {
        -down!(-$x)
    };
}

/// Subtracting the larger operand from a rounded sum is exact (Dekker), so the test fails
/// whenever the sum was rounded.
macro_rules! sum {
    ($outward:ident, $a:expr, $b:expr) => {{
        let (a, b): (f64, f64) = ($a, $b);
        let s = a + b;
        if s - a == b && s - b == a { s } else { $outward!(s) }
    }};
}

/// Two factors of 24 bits have an exact product. Zero times anything, however large, is zero.
macro_rules! product {
    ($outward:ident, $a:expr, $b:expr) => {{
        let (a, b): (f64, f64) = ($a, $b);
        if a == 0.0 || b == 0.0 {
            0.0
        } else if a as f32 as f64 == a && b as f32 as f64 == b {
            a * b
        } else {
            $outward!(a * b)
        }
    }};
}

/// 2^n, for n within the normal exponents of `f64`.
pub const fn pow2(n: i32) -> f64 {
    assert!(-1022 <= n && n <= 1023, "surefix: a power of two is outside f64");
    f64::from_bits(((1023 + n) as u64) << 52)
}

/// The largest integer that is not above `x`.
pub const fn floor(x: f64) -> f64 {
    // From 2^52 on, every float is an integer.
    let whole = if x.abs() < 1e16 { x as i64 as f64 } else { x };
    if whole > x { whole - 1.0 } else { whole }
}

/// A square root by Newton's method, within a few ulps. Callers check it before they rely on it.
pub const fn root(x: f64) -> f64 {
    if x <= 0.0 || x > f64::MAX {
        return if x <= 0.0 { 0.0 } else { x };
    }
    let mut y = f64::from_bits((x.to_bits() >> 1) + (1023 << 51));
    y = 0.5 * (y + x / y);
    y = 0.5 * (y + x / y);
    y = 0.5 * (y + x / y);
    0.5 * (y + x / y)
}

/// An upper bound on the square root. For any y > 0, (y + x / y) / 2 >= sqrt(x).
const fn root_up(x: f64) -> f64 {
    let y = root(x);
    if y == 0.0 || y > f64::MAX {
        return y;
    }
    up!(0.5 * up!(y + up!(x / y)))
}

impl Interval {
    pub const ZERO: Self = Self::point(0.0);
    pub const ONE: Self = Self::point(1.0);
    pub const ALL: Self = Self::around(f64::INFINITY);
    /// 2π.
    pub const TAU: Self = Self { lo: core::f64::consts::TAU, hi: up!(core::f64::consts::TAU) };

    pub const fn point(x: f64) -> Self {
        Self { lo: x, hi: x }
    }

    /// From `-radius` to `radius`.
    pub const fn around(radius: f64) -> Self {
        Self { lo: -radius, hi: radius }
    }

    /// The values of raw integers with `p` fraction bits.
    pub const fn of(span: IntInterval, p: u32) -> Self {
        let (mut lo, mut hi) = (span.lo as f64, span.hi as f64);
        // The cast back saturates at 2^127, which is the one case in which it hides a rounding.
        if lo as i128 > span.lo || span.lo == i128::MAX {
            lo = lo.next_down();
        }
        if (hi as i128) < span.hi {
            hi = hi.next_up();
        }
        let unit = pow2(-(p as i32));
        Self { lo: lo * unit, hi: hi * unit }
    }

    /// The raw integers with `p` fraction bits that lie inside, as far as an `i128` holds them.
    pub const fn grid(self, p: u32) -> IntInterval {
        let Self { lo, hi } = self.scale(p as i32);
        // A cast truncates and saturates. A float with a fraction is far from the ends of i128.
        let (a, b) = (lo as i128, hi as i128);
        IntInterval {
            lo: if (a as f64) < lo { a.saturating_add(1) } else { a },
            hi: if (b as f64) > hi { b.saturating_sub(1) } else { b },
        }
    }

    pub const fn is_zero(self) -> bool {
        self.lo == 0.0 && self.hi == 0.0
    }

    pub const fn is_bounded(self) -> bool {
        self.lo >= f64::MIN && self.hi <= f64::MAX
    }

    /// The largest absolute value.
    pub const fn magnitude(self) -> f64 {
        if -self.lo > self.hi { -self.lo } else { self.hi + 0.0 }
    }

    /// Some float inside, near the middle.
    pub const fn middle(self) -> f64 {
        if self.lo == self.hi { self.lo } else { 0.5 * (self.lo + self.hi) }
    }

    pub const fn hull(self, other: Self) -> Self {
        Self {
            lo: if self.lo < other.lo { self.lo } else { other.lo },
            hi: if self.hi > other.hi { self.hi } else { other.hi },
        }
    }

    pub const fn meet(self, other: Self) -> Self {
        Self {
            lo: if self.lo > other.lo { self.lo } else { other.lo },
            hi: if self.hi < other.hi { self.hi } else { other.hi },
        }
    }

    pub const fn min(self, other: Self) -> Self {
        Self { lo: self.hull(other).lo, hi: self.meet(other).hi }
    }

    pub const fn max(self, other: Self) -> Self {
        Self { lo: self.meet(other).lo, hi: self.hull(other).hi }
    }

    pub const fn neg(self) -> Self {
        Self { lo: -self.hi, hi: -self.lo }
    }

    pub const fn abs(self) -> Self {
        self.max(self.neg()).max(Self::ZERO)
    }

    pub const fn add(self, other: Self) -> Self {
        Self { lo: sum!(down, self.lo, other.lo), hi: sum!(up, self.hi, other.hi) }
    }

    pub const fn sub(self, other: Self) -> Self {
        Self { lo: sum!(down, self.lo, -other.hi), hi: sum!(up, self.hi, -other.lo) }
    }

    pub const fn mul(self, other: Self) -> Self {
        let (Self { lo: a, hi: b }, Self { lo: c, hi: d }) = (self, other);
        if a >= 0.0 {
            Self {
                lo: product!(down, if c >= 0.0 { a } else { b }, c),
                hi: product!(up, if d >= 0.0 { b } else { a }, d),
            }
        } else if b <= 0.0 {
            Self {
                lo: product!(down, if d >= 0.0 { a } else { b }, d),
                hi: product!(up, if c >= 0.0 { b } else { a }, c),
            }
        } else if c >= 0.0 {
            Self { lo: product!(down, a, d), hi: product!(up, b, d) }
        } else if d <= 0.0 {
            Self { lo: product!(down, b, c), hi: product!(up, a, c) }
        } else {
            let first = Self { lo: product!(down, a, d), hi: product!(up, b, d) };
            first.hull(Self { lo: product!(down, b, c), hi: product!(up, a, c) })
        }
    }

    pub const fn square(self) -> Self {
        let near = if self.lo > 0.0 {
            self.lo
        } else if self.hi < 0.0 {
            self.hi
        } else {
            0.0
        };
        let far = self.magnitude();
        Self { lo: product!(down, near, near), hi: product!(up, far, far) }
    }

    /// Times 2^n, which is exact unless it underflows or overflows.
    pub const fn scale(self, n: i32) -> Self {
        let factor = pow2(n);
        let (lo, hi) = (self.lo * factor, self.hi * factor);
        Self {
            lo: if lo / factor == self.lo { lo } else { down!(lo) },
            hi: if hi / factor == self.hi { hi } else { up!(hi) },
        }
    }

    /// The reciprocal; unbounded if zero is inside.
    pub const fn recip(self) -> Self {
        if self.lo <= 0.0 && self.hi >= 0.0 {
            return Self::ALL;
        }
        Self { lo: down!(1.0 / self.hi), hi: up!(1.0 / self.lo) }
    }

    pub const fn div(self, other: Self) -> Self {
        self.mul(other.recip())
    }

    /// The numbers that give this product with a `factor`. If that can be zero, even a product of zero says nothing.
    pub const fn cofactor(self, factor: Self) -> Self {
        if factor.lo <= 0.0 && factor.hi >= 0.0 { Self::ALL } else { self.div(factor) }
    }

    /// The square root, taking a negative number as zero.
    pub const fn sqrt(self) -> Self {
        // x / y <= sqrt(x) for y >= sqrt(x)
        let lo = if self.lo > 0.0 { down!(self.lo / root_up(self.lo)) } else { 0.0 };
        Self { lo, hi: root_up(self.hi) }
    }
}
