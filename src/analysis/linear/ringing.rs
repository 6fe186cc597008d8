//! Bounds the peak gain of a response `h[k] = u F^k b` that swings for far longer than its samples can be summed.
//!
//! Cauchy and Schwarz's bound on a block, `sqrt(count * energy)`, is exact where the samples are of one size, and 11%
//! high for a sinusoid. So the vectors `F^k b` of a block are sorted into groups that point nearly the same way, which
//! are the samples of like phase, and each group is bounded by its own Gramian. Any sorting is sound.
//!
//! A block is doubled by moving a copy of each group on by `F^(2^j)`, and sorting all the groups again.

use super::basis::Ball;
use super::gramian::{Gramians, WorkLimit};
use super::matrix::*;
use super::powers::{DyadicPowers, MatrixPower};
use crate::arith::interval::root;

/// The most groups.
const GROUPS: usize = ORDER;
/// The cosine of half a turn over that many. A group that is further from all others is kept apart, if there is room.
const NEAR: f64 = 0.9952;
/// This many blocks of each length are bounded. So a block is short beside the time so far, and so beside the time
/// constant of any mode that is still alive.
const BLOCKS: usize = 8;

#[derive(Clone, Copy)]
struct Group {
    count: f64,
    /// Near the sum of `v v'` over its vectors. `error` bounds the norm of the difference, and `size` its own.
    gramian: FloatMatrix,
    error: f64,
    size: f64,
    /// The sum of its vectors, with signs that make them agree. It only guides the sorting.
    centre: FloatVector,
}

impl Group {
    const fn of(v: &FloatVector, n: usize) -> Self {
        let gramian = outer(v, n);
        let size = norm(&gramian, n);
        Self { count: 1.0, gramian, error: up(f64::EPSILON * size), size, centre: *v }
    }

    /// Each vector times the true power `M`, for which `M + E` was computed. The Gramian `G` becomes `M G M'`.
    const fn moved(&self, power: &MatrixPower, n: usize) -> Self {
        let m = &power.matrix[0];
        let gramian = times_transposed(&times_transposed(m, &self.gramian, n), m, n);
        // (M + E) G (M + E)' - M G M' = E G M' + M G E' + E G E', and each of the two products is rounded.
        let spread = power.error * (2.0 * power.norm + power.error) + 3.0 * gamma(n) * power.size * power.size;
        let error = up(self.error * power.norm * power.norm + self.size * spread);
        Self { count: self.count, gramian, error, size: norm(&gramian, n), centre: apply(m, &self.centre, n) }
    }

    const fn absorb(&mut self, other: &Self, sign: f64, n: usize) {
        let mut i = 0;
        while i < n {
            add(&mut self.gramian[i], &other.gramian[i], 1.0, n);
            i += 1;
        }
        add(&mut self.centre, &other.centre, sign, n);
        (self.count, self.size) = (self.count + other.count, up(self.size + other.size));
        self.error = up(self.error + other.error + f64::EPSILON * self.size);
    }

    /// Bounds the sum of `|u v|` over its vectors, where `square` bounds `|u|^2`.
    const fn peak(&self, u: &FloatVector, square: f64, n: usize) -> f64 {
        let energy = dot(&apply(&self.gramian, u, n), u, n).abs() + (self.error + 3.0 * gamma(n) * self.size) * square;
        root_up(self.count * energy)
    }
}

/// The vectors `F^k b` of one block, each in one group.
struct Block {
    groups: [Group; GROUPS],
    /// Each group's direction as the signal sees it, of length one.
    directions: FloatMatrix,
    len: usize,
}

impl Block {
    /// Adds a group to the nearest, or keeps it apart. Directions are compared after multiplication by `view`.
    const fn insert(&mut self, group: &Group, view: &FloatMatrix, n: usize) {
        let seen = apply(view, &group.centre, n);
        let (cosines, size) = (apply_rows(&self.directions, 0, self.len, &seen, n), root(dot(&seen, &seen, n)));
        let (mut nearest, mut most, mut i) = (0, 0.0, 0);
        while i < self.len {
            if cosines[i] > most || -cosines[i] > most {
                (nearest, most) = (i, cosines[i].abs());
            }
            i += 1;
        }
        if self.len == GROUPS || (self.len > 0 && most >= NEAR * size) {
            return self.groups[nearest].absorb(group, cosines[nearest].signum(), n);
        }
        (self.groups[self.len], self.directions[self.len]) = (*group, [0.0; ORDER]);
        add(&mut self.directions[self.len], &seen, 1.0 / size, n);
        self.len += 1;
    }

    /// Becomes `half`, and then `half` again after `power`.
    const fn double(&mut self, half: &Self, power: &MatrixPower, view: &FloatMatrix, n: usize) {
        let mut i = 0;
        self.len = 0;
        while i < 2 * half.len {
            if i < half.len {
                self.insert(&half.groups[i], view, n);
            } else {
                self.insert(&half.groups[i - half.len].moved(power, n), view, n);
            }
            i += 1;
        }
    }
}

/// Bounds the peak gain from the column `b`, whose `gramians` these are, to the row `c`.
pub const fn peak(powers: &DyadicPowers, gramians: &Gramians, b: &Ball, c: &Ball) -> f64 {
    let (n, first) = (powers.n, Group::of(&b.vector, powers.n));
    // The length of `view v` is the energy of the response from the state v, from now on. Modes that have died, or that
    // the signal cannot see, count for nothing in it.
    let Some(factor) = powers.gramian_factor(&c.vector, true, 1e-13) else { return f64::INFINITY };
    let mut view = transposed(&factor, n);
    let [mut block, mut spare] = [
        &mut Block { groups: [first; GROUPS], directions: ZEROS, len: 1 },
        &mut Block { groups: [first; GROUPS], directions: ZEROS, len: 0 },
    ];
    // An error of length d in u changes the sum of all later magnitudes by at most d times `tail`.
    let (tail, mut u, mut level) = (up(powers.sum * length(&b.vector, n)), c.vector, 0);
    let (mut peak, mut slack) = (0.0, c.slack * tail + powers.sum * (length(&u, n) + c.slack) * b.slack);
    loop {
        let (power, mut blocks) = (&powers.levels[level], 0);
        while blocks < BLOCKS {
            let (size, mut sum, mut i) = (length(&u, n), 0.0, 0);
            while i < block.len {
                (sum, i) = (sum + block.groups[i].peak(&u, size * size, n), i + 1);
            }
            (peak, slack) = (up(peak + sum), slack + size * power.drift(n) * tail);
            (u, blocks) = (apply(&power.matrix[1], &u, n), blocks + 1);
        }
        // Once little is left, the usual bound on it is loose by less still.
        if level + 8 >= powers.top {
            let rest = gramians.walk(&Ball { vector: u, slack: 0.0 }, WorkLimit::COARSE).peak;
            if rest < 0.02 * peak || level + 3 >= powers.top {
                return up(peak + rest + slack);
            }
        }
        view = times_transposed(&view, &powers.levels[level + 3].matrix[1], n);
        spare.double(block, power, &view, n);
        (block, spare, level) = (spare, block, level + 1);
    }
}
