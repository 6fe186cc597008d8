//! Dense float matrices, shaped for the const evaluator. Entries outside the used part are zero.

use crate::arith::interval::root;

/// The most states.
pub const ORDER: usize = 32;

pub type FloatVector = [f64; ORDER];
pub type FloatMatrix = [FloatVector; ORDER];

pub const ZEROS: FloatMatrix = [[0.0; ORDER]; ORDER];

/// An upper bound on a nonnegative number that was computed with fewer than 2^11 roundings.
pub const fn up(x: f64) -> f64 {
    x * (1.0 + 4096.0 * f64::EPSILON) + 1e-290
}

/// A sum of n products, plus one more term, errs by at most this times the sum of their magnitudes.
pub const fn gamma(n: usize) -> f64 {
    (n + 2) as f64 * f64::EPSILON
}

/// An upper bound on a square root. It keeps a NaN.
pub const fn root_up(x: f64) -> f64 {
    let y = root(x + 1e-290);
    // (y + x / y) / 2 >= sqrt(x) for every y > 0.
    up(0.5 * (y + x / y))
}

/// Defines `apply_rows` and `dot` from a function for each width. The evaluator runs a pattern and a
/// written-out sum more than twice as fast as a loop.
macro_rules! widths {
    ($($width:pat => $name:ident $($a:ident $x:ident)*;)*) => {
        $(mod $name {
            use super::{ORDER, FloatVector, FloatMatrix};

            pub const fn apply(m: &FloatMatrix, mut i: usize, end: usize, v: &FloatVector) -> FloatVector {
                let ([$($x,)* ..], mut out) = (*v, [0.0; ORDER]);
                while i < end {
                    let [$($a,)* ..] = m[i];
                    out[i] = sum!($($a * $x),*);
                    i += 1;
                }
                out
            }

            pub const fn dot(a: &FloatVector, b: &FloatVector) -> f64 {
                let [$($a,)* ..] = *a;
                let [$($x,)* ..] = *b;
                sum!($($a * $x),*)
            }
        })*

        /// The rows from `first` to before `end` times `v`, of which `n` entries are used.
        pub const fn apply_rows(m: &FloatMatrix, first: usize, end: usize, v: &FloatVector, mut n: usize) -> FloatVector {
            while n > 4 && v[n - 1] == 0.0 && v[n - 2] == 0.0 {
                n -= 2;
            }
            match n {
                $($width => $name::apply(m, first, end, v),)*
            }
        }

        pub const fn dot(a: &FloatVector, b: &FloatVector, n: usize) -> f64 {
            match n {
                $($width => $name::dot(a, b),)*
            }
        }
    };
}

macro_rules! sum {
    ($first:expr $(, $rest:expr)*) => { $first $(+ $rest)* };
}

widths! {
    0..=2 => by2 a0 x0 a1 x1;
    3 | 4 => by4 a0 x0 a1 x1 a2 x2 a3 x3;
    5 | 6 => by6 a0 x0 a1 x1 a2 x2 a3 x3 a4 x4 a5 x5;
    7 | 8 => by8 a0 x0 a1 x1 a2 x2 a3 x3 a4 x4 a5 x5 a6 x6 a7 x7;
    9..=12 => by12 a0 x0 a1 x1 a2 x2 a3 x3 a4 x4 a5 x5 a6 x6 a7 x7 a8 x8 a9 x9 a10 x10 a11 x11;
    13..=16 => by16 a0 x0 a1 x1 a2 x2 a3 x3 a4 x4 a5 x5 a6 x6 a7 x7 a8 x8 a9 x9 a10 x10 a11 x11
        a12 x12 a13 x13 a14 x14 a15 x15;
    17..=24 => by24 a0 x0 a1 x1 a2 x2 a3 x3 a4 x4 a5 x5 a6 x6 a7 x7 a8 x8 a9 x9 a10 x10 a11 x11
        a12 x12 a13 x13 a14 x14 a15 x15 a16 x16 a17 x17 a18 x18 a19 x19 a20 x20 a21 x21 a22 x22 a23 x23;
    _ => by32 a0 x0 a1 x1 a2 x2 a3 x3 a4 x4 a5 x5 a6 x6 a7 x7 a8 x8 a9 x9 a10 x10 a11 x11
        a12 x12 a13 x13 a14 x14 a15 x15 a16 x16 a17 x17 a18 x18 a19 x19 a20 x20 a21 x21 a22 x22 a23 x23
        a24 x24 a25 x25 a26 x26 a27 x27 a28 x28 a29 x29 a30 x30 a31 x31;
}

pub const fn apply(m: &FloatMatrix, v: &FloatVector, n: usize) -> FloatVector {
    apply_rows(m, 0, n, v, n)
}

/// `a` times the transpose of `b`.
pub const fn times_transposed(a: &FloatMatrix, b: &FloatMatrix, n: usize) -> FloatMatrix {
    let (mut out, mut i) = (ZEROS, 0);
    while i < n {
        out[i] = apply_rows(b, 0, n, &a[i], n);
        i += 1;
    }
    out
}

pub const fn times(a: &FloatMatrix, b: &FloatMatrix, n: usize) -> FloatMatrix {
    times_transposed(a, &transposed(b, n), n)
}

/// `g + m g m'` for a symmetric `g`, which doubles the horizon of a Gramian.
pub const fn doubled(g: &FloatMatrix, m: &FloatMatrix, n: usize) -> FloatMatrix {
    let (half, mut out, mut i) = (times_transposed(m, g, n), ZEROS, 0);
    while i < n {
        let (row, mut j) = (apply_rows(&half, i, n, &m[i], n), i);
        while j < n {
            let entry = row[j] + g[i][j];
            out[i][j] = entry;
            out[j][i] = entry;
            j += 1;
        }
        i += 1;
    }
    out
}

/// `v v'`
pub const fn outer(v: &FloatVector, n: usize) -> FloatMatrix {
    let (mut out, mut i) = (ZEROS, 0);
    while i < n {
        add(&mut out[i], v, v[i], n);
        i += 1;
    }
    out
}

/// `to += factor * v`
pub const fn add(to: &mut FloatVector, v: &FloatVector, factor: f64, mut n: usize) {
    while n > 0 {
        n -= 1;
        to[n] += factor * v[n];
    }
}

pub const fn transposed(m: &FloatMatrix, n: usize) -> FloatMatrix {
    let (mut out, mut i) = (ZEROS, 0);
    while i < n {
        let (row, mut j) = (&m[i], 0);
        while j < n {
            out[j][i] = row[j];
            j += 1;
        }
        i += 1;
    }
    out
}

pub const fn identity(mut n: usize) -> FloatMatrix {
    let mut out = ZEROS;
    while n > 0 {
        n -= 1;
        out[n][n] = 1.0;
    }
    out
}

pub const fn trace(m: &FloatMatrix, mut n: usize) -> f64 {
    let mut sum = 0.0;
    while n > 0 {
        n -= 1;
        sum += m[n][n];
    }
    sum
}

/// An upper bound on a vector's length.
pub const fn length(v: &FloatVector, n: usize) -> f64 {
    root_up(dot(v, v, n))
}

/// An upper bound on the Frobenius norm, and so on the spectral norm.
pub const fn norm(m: &FloatMatrix, n: usize) -> f64 {
    let (mut sum, mut i) = (0.0, 0);
    while i < n {
        sum += dot(&m[i], &m[i], n);
        i += 1;
    }
    root_up(sum)
}

/// A lower triangular `l` with `l l'` near `m`, unless a pivot is not positive.
pub const fn cholesky(m: &FloatMatrix, n: usize) -> Option<FloatMatrix> {
    let (mut l, mut j) = (ZEROS, 0);
    while j < n {
        let known = apply_rows(&l, j, n, &l[j], j);
        let (pivot, mut i) = (root(m[j][j] - known[j]), j);
        if !(pivot > 0.0 && pivot.is_finite()) {
            return None;
        }
        while i < n {
            l[i][j] = (m[i][j] - known[i]) / pivot;
            i += 1;
        }
        j += 1;
    }
    Some(l)
}

/// Sizes for the states that make each one's row and column alike, by some sweeps of Osborne's balancing.
pub const fn balanced(m: &FloatMatrix, n: usize) -> FloatVector {
    let (mut into, mut scales, mut inverses, mut i) = (ZEROS, ZEROS[0], ZEROS[0], 0);
    while i < n * n {
        into[i / n][i % n] = if i / n == i % n { 0.0 } else { m[i / n][i % n].abs() };
        (scales[i % n], inverses[i % n], i) = (1.0, 1.0, i + 1);
    }
    let (out, mut i) = (transposed(&into, n), 0);
    while i < (n + 6) * n {
        let own = i % n;
        let ratio = dot(&into[own], &scales, n) / dot(&out[own], &inverses, n);
        if 1e-200 < ratio && ratio < 1e200 {
            scales[own] = root(ratio);
            inverses[own] = 1.0 / scales[own];
        }
        i += 1;
    }
    scales
}

/// Nearly the inverse of a lower triangular matrix.
pub const fn inverse(l: &FloatMatrix, n: usize) -> FloatMatrix {
    // Row j of `columns` is column j of the inverse.
    let (mut columns, mut i) = (ZEROS, 0);
    while i < n {
        let (known, mut j) = (apply_rows(&columns, 0, i, &l[i], i), 0);
        while j < i {
            columns[j][i] = -known[j] / l[i][i];
            j += 1;
        }
        columns[i][i] = 1.0 / l[i][i];
        i += 1;
    }
    transposed(&columns, n)
}
