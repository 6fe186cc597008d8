//! Constants whose format the library chooses, and the arithmetic that folds them.

use super::facts::Facts;
use crate::arith::decimal::Decimal;
use crate::arith::int_interval::{IntInterval, some};
use crate::arith::interval::{Interval, pow2};
use crate::arith::layout::Layout;

/// A real number that is within `slack` of `value`.
#[derive(Clone, Copy, Debug)]
pub struct Near {
    pub value: Decimal,
    pub slack: f64,
    pub lean: Lean,
}

/// How a constant that is not on its grid is put there.
#[derive(Clone, Copy, Debug)]
pub enum Lean {
    Nearest,
    /// Its last bit is set. It then compares with any value of a coarser grid as the real number does
    /// (Boldo and Melquiond, 2008).
    Odd,
    /// An upper limit and a lower one, which must stay inside the type that they are the ends of.
    Down,
    Up,
}

const fn gcd(mut a: u128, mut b: u128) -> u128 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}

impl Near {
    pub const fn exact(value: Decimal) -> Self {
        Self { value, slack: 0.0, lean: Lean::Nearest }
    }

    /// `n / d`, if its lowest terms are short enough.
    pub const fn ratio(n: i128, d: i128) -> Option<Self> {
        let common = gcd(n.unsigned_abs(), d.unsigned_abs());
        if d == 0 || common > i128::MAX as u128 || d.unsigned_abs() / common > u64::MAX as u128 {
            return None;
        }
        let digits = some!((n / common as i128).checked_mul(d.signum()));
        Some(Self::exact(Decimal { digits, exp: 0, over: (d.unsigned_abs() / common) as u64 }))
    }

    /// `raw / 2^p`, if that can be written exactly.
    pub const fn dyadic(raw: i128, p: u32) -> Option<Self> {
        // 2^-j = 5^j / 10^j
        let j = p.saturating_sub(63);
        let digits = some!(raw.checked_mul(some!(5i128.checked_pow(j))));
        Some(Self::exact(Decimal { digits, exp: -(j as i32), over: 1 << (p - j) }))
    }

    /// A finite float below 2^127. It is exact unless it has bits below 2^-94.
    pub const fn float(x: f64) -> Option<Self> {
        if x.is_nan() || x.abs() >= pow2(127) {
            return None;
        }
        if x as i128 as f64 == x {
            return Some(Self::exact(Decimal::integer(x as i128)));
        }
        let (mantissa, biased) = (x.to_bits() & ((1 << 52) - 1) | 1 << 52, (x.abs().to_bits() >> 52) as u32);
        // x = ±m / 2^k
        let zeros = mantissa.trailing_zeros();
        let (mut m, mut k, mut slack) = (mantissa >> zeros, 1075 - biased - zeros, 0.0);
        if k > 94 {
            (m, k, slack) = (m.unbounded_shr(k - 94), 94, pow2(-94));
        }
        // m 5^31 < 2^125, so it can be written.
        Some(Self { slack, ..some!(Self::dyadic(if x < 0.0 { -(m as i128) } else { m as i128 }, k)) })
    }

    /// Some number in a bounded interval.
    pub const fn within(values: Interval) -> Option<Self> {
        let middle = values.middle();
        let near = some!(Self::float(middle));
        let slack = values.sub(Interval::point(middle)).add(Interval::around(near.slack)).magnitude();
        Some(Self { slack, ..near })
    }

    /// Its numerator and its positive denominator, if it is exact and they fit.
    pub const fn fraction(&self) -> Option<(i128, i128)> {
        let Decimal { digits, exp, over } = self.value;
        let power = some!(10i128.checked_pow(exp.unsigned_abs()));
        match exp {
            _ if self.slack != 0.0 => None,
            0.. => Some((some!(digits.checked_mul(power)), over as i128)),
            _ => Some((digits, some!(power.checked_mul(over as i128)))),
        }
    }

    /// Its absolute value, roughly.
    pub const fn estimate(&self) -> f64 {
        // 1701 / 512 is log2(10) to four digits.
        let twos = self.value.exp * 1701 / 512;
        (self.value.digits as f64).abs() / self.value.over as f64
            * pow2(if twos < -900 {
                -900
            } else if twos > 800 {
                800
            } else {
                twos + 1
            })
    }

    pub const fn values(&self) -> Interval {
        self.value.real().add(Interval::around(self.slack))
    }

    /// The fraction bits that hold it exactly, if any do.
    pub const fn exact_bits(&self) -> Option<u32> {
        let (n, d) = some!(self.fraction());
        let twos = d.trailing_zeros();
        if n % (d >> twos) == 0 { Some(twos.saturating_sub(n.trailing_zeros())) } else { None }
    }

    pub const fn same(&self, other: &Self) -> bool {
        self.value.same(other.value) && self.slack == other.slack && self.lean as u8 == other.lean as u8
    }

    /// Its one raw value and its rounding error. It may round to zero, since its error is counted.
    pub const fn facts(&self, layout: Layout) -> Option<Facts> {
        let scaled = some!(self.value.scaled(layout.p));
        let raw = match self.lean {
            Lean::Nearest => some!(scaled.round_constant()),
            Lean::Odd => scaled.floor | (scaled.fraction != 0) as i128,
            Lean::Down => scaled.floor,
            Lean::Up => some!(scaled.floor.checked_add((scaled.fraction != 0) as i128)),
        };
        let noise = scaled.distance(raw).scale(-(layout.p as i32)).add(Interval::around(self.slack));
        Some(Facts { noise, zeros: raw.trailing_zeros(), ..Facts::exact(layout, IntInterval::point(raw)) })
    }
}
