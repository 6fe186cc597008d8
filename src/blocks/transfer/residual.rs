//! Bounds the distance between a fraction as written and a product of sections, by the small-gain theorem.
//!
//! All norms are sums of the magnitudes of an impulse response, so that of a product is at most the product of the
//! norms. Let the fraction be `b / a` and the sections' product `H = B / A`, where `B` and `A` are scaled alike so that
//! the residuals `S = b - B` and `R = a - A` are tiny. If `|1 / A| <= K` and `K |R| <= 1/2`, then
//! `1 / a = (1 / A) / (1 + R / A)` is a series that converges. So the fraction is stable, and `|1 / a| <= 2 K`. And
//!
//! ```text
//! b / a - H = (S - H R) / a,    so    |b / a - H| <= 2 K |S| + 2 K |R| |H|
//! ```
//!
//! `K` is crude, and may be 1e60. The residuals are near 1e-80, which is why they need extended precision.

use super::deflation::{Factor, Polynomial};
use crate::analysis::linear::matrix::{ORDER, up};
use crate::arith::extended::Extended;
use crate::arith::interval::Interval;

/// The peak gain of the fraction less the sections is at most `absolute`, plus `relative` times the sections' own.
#[derive(Clone, Copy)]
pub struct Residual {
    pub absolute: f64,
    pub relative: f64,
}

/// Bounds the norm of `1 / (1 + a1 / z + a2 / z^2)`; infinite unless it is stable.
///
/// It is stable just if `m = 1 - |a1| + a2` and `d = 1 - |a2|` are positive (Jury). A change of the sign of z leaves
/// the norm alone, so let `a1 <= 0`. With real poles the response is then never negative, and its sum is `1 / m`.
///
/// With poles at radius r and angle t, sample k is at most `r^k min(k + 1, 1 / sin t)`. So the norm is at most
/// `1 / ((1 - r) s)` for `s = max(1 - r, sin t)`. Here `1 - r >= d / 2`, and `m <= (1 - r)^2 + 2 sin^2 t <= 3 s^2`.
const fn all_pole_gain([_, a1, a2]: [Extended; 3]) -> f64 {
    let even = Extended::ONE.add(a2);
    let m = even.add(a1).enclosure().min(even.add(a1.neg()).enclosure());
    let d = even.enclosure().min(Extended::ONE.add(a2.neg()).enclosure());
    if !(m.lo > 0.0 && d.lo > 0.0) {
        return f64::INFINITY;
    }
    m.recip().hi.max(Interval::point(4.0).div(d.mul(m.sqrt())).hi)
}

/// Bounds the norm of a polynomial less `lead` times the factors. The true polynomial may be a rounding from `written`.
pub(super) const fn distance(written: &Polynomial, lead: Extended, mut factors: &[Factor]) -> f64 {
    let (mut product, mut degree) = ([Extended::ZERO; ORDER + 1], 0);
    // These bound the norm of the true product so far, and that of the computed one less it.
    let (mut size, mut error) = (up(lead.float().abs()), 0.0);
    product[0] = lead;
    while let [Factor { c: [c0, c1, c2], .. }, rest @ ..] = factors {
        (degree, factors) = (degree + 2, rest);
        let mut k = degree + 1;
        while k > 0 {
            k -= 1;
            let sum = if k >= 2 { product[k - 2].mul(*c2) } else { Extended::ZERO };
            let sum = if k >= 1 { sum.add_product(product[k - 1], *c1) } else { sum };
            product[k] = sum.add_product(product[k], *c0);
        }
        let norm = c0.float().abs() + c1.float().abs() + c2.float().abs();
        (size, error) = (up(size * norm), up(error * norm + 3.0 * (degree + 1) as f64 * Extended::ROUNDING));
        // Each partial sum above is within this, and so is each difference below: nothing saturates.
        if size + error >= Extended::LARGE {
            return f64::INFINITY;
        }
    }
    let mut k = 0;
    while k <= ORDER {
        let own = if k <= written.degree { written.c[k] } else { Extended::ZERO };
        (error, k) = (error + own.add(product[k].neg()).float().abs() + Extended::ROUNDING, k + 1);
    }
    up(error)
}

impl Residual {
    /// For any sections, whose denominators must start with 1. `None` unless the fraction is proved stable.
    pub(super) const fn of([b, a]: [&Polynomial; 2], [zeros, poles]: [&[Factor]; 2]) -> Option<Self> {
        let (lead, mut rest) = (a.c[0], poles);
        let mut gain = lead.enclosure().recip().magnitude();
        while let [pole, tail @ ..] = rest {
            (gain, rest) = (up(gain * all_pole_gain(pole.c)), tail);
        }
        let (absolute, relative) =
            (up(2.0 * gain * distance(b, lead, zeros)), up(2.0 * gain * distance(a, lead, poles)));
        if relative <= 1.0 && absolute.is_finite() { Some(Self { absolute, relative }) } else { None }
    }
}
