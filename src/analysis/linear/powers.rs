//! The dyadic powers `A^(2^j)`, by repeated squaring, each with a running bound on its error. One of norm
//! below one proves stability. The first norm is verified by the residual of a Cholesky factorisation.

use super::matrix::*;

/// The most doublings.
pub const LEVELS: usize = 36;
/// Up to 2^LEAF samples are summed one by one.
pub const LEAF: usize = 5;

#[derive(Clone, Copy)]
pub struct MatrixPower {
    /// The computed matrix, and its transpose.
    pub matrix: [FloatMatrix; 2],
    /// Bounds the norm of the true power.
    pub norm: f64,
    /// Bounds the norm of the computed power less the true one.
    pub error: f64,
    /// Bounds the Frobenius norm of the computed power.
    pub size: f64,
}

impl MatrixPower {
    /// Bounds the error of `M v` or `v + M v`, computed in floats, for each unit of `v`'s length.
    pub const fn drift(&self, n: usize) -> f64 {
        up(self.error + gamma(n) * (1.0 + self.size))
    }
}

pub struct DyadicPowers {
    pub n: usize,
    pub levels: [MatrixPower; LEVELS],
    /// The last level.
    pub top: usize,
    /// Bounds the sum of the norms of all powers.
    pub sum: f64,
    /// Bounds the norm of every power.
    pub peak: f64,
}

/// Bounds the spectral norm of `m`. If `s I - m m' = L L' + R`, its square is at most `s + |R|`.
const fn spectral(m: &FloatMatrix, n: usize) -> f64 {
    let (square, size, mut s) = (times_transposed(m, m, n), norm(m, n), 1e-13);
    while s < 1.0 {
        let (mut gap, mut i) = (ZEROS, 0);
        while i < n {
            gap[i][i] = 1.0 + s;
            add(&mut gap[i], &square[i], -1.0, n);
            i += 1;
        }
        if let Some(l) = cholesky(&gap, n) {
            let (back, factor) = (times_transposed(&l, &l, n), norm(&l, n));
            while i > 0 {
                i -= 1;
                add(&mut gap[i], &back[i], -1.0, n);
            }
            let rounding = 2.0 * gamma(n) * (size * size + factor * factor + 2.0 * n as f64);
            // sqrt(1 + x) <= 1 + x / 2
            return (1.0 + 0.5 * up(s + norm(&gap, n) + rounding)).next_up();
        }
        s *= 30.0;
    }
    size
}

impl DyadicPowers {
    /// Near a Cholesky factor of the Gramian of a column or a `row`, scaled to a trace of one, with `floor` added to its
    /// diagonal. It is for searches, and proves nothing.
    pub const fn gramian_factor(&self, v: &FloatVector, row: bool, floor: f64) -> Option<FloatMatrix> {
        let (n, mut gramian, mut level) = (self.n, outer(v, self.n), 0);
        while level < self.top {
            (gramian, level) = (doubled(&gramian, &self.levels[level].matrix[row as usize], n), level + 1);
        }
        let (scale, mut scaled, mut i) = (1.0 / trace(&gramian, n), ZEROS, 0);
        while i < n {
            scaled[i][i] = floor;
            add(&mut scaled[i], &gramian[i], scale, n);
            i += 1;
        }
        cholesky(&scaled, n)
    }

    /// For every matrix within `error` of `m`, in norm. `None` if that does not prove them stable.
    pub const fn of(m: &FloatMatrix, error: f64, n: usize) -> Option<Self> {
        let (size, stretch) = (norm(m, n), spectral(m, n));
        let bound = ((if stretch < size { stretch } else { size }) + error).next_up();
        let first = MatrixPower { matrix: [*m, transposed(m, n)], norm: bound, error, size };
        let mut powers = Self { n, levels: [first; LEVELS], top: 0, sum: 1.0, peak: 1.0 };
        loop {
            let MatrixPower { ref matrix, norm: bound, error, size } = powers.levels[powers.top];
            if powers.top >= LEAF && bound < 0.01 {
                // Every k is a multiple of 2^top plus a sum of distinct lower powers of two.
                powers.sum = up(powers.sum / (1.0 - bound));
                return Some(powers);
            }
            if powers.top + 1 == LEVELS || error.is_nan() || error > 0.5 {
                return None;
            }
            let square = times_transposed(&matrix[0], &matrix[1], n);
            // (M + E)^2 - M^2 = M E + E M + E^2
            let error = up(error * (2.0 * bound + error) + gamma(n) * size * size);
            let size = norm(&square, n);
            let (squared, measured) = ((bound * bound).next_up(), up(size + error));
            powers.sum = up(powers.sum * (1.0 + bound));
            powers.peak = if bound > 1.0 { up(powers.peak * bound) } else { powers.peak };
            powers.top += 1;
            let bound = if measured < squared { measured } else { squared };
            powers.levels[powers.top] =
                MatrixPower { matrix: [square, transposed(&square, n)], norm: bound, error, size };
        }
    }
}
