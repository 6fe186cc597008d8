//! Zero-order hold: the exponential of `[A, B; 0, 0]` times the period, in interval arithmetic.
//!
//! That block matrix is Van Loan's. Its exponential is a Taylor series, with scaling and squaring.

use crate::arith::dyadic::exponent;
use crate::arith::interval::Interval;

/// The most states and inputs together.
pub const SIZE: usize = 16;

pub type Augmented = [[Interval; SIZE]; SIZE];

/// `a b * factor`, where the rows of `a` from `n` on are left as they are.
const fn times(a: &Augmented, b: &Augmented, factor: Interval, n: usize, size: usize) -> Augmented {
    let (mut out, mut i) = (*a, 0);
    while i < n * size {
        let (row, column, mut sum, mut k) = (i / size, i % size, Interval::ZERO, 0);
        while k < size {
            if !a[row][k].is_zero() {
                sum = sum.add(a[row][k].mul(b[k][column]));
            }
            k += 1;
        }
        (out[row][column], i) = (sum.mul(factor), i + 1);
    }
    out
}

/// Encloses the exponential of `m`, which has `size` columns and is zero from row `n` on.
/// `None` if `m` is too large.
pub const fn exponential(mut m: Augmented, n: usize, size: usize) -> Option<Augmented> {
    let (mut norm, mut i) = (0.0f64, 0);
    while i < n * size {
        (norm, i) = (norm.max(m[i / size][i % size].magnitude() * size as f64), i + 1);
    }
    // After this many halvings, no row's magnitudes add up to more than 1/8.
    let halvings = if norm < 0.125 { 0 } else { exponent(norm) + 3 };
    if halvings > 40 {
        return None;
    }
    while i > 0 {
        i -= 1;
        m[i / size][i % size] = m[i / size][i % size].scale(-halvings);
    }
    // The terms after the twelfth add up to less than 1.01 (1/8)^13 / 13!, below 3e-22.
    let (mut sum, mut term, mut k) = ([[Interval::ZERO; SIZE]; SIZE], m, 1);
    while k <= 12 {
        i = 0;
        while i < n * size {
            let entry = &mut sum[i / size][i % size];
            (*entry, i) = (entry.add(term[i / size][i % size]).add(Interval::around(2.5e-23)), i + 1);
        }
        k += 1;
        term = times(&term, &m, Interval::point(k as f64).recip(), n, size);
    }
    i = 0;
    while i < size {
        (sum[i][i], i) = (sum[i][i].add(Interval::ONE), i + 1);
    }
    k = 0;
    while k < halvings {
        (sum, k) = (times(&sum, &sum, Interval::ONE, n, size), k + 1);
    }
    Some(sum)
}
