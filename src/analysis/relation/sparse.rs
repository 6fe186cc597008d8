//! Polynomials in the terms of a model, with intervals for coefficients.
//!
//! An interval stands for some number in it, which may differ from run to run.

use super::model::Model;
use crate::arith::interval::Interval;

const SIZE: usize = 40;

/// Up to eight factors, a byte each: a term's index plus one. The latest term is in the lowest byte.
pub type Monomial = u64;

/// The most terms of a model that has polynomials.
pub const FACTORS: usize = 255;

#[derive(Clone, Copy)]
pub struct Sparse {
    pub monomials: [Monomial; SIZE],
    pub coefficients: [Interval; SIZE],
    pub len: usize,
    /// It had no room, and so means nothing.
    pub lost: bool,
}

/// The product, unless it has too many factors.
const fn times(mut a: Monomial, mut b: Monomial) -> Option<Monomial> {
    let (mut product, mut shift) = (0, 0);
    while a != 0 && b != 0 && shift < 64 {
        if a & 255 < b & 255 {
            (a, b) = (b, a);
        }
        (product, a, shift) = (product | (a & 255) << shift, a >> 8, shift + 8);
    }
    if shift < 64 && (a | b).leading_zeros() >= shift { Some(product | (a | b) << shift) } else { None }
}

/// A monomial without a term, and the power that it had.
const fn without(mut monomial: Monomial, term: usize) -> (Monomial, u32) {
    let (mut rest, mut shift, mut power, factor) = (0, 0, 0, term as u64 + 1);
    while monomial & 255 >= factor {
        if monomial & 255 == factor {
            power += 1;
        } else {
            (rest, shift) = (rest | (monomial & 255) << shift, shift + 8);
        }
        monomial >>= 8;
    }
    (rest | monomial.unbounded_shl(shift), power)
}

/// The values of a monomial. A factor that is there twice is a square.
pub const fn values(mut monomial: Monomial, model: &Model) -> Interval {
    let (mut product, mut first) = (Interval::ONE, true);
    while monomial != 0 {
        let (mut factor, twice) =
            (model.terms[(monomial & 255) as usize - 1].range, monomial >> 8 & 255 == monomial & 255);
        if twice {
            (factor, monomial) = (factor.square(), monomial >> 8);
        }
        (product, first, monomial) = (if first { factor } else { product.mul(factor) }, false, monomial >> 8);
    }
    product
}

impl Sparse {
    pub const ZERO: Self = Self { monomials: [0; SIZE], coefficients: [Interval::ZERO; SIZE], len: 0, lost: false };

    pub const fn number(value: Interval) -> Self {
        let mut number = Self::ZERO;
        number.put(0, value);
        number
    }

    pub const fn term(index: usize) -> Self {
        let mut term = Self::ZERO;
        term.put(index as u64 + 1, Interval::ONE);
        term
    }

    pub const fn put(&mut self, monomial: Monomial, coefficient: Interval) {
        let mut i = 0;
        while i < self.len && self.monomials[i] != monomial {
            i += 1;
        }
        let sum = if i < self.len { self.coefficients[i].add(coefficient) } else { coefficient };
        if sum.lo == 0.0 && sum.hi == 0.0 {
            if i < self.len {
                self.len -= 1;
                (self.monomials[i], self.coefficients[i]) = (self.monomials[self.len], self.coefficients[self.len]);
            }
        } else if i == SIZE {
            self.lost = true;
        } else {
            (self.monomials[i], self.coefficients[i]) = (monomial, sum);
            self.len += (i == self.len) as usize;
        }
    }

    /// `self + a b`
    pub const fn plus_product(mut self, a: &Self, b: &Self) -> Self {
        let mut i = 0;
        self.lost |= a.lost || b.lost || a.len * b.len > 4 * SIZE;
        while i < a.len * b.len && !self.lost {
            let (j, k) = (i / b.len, i % b.len);
            let (x, y) = (a.coefficients[j], b.coefficients[k]);
            match times(a.monomials[j], b.monomials[k]) {
                Some(monomial) => self.put(monomial, if y.lo == 1.0 && y.hi == 1.0 { x } else { x.mul(y) }),
                None => self.lost = true,
            }
            i += 1;
        }
        self
    }

    pub const fn times(&self, other: &Self) -> Self {
        Self::ZERO.plus_product(self, other)
    }

    /// `self + factor other`
    pub const fn plus(self, factor: f64, other: &Self) -> Self {
        self.plus_product(other, &Self::number(Interval::point(factor)))
    }

    pub const fn degree(&self, term: usize) -> u32 {
        let (mut most, mut i) = (0, 0);
        while i < self.len {
            let power = without(self.monomials[i], term).1;
            (most, i) = (if power > most { power } else { most }, i + 1);
        }
        most
    }

    /// The coefficient of a power of a term.
    pub const fn part(&self, term: usize, power: u32) -> Self {
        let (mut part, mut i) = (Self { lost: self.lost, ..Self::ZERO }, 0);
        while i < self.len {
            let (rest, own) = without(self.monomials[i], term);
            if own == power {
                (part.monomials[part.len], part.coefficients[part.len]) = (rest, self.coefficients[i]);
                part.len += 1;
            }
            i += 1;
        }
        part
    }

    /// With `value` in place of a term, by Horner's rule.
    pub const fn with(&self, term: usize, value: &Self) -> Self {
        let mut power = self.degree(term);
        let mut sum = self.part(term, power);
        while power > 0 {
            power -= 1;
            sum = self.part(term, power).plus_product(&sum, value);
        }
        sum
    }

    /// With `above / below` in place of a term, and times the power of `below` that clears it.
    pub const fn cleared(&self, term: usize, above: &Self, below: &Self) -> Self {
        let (mut power, mut factor) = (self.degree(term), *below);
        let mut sum = self.part(term, power);
        while power > 0 {
            power -= 1;
            (sum, factor) = (sum.times(above).plus_product(&self.part(term, power), &factor), factor.times(below));
        }
        sum
    }

    /// `[a, b]` such that this is `a + b t`, for a term `t` whose square is given.
    pub const fn reduced(&self, term: usize, square: &Self) -> [Self; 2] {
        let (mut parts, mut power) = ([Self::ZERO; 2], self.degree(term) + 1);
        while power > 0 {
            power -= 1;
            parts[power as usize % 2] = self.part(term, power).plus_product(&parts[power as usize % 2], square);
        }
        parts
    }

    pub const fn values(&self, model: &Model) -> Interval {
        let (mut sum, mut i) = (if self.lost { Interval::ALL } else { Interval::ZERO }, 0);
        while i < self.len {
            (sum, i) = (sum.add(self.coefficients[i].mul(values(self.monomials[i], model))), i + 1);
        }
        sum
    }

    /// The latest of its terms that is `wanted`.
    pub const fn latest(&self, wanted: &[bool; FACTORS]) -> Option<usize> {
        let (mut latest, mut i) = (0, 0);
        while i < self.len {
            let mut monomial = self.monomials[i];
            while monomial & 255 > latest && !wanted[(monomial & 255) as usize - 1] {
                monomial >>= 8;
            }
            (latest, i) = (if monomial & 255 > latest { monomial & 255 } else { latest }, i + 1);
        }
        (latest as usize).checked_sub(1)
    }
}
