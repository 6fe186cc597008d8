//! Bounds the sums of an impulse response `h[k] = u F^k b`, in blocks of 2^j samples.
//!
//! A block's signed sum is `u t` and its energy is `u G u'`, where `t` and the finite-horizon
//! Gramian `G` are found by doubling, as in the squared Smith iteration.
//!
//! By Cauchy and Schwarz, the sum of its magnitudes is at most `sqrt(2^j energy)`. Where
//! that is too far above the signed sum, the block is halved, down to a leaf that is summed outright.

use super::basis::Ball;
use super::matrix::*;
use super::powers::{DyadicPowers, LEAF, LEVELS};
use crate::arith::interval::Interval;

/// What is known of an impulse response.
#[derive(Clone, Copy, Debug)]
pub struct ImpulseSums {
    /// Bounds the sum of the magnitudes: the worst-case peak gain.
    pub peak: f64,
    /// Encloses the sum, and every partial sum.
    pub total: Interval,
    pub partial: Interval,
}

impl ImpulseSums {
    pub const UNBOUNDED: Self = Self { peak: f64::INFINITY, total: Interval::ALL, partial: Interval::ALL };

    /// Whether `peak` may be more than about 1% high, by the `doubt` of its walk.
    pub const fn is_loose(self, doubt: f64) -> bool {
        doubt >= 0.01 * self.peak
    }

    /// The response with one more sample in front.
    pub const fn after(self, direct: Interval) -> Self {
        let peak = Interval::point(self.peak).add(direct.abs()).hi;
        Self { peak, total: self.total.add(direct), partial: self.partial.add(direct) }
    }

    /// Encloses the output for all time, from rest, for an input that stays in `range`.
    ///
    /// An input `c + d` with `|d| <= r` gives `c` times a partial sum, and at most `r peak` more.
    /// If the range has zero, the time before the start is input like any other, so the total serves.
    pub const fn output(self, range: Interval) -> Interval {
        self.around(range, self.partial).meet(self.around(range.hull(Interval::ZERO), self.total))
    }

    const fn around(self, range: Interval, sum: Interval) -> Interval {
        let centre = Interval::point(range.middle());
        centre.mul(sum).add(range.sub(centre).mul(Interval::around(self.peak)))
    }
}

/// How hard a walk tries, in steps.
#[derive(Clone, Copy)]
pub struct WorkLimit {
    /// Until this many, it sums leaves, which is exact but for rounding.
    pub exact: u32,
    /// Until this many, it halves a block that is loose. After that, blocks only grow.
    pub careful: u32,
}

impl WorkLimit {
    pub const COARSE: Self = Self { exact: 0, careful: 0 };
    pub const BRIEF: Self = Self { exact: 4, careful: 60 };

    /// For one of `walks` bounds that are to be tight, in a system with `order` states.
    pub const fn tight(order: usize, walks: usize) -> Self {
        let steps = (24000 / (order + 12) / walks) as u32;
        Self { exact: steps / 4, careful: steps }
    }
}

#[derive(Clone, Copy)]
struct Gramian {
    gramian: FloatMatrix,
    /// Bounds the error of `u G u'` for each unit of `|u|^2`.
    gramian_error: f64,
    sum: FloatVector,
    sum_error: f64,
}

/// The blocks' sums and Gramians for one vector `b`, or for several whose gains are to be added.
pub struct Gramians<'a> {
    powers: &'a DyadicPowers,
    /// Which of a power's two matrices is `F`.
    side: usize,
    levels: [Gramian; LEVELS],
    /// `F^i b` for a leaf, and the sum of their errors.
    leaf: FloatMatrix,
    leaf_error: f64,
    /// How many vectors there are, and the sums of their lengths and their slacks.
    count: usize,
    length: f64,
    slack: f64,
}

impl<'a> Gramians<'a> {
    /// The balls are columns of `B`, or with `rows`, rows of `C`.
    pub const fn new(powers: &'a DyadicPowers, balls: &[Ball], rows: bool) -> Self {
        let (n, side, count) = (powers.n, rows as usize, balls.len());
        let mut current = Gramian { gramian: ZEROS, gramian_error: 0.0, sum: balls[0].vector, sum_error: 0.0 };
        let (mut total, mut slack, mut i) = (0.0, 0.0, 0);
        while i < count {
            let (b, mut j) = (&balls[i].vector, 0);
            while j < n {
                add(&mut current.gramian[j], b, b[j], n);
                j += 1;
            }
            (total, slack, i) = (total + length(b, n), slack + balls[i].slack, i + 1);
        }
        let levels = [current; LEVELS];
        let mut gramians =
            Self { powers, side, levels, leaf: ZEROS, leaf_error: 0.0, count, length: up(total), slack: up(slack) };
        let (mut error, mut level) = (up(gamma(count) * total * total), 0);
        loop {
            let (power, size, reach) = (&powers.levels[level], norm(&current.gramian, n), length(&current.sum, n));
            gramians.levels[level] = Gramian {
                gramian_error: up(error + 3.0 * gamma(n) * size),
                sum_error: up(current.sum_error + gamma(n) * reach),
                ..current
            };
            if level == powers.top {
                break;
            }
            let (f, bound) = (&power.matrix[side], power.norm);
            let spread = power.error * (2.0 * bound + power.error) + 3.0 * gamma(n) * (1.0 + power.size * power.size);
            error = up(error * (1.0 + bound * bound) + size * spread);
            current.gramian = doubled(&current.gramian, f, n);
            current.sum_error = up(current.sum_error * (1.0 + bound) + reach * power.drift(n));
            let later = apply(f, &current.sum, n);
            add(&mut current.sum, &later, 1.0, n);
            level += 1;
        }
        let (first, mut b, mut error, mut i) = (&powers.levels[0], balls[0].vector, 0.0, 0);
        while count == 1 && i < 1 << LEAF {
            let size = length(&b, n);
            (gramians.leaf[i], gramians.leaf_error) = (b, up(gramians.leaf_error + error + gamma(n) * size));
            (b, error) = (apply(&first.matrix[side], &b, n), up(error * first.norm + size * first.drift(n)));
            i += 1;
        }
        gramians
    }

    /// The gain between the vector `b` and `other`. For several vectors, only the peak is
    /// tight, and it bounds the sum of their peaks.
    pub const fn walk(&self, other: &Ball, effort: WorkLimit) -> ImpulseSums {
        self.walk_with_doubt(other, effort).0
    }

    /// The same, and about how much of the peak may never be reached. That proves nothing.
    pub const fn walk_with_doubt(&self, other: &Ball, effort: WorkLimit) -> (ImpulseSums, f64) {
        let (powers, n, single) = (self.powers, self.powers.n, self.count == 1);
        // An error of length d in u changes the sum of all later magnitudes by at most d times this.
        let tail = up(powers.sum * self.length);
        let (mut u, mut level, mut steps) = (other.vector, if single { LEAF } else { 0 }, 0);
        let mut size = length(&u, n);
        let mut slack = other.slack * tail + powers.sum * (size + other.slack) * self.slack;
        let (mut peak, mut total, mut lo, mut hi, mut doubt) = (0.0, 0.0f64, 0.0f64, 0.0f64, 0.0);
        let negligible = if effort.careful == 0 { 1e-2 } else { 1e-4 };
        // Leaves are summed without a try at anything longer until this step.
        let mut patience = effort.exact;
        while size * tail > peak * (if steps < effort.exact && patience > 0 { 1e-12 } else { negligible })
            && size > 1e-140
            && steps < effort.careful + 70
        {
            steps += 1;
            if single && level == LEAF {
                let mut samples: &[f64] = &apply_rows(&self.leaf, 0, 1 << LEAF, &u, n);
                while let [h, rest @ ..] = samples {
                    (peak, total, samples) = (if *h < 0.0 { peak - *h } else { peak + *h }, total + *h, rest);
                    if total > hi {
                        hi = total;
                    } else if total < lo {
                        lo = total;
                    }
                }
                slack += size * self.leaf_error;
                // The last digits matter where a type's range is the exact gain, as for a mean.
                if n > 4 && patience == effort.exact && peak - total.abs() > 1e-3 * peak {
                    patience = 0;
                }
            } else {
                let current = &self.levels[level];
                let energy = dot(&apply(&current.gramian, &u, n), &u, n).abs() + current.gramian_error * size * size;
                let most = root_up(energy * self.count as f64 * (1u64 << level) as f64);
                let sum = if single { dot(&current.sum, &u, n) } else { 0.0 };
                if single && steps <= effort.careful && most - sum.abs() > 1e-3 * (most + 0.3 * peak) {
                    // A response that swings within a leaf will go on doing so.
                    patience = if level == LEAF + 1 && most > 2.0 * sum.abs() { steps + 4 } else { 0 };
                    level -= 1;
                    continue;
                }
                // The positive samples add up to (most + sum) / 2 at most, and the negative likewise.
                (lo, hi) = (lo.min(total + 0.5 * (sum - most)), hi.max(total + 0.5 * (sum + most)));
                (peak, total, slack) = (peak + most, total + sum, slack + size * current.sum_error);
                // However it swings, a block is seldom bounded more than 25% high, as a sum of many sinusoids is.
                doubt += if sum.abs() < 0.8 * most { 0.2 * most } else { most - sum.abs() };
            }
            let power = &powers.levels[level];
            slack += size * power.drift(n) * tail + 64.0 * f64::EPSILON * peak;
            u = apply(&power.matrix[1 - self.side], &u, n);
            size = length(&u, n);
            // A block that is longer than the time constant is loose, so the longest come last.
            let spare = if effort.careful == 0 { 1 } else { 3 };
            let longest = if steps > effort.careful + 50 { powers.top } else { powers.top - spare };
            if !(single && steps < patience) && level < longest {
                level += 1;
            }
        }
        let slack = 1.001 * (slack + size * tail);
        let peak = up(peak + slack);
        if !peak.is_finite() {
            return (ImpulseSums::UNBOUNDED, f64::INFINITY);
        }
        let margin = Interval::around(if single { slack } else { peak });
        let (total, partial) = (Interval::point(total).add(margin), Interval { lo, hi }.add(margin));
        (ImpulseSums { peak, total, partial }, doubt + slack)
    }
}
