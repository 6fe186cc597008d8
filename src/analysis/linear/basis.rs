//! Finds coordinates in which a stable matrix does not stretch any vector, and moves into them.
//!
//! With `P = I + A A' + ... + A^(k-1) A'^(k-1)` and `|A^k| <= 1`, `A P A' <= P`. So for `P = L L'`,
//! the matrix `L^-1 A L` has norm at most one. `P` is a Gramian, found by the doubling of the
//! squared Smith iteration. That search is in floats and proves nothing. The change of coordinates is in
//! midpoint-radius interval arithmetic.

use super::matrix::*;
use crate::arith::interval::{Interval, root};

/// Why no bound was found.
#[derive(Clone, Copy, Debug)]
pub struct Unstable {
    /// An estimate of the spectral radius, for the message.
    pub radius: f64,
}

impl Unstable {
    /// Whether a pole is on or outside the unit circle, as far as floats can tell.
    pub const fn is_real(self) -> bool {
        self.radius > 1.0 - 1e-9
    }

    /// Gelfand's formula, `|A^k|^(1/k)`, for k = 2^40.
    pub const fn of(a: &FloatMatrix, n: usize) -> Self {
        // The square of an entry can overflow, so the first scaling is by the largest.
        let (mut m, mut radius, mut level, mut i) = (ZEROS, 1.0f64, 0, 0);
        while i < n * n {
            (radius, i) = (radius.max(a[i / n][i % n].abs()), i + 1);
        }
        i = 0;
        while i < n {
            add(&mut m[i], &a[i], 1.0 / radius, n);
            i += 1;
        }
        while level < 40 {
            let (size, mut scaled, mut i) = (norm(&m, n), ZEROS, 0);
            while i < n {
                add(&mut scaled[i], &m[i], 1.0 / size, n);
                i += 1;
            }
            let (mut factor, mut roots) = (size, 0);
            while roots < level {
                (factor, roots) = (root(factor), roots + 1);
            }
            (m, radius, level) = (times(&scaled, &scaled, n), radius * factor, level + 1);
        }
        Self { radius }
    }
}

/// A vector, each entry within `radius` of `middle`.
#[derive(Clone, Copy)]
pub struct MidRad {
    pub middle: FloatVector,
    pub radius: FloatVector,
}

impl MidRad {
    pub const ZERO: Self = Self { middle: [0.0; ORDER], radius: [0.0; ORDER] };

    pub const fn set(&mut self, i: usize, value: Interval) {
        self.middle[i] = value.middle();
        self.radius[i] = if value.lo == value.hi { 0.0 } else { up(value.hi - value.lo) };
    }
}

/// A vector within `slack` of `vector`, in length.
#[derive(Clone, Copy)]
pub struct Ball {
    pub vector: FloatVector,
    pub slack: f64,
}

/// A matrix that is exact by definition, with its absolute values.
#[derive(Clone, Copy)]
struct ExactMatrix {
    entries: FloatMatrix,
    sizes: FloatMatrix,
}

impl ExactMatrix {
    const fn new(entries: FloatMatrix, n: usize) -> Self {
        let (mut sizes, mut i) = (ZEROS, 0);
        while i < n * n {
            sizes[i / n][i % n] = entries[i / n][i % n].abs();
            i += 1;
        }
        Self { entries, sizes }
    }

    /// Encloses the product, with the rounding error of each sum.
    const fn apply(&self, ball: &MidRad, n: usize) -> MidRad {
        let (mut reach, gamma, mut i) = (ball.radius, gamma(n), 0);
        while i < n {
            // The factor covers the roundings in the radius itself.
            reach[i] = (reach[i] + gamma * ball.middle[i].abs()) * 1.001;
            i += 1;
        }
        MidRad { middle: apply(&self.entries, &ball.middle, n), radius: apply(&self.sizes, &reach, n) }
    }
}

/// The new coordinates are `Z x`. `L` is near the inverse of `Z`, which is `L (I + F)` for some `F`
/// of norm at most `skew`.
#[derive(Clone, Copy)]
pub struct Basis {
    n: usize,
    z: ExactMatrix,
    l_transposed: ExactMatrix,
    skew: f64,
}

impl Basis {
    /// The search starts from states divided by `scales`.
    pub const fn find(a: &FloatMatrix, scales: &FloatVector, n: usize) -> Result<Self, Unstable> {
        let (mut a, mut z, mut l, mut doublings, mut i) = (*a, ZEROS, ZEROS, 0, 0);
        while i < n {
            (z[i][i], l[i][i]) = (1.0 / scales[i], scales[i]);
            let (row, mut j) = (&mut a[i], 0);
            while j < n {
                (row[j], j) = (row[j] * scales[j] / scales[i], j + 1);
            }
            i += 1;
        }
        loop {
            // A Gramian that grows large is ill-conditioned. Move into its coordinates, and go on there.
            let (mut gramian, mut power, mut done) = (identity(n), a, false);
            while !done && trace(&gramian, n) < 1e9 {
                // The trace is the sum of the eigenvalues.
                if doublings == 110 || trace(&power, n).abs() > 4.0 * n as f64 {
                    return Err(Unstable::of(&a, n));
                }
                let size = norm(&power, n);
                if size > 1e5 {
                    Self::balance(&mut gramian, &power, n);
                    doublings += 1;
                    break;
                }
                done = size < 0.7;
                if !done {
                    (gramian, power) = (doubled(&gramian, &power, n), times(&power, &power, n));
                    doublings += 1;
                }
            }
            let Some(factor) = Self::factor(gramian, n) else { return Err(Unstable::of(&a, n)) };
            let (back, factor) = (inverse(&factor, n), transposed(&factor, n));
            (z, l) = (times(&back, &z, n), times_transposed(&l, &factor, n));
            if done {
                return Ok(Self::new(z, l, n));
            }
            a = times(&back, &times_transposed(&a, &factor, n), n);
        }
    }

    /// Where a power is too large to go on with, scales each state by how far that power moves it.
    const fn balance(gramian: &mut FloatMatrix, power: &FloatMatrix, n: usize) {
        let mut i = 0;
        while i < n {
            gramian[i][i] += 1e-4 * dot(&power[i], &power[i], n);
            i += 1;
        }
    }

    /// A Cholesky factor, with the diagonal raised if rounding has spoilt it.
    const fn factor(mut gramian: FloatMatrix, n: usize) -> Option<FloatMatrix> {
        let mut raise = 1e-13;
        while raise < 1e-2 {
            if let Some(factor) = cholesky(&gramian, n) {
                return Some(factor);
            }
            let mut i = 0;
            while i < n {
                gramian[i][i] *= 1.0 + raise;
                i += 1;
            }
            raise *= 100.0;
        }
        None
    }

    /// With `E = I - Z L`, the inverse of `Z` is `L (I - E)^-1`.
    pub(super) const fn new(z: FloatMatrix, l: FloatMatrix, n: usize) -> Self {
        let (z, l_transposed) = (ExactMatrix::new(z, n), ExactMatrix::new(transposed(&l, n), n));
        let (mut middles, mut radii, mut j) = (ZEROS, ZEROS, 0);
        while j < n {
            let column = z.apply(&MidRad { middle: l_transposed.entries[j], ..MidRad::ZERO }, n);
            (middles[j], radii[j]) = (column.middle, column.radius);
            middles[j][j] -= 1.0;
            j += 1;
        }
        let e = up(norm(&middles, n) + norm(&radii, n));
        Self { n, z, l_transposed, skew: if e < 0.5 { 2.0 * e } else { f64::INFINITY } }
    }

    /// This change of coordinates, and then the inverse of the lower triangular `factor`.
    pub(super) const fn then(&self, factor: &FloatMatrix) -> Self {
        let (n, l) = (self.n, transposed(&self.l_transposed.entries, self.n));
        Self::new(times(&inverse(factor, n), &self.z.entries, n), times(&l, factor, n), n)
    }

    /// `Z b`
    pub const fn column(&self, b: &MidRad) -> Ball {
        let moved = self.z.apply(b, self.n);
        Ball { vector: moved.middle, slack: length(&moved.radius, self.n) }
    }

    /// `c Z^-1`
    pub const fn row(&self, c: &MidRad) -> Ball {
        let moved = self.l_transposed.apply(c, self.n);
        let slack = length(&moved.radius, self.n);
        Ball { vector: moved.middle, slack: up(slack + (length(&moved.middle, self.n) + slack) * self.skew) }
    }

    /// A matrix near `Z A Z^-1`, and a bound on the norm of the difference.
    pub const fn matrix(&self, rows: &[MidRad; ORDER]) -> (FloatMatrix, f64) {
        let (n, mut middles, mut radii, mut i) = (self.n, ZEROS, ZEROS, 0);
        while i < n {
            let row = self.l_transposed.apply(&rows[i], n);
            (middles[i], radii[i], i) = (row.middle, row.radius, i + 1);
        }
        (middles, radii, i) = (transposed(&middles, n), transposed(&radii, n), 0);
        while i < n {
            let column = self.z.apply(&MidRad { middle: middles[i], radius: radii[i] }, n);
            (middles[i], radii[i], i) = (column.middle, column.radius, i + 1);
        }
        let slack = norm(&radii, n);
        (transposed(&middles, n), up(slack + (norm(&middles, n) + slack) * self.skew))
    }
}
