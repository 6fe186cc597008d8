//! Bounds a polynomial in variables: by intervals, by multiples of what is given, and by its Bernstein coefficients.

use super::model::Model;
use super::simplex::{COLUMNS, ROWS, maximise};
use super::sparse::{FACTORS, Sparse, values};
use crate::arith::interval::Interval;

/// The most constraints of a claim.
pub const GIVEN: usize = ROWS;

const POOL: usize = 96;

/// That `goal <= slack` wherever none of the given polynomials is negative.
#[derive(Clone, Copy)]
pub struct Claim {
    pub goal: Sparse,
    /// It is not negative.
    pub slack: f64,
    /// Their places in the prover's pool.
    pub given: [usize; GIVEN],
    pub count: usize,
}

pub struct Prover {
    /// Its ranges are those of the case at hand.
    pub model: Model,
    /// What the claims that are being proved are given.
    pub pool: [Sparse; POOL],
    pub pooled: usize,
    pub work: u32,
    pub most: u32,
}

impl Prover {
    pub const fn new(model: &Model, most: u32) -> Self {
        Self { model: *model, pool: [Sparse::ZERO; POOL], pooled: 0, work: 0, most }
    }

    /// Adds to a claim that a polynomial is not negative, if there is room.
    pub const fn give(&mut self, claim: &mut Claim, polynomial: &Sparse) {
        if claim.count < GIVEN && self.pooled < POOL && !polynomial.lost {
            (self.pool[self.pooled], claim.given[claim.count]) = (*polynomial, self.pooled);
            (self.pooled, claim.count) = (self.pooled + 1, claim.count + 1);
        }
    }

    /// Counts the work of one operation on a polynomial. False if it is not to be done.
    pub const fn spend(&mut self, polynomial: &Sparse) -> bool {
        self.work += 8 + 2 * polynomial.len as u32;
        self.work <= self.most && !polynomial.lost
    }

    /// Whether a claim holds even if its monomials are independent of each other.
    pub const fn is_plain(&mut self, claim: &Claim) -> bool {
        self.work += 2 * claim.goal.len as u32;
        if claim.goal.values(&self.model).hi <= claim.slack {
            return true;
        }
        let (mut monomials, mut ranges, mut count) = ([0; COLUMNS], [Interval::ZERO; COLUMNS], 0);
        let (mut rows, mut i) = ([[0.0; COLUMNS + 1]; GIVEN + 1], 0);
        while i <= claim.count && claim.count > 0 {
            let (polynomial, mut j) = (if i == 0 { &claim.goal } else { &self.pool[claim.given[i - 1]] }, 0);
            while j < polynomial.len {
                let (monomial, coefficient, mut k) = (polynomial.monomials[j], polynomial.coefficients[j], 0);
                while k < count && monomials[k] != monomial {
                    k += 1;
                }
                let range = if k < count { ranges[k] } else { values(monomial, &self.model) };
                if monomial == 0 || k == COLUMNS || !range.is_bounded() {
                    rows[i][COLUMNS] += coefficient.mul(range).hi.min(1e100);
                } else {
                    (monomials[k], ranges[k], count) = (monomial, range, count + (k == count) as usize);
                    rows[i][k] = coefficient.middle() * 0.5 * (range.hi - range.lo);
                    rows[i][COLUMNS] += coefficient.middle() * range.middle();
                }
                j += 1;
            }
            (self.work, i) = (self.work + 2 * polynomial.len as u32, i + 1);
        }
        let Some((objective, constraints)) = rows.split_at(i).0.split_first() else { return false };
        let solution = maximise(count, objective, constraints);
        let mut sum = if solution.feasible { claim.goal } else { Sparse::ZERO };
        self.work += (2 + solution.pivots) * (count + 2) as u32;
        while i > 1 {
            i -= 1;
            if solution.multipliers[i - 1] > 0.0 {
                sum = sum.plus(solution.multipliers[i - 1], &self.pool[claim.given[i - 1]]);
            }
        }
        let highest = sum.values(&self.model).hi;
        if solution.feasible { highest <= claim.slack } else { highest < 0.0 }
    }

    /// The variable to take out next, and its degree: the lowest, among those that nothing is given of if there are any.
    const fn next(&self, claim: &Claim) -> Option<(usize, u32)> {
        let (mut wanted, mut best, mut least) = ([true; FACTORS], None, u32::MAX);
        while let Some(at) = claim.goal.latest(&wanted) {
            let (degree, mut tied, mut i) = (claim.goal.degree(at), false, 0);
            while i < claim.count && !tied {
                (tied, i) = (self.pool[claim.given[i]].degree(at) > 0, i + 1);
            }
            let rank = degree + if tied { 16 } else { 0 };
            if rank < least && self.model.terms[at].range.is_bounded() {
                (best, least) = (Some((at, degree)), rank);
            }
            wanted[at] = false;
        }
        best
    }

    /// On a range of one variable, a polynomial is a weighted mean of its Bernstein coefficients, which are
    /// polynomials in the others.
    const fn on_range(
        &mut self,
        claim: &Claim,
        (at, degree): (usize, u32),
        range: Interval,
        halvings: u32,
        depth: u32,
    ) -> bool {
        let (lo, mut unit) = (Interval::point(range.lo), Sparse::ZERO);
        unit.put(at as u64 + 1, Interval::point(range.hi).sub(lo));
        unit.put(0, lo);
        // The ends come first: they are values, so no halving helps if one fails.
        let (shifted, mut step) = (claim.goal.with(at, &unit), 0);
        while step <= degree {
            let j = if step == 0 { degree } else { step - 1 };
            let (mut coefficient, mut weight, mut k) = (shifted.part(at, 0), Interval::ONE, 1);
            // The weight is (j choose k) / (degree choose k).
            while k <= j {
                if j < degree {
                    weight =
                        weight.mul(Interval::point((j + 1 - k) as f64)).div(Interval::point((degree + 1 - k) as f64));
                }
                (coefficient, k) = (coefficient.plus_product(&shifted.part(at, k), &Sparse::number(weight)), k + 1);
            }
            if !self.close(&Claim { goal: coefficient, ..*claim }, depth + 1) {
                let (middle, variable) = (range.middle(), (at, degree));
                return step > 1
                    && halvings > 0
                    && self.on_range(claim, variable, Interval { hi: middle, ..range }, halvings - 1, depth + 1)
                    && self.on_range(claim, variable, Interval { lo: middle, ..range }, halvings - 1, depth + 1);
            }
            step += 1;
        }
        true
    }

    /// A polynomial that is convex in a variable is highest at an end of the interval that is left to that: an end
    /// of its range, or where a constraint is zero. A constraint counts if it is linear in the variable, with a known
    /// slope. `None` if none does.
    const fn at_ends(&mut self, claim: &Claim, at: usize, depth: u32) -> Option<bool> {
        let (range, mut ends, mut count, mut i) = (self.model.terms[at].range, [Sparse::ZERO; GIVEN + 2], 2, 0);
        (ends[0], ends[1]) = (Sparse::number(Interval::point(range.lo)), Sparse::number(Interval::point(range.hi)));
        let (mut relaxed, start) = (Claim { count: 0, ..*claim }, self.pooled);
        while i < claim.count {
            let mut given = self.pool[claim.given[i]];
            let (degree, slope) = (given.degree(at), given.part(at, 1));
            let inverse = slope.coefficients[0].recip().neg();
            if degree == 1 && slope.len == 1 && slope.monomials[0] == 0 && inverse.is_bounded() {
                (ends[count], count) = (given.part(at, 0).times(&Sparse::number(inverse)), count + 1);
            } else if degree > 0 {
                given = given.with(at, &Sparse::number(range));
            }
            self.give(&mut relaxed, &given);
            i += 1;
        }
        let (mut proved, own, worthwhile) = (true, self.pooled, count > 2);
        while count > 0 && proved && worthwhile {
            count -= 1;
            let mut case = Claim { goal: claim.goal.with(at, &ends[count]), count: 0, ..relaxed };
            (i, self.pooled) = (0, own);
            while i < relaxed.count {
                self.give(&mut case, &self.pool[relaxed.given[i]].with(at, &ends[count]));
                i += 1;
            }
            if count > 1 {
                self.give(&mut case, &ends[count].plus(-1.0, &ends[0]));
                self.give(&mut case, &ends[1].plus(-1.0, &ends[count]));
            }
            self.work += 8 * case.count as u32;
            proved = self.close(&case, depth + 1);
        }
        self.pooled = start;
        if worthwhile { Some(proved) } else { None }
    }

    pub const fn close(&mut self, claim: &Claim, depth: u32) -> bool {
        if depth > 14 || !self.spend(&claim.goal) {
            return false;
        }
        if self.is_plain(claim) {
            return true;
        }
        let Some((at, degree)) = self.next(claim) else { return false };
        let (range, top) = (self.model.terms[at].range, claim.goal.part(at, degree));
        let leading = top.values(&self.model);
        self.work += 2 * claim.goal.len as u32;
        if (degree == 1 || degree == 2 && leading.lo >= 0.0)
            && let Some(proved) = self.at_ends(claim, at, depth)
        {
            return proved;
        }
        if degree == 1 && (leading.lo >= 0.0 || leading.hi <= 0.0) {
            let end = Sparse::number(Interval::point(if leading.lo >= 0.0 { range.hi } else { range.lo }));
            return self.close(&Claim { goal: claim.goal.with(at, &end), ..*claim }, depth + 1);
        }
        if degree == 2 && leading.hi <= 0.0 && leading.lo < 0.0 {
            // With a <= 0: a v² + b v + c <= s if c <= s and b² <= 4 a (c - s).
            let (b, c) = (claim.goal.part(at, 1), claim.goal.part(at, 0));
            let short = Sparse::number(Interval::point(-0.5 * claim.slack)).plus(1.0, &c);
            let goal = b.times(&b).plus(-4.0, &top.times(&short));
            let slack = Interval::point(claim.slack).mul(Interval::point(-leading.hi)).lo.max(0.0);
            if self.close(&Claim { goal, slack, ..*claim }, depth + 1)
                && (leading.hi < 0.0 || self.close(&Claim { goal: c, ..*claim }, depth + 1))
            {
                return true;
            }
        }
        self.on_range(claim, (at, degree), range, 4, depth)
    }
}
