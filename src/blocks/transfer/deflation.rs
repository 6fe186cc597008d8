//! Splits a polynomial into real factors of degree one and two, in extended precision. It proves nothing.
//!
//! Each factor is divided out once it leaves almost no remainder. So the product of the factors is near the
//! polynomial even where roots repeat, and no root is known to as many bits.
//!
//! Floats cannot see the roots of a cluster from afar. So the polynomial is expanded about the best point so far, and
//! floats find the way from there. Each such round takes some 50 bits off the remainder.

use super::laguerre::{Complex, modulus, mul_add, quotient, small_root};
use crate::analysis::linear::matrix::ORDER;
use crate::arith::extended::Extended;
use crate::arith::interval::pow2;

/// A remainder that counts as none.
const NEGLIGIBLE: f64 = pow2(-270);
const ROUNDS: usize = 16;

/// In falling powers of z, or in rising powers of 1/z. Numbers past the degree mean nothing.
#[derive(Clone, Copy)]
pub struct Polynomial {
    pub c: [Extended; ORDER + 1],
    pub degree: usize,
}

/// `c[0] + c[1] / z + c[2] / z^2`.
#[derive(Clone, Copy)]
pub struct Factor {
    pub c: [Extended; 3],
    /// Near its root; of two, the one that is not below the real axis.
    pub root: Complex,
    pub degree: usize,
}

impl Factor {
    pub const ONE: Self = Self { c: [Extended::ONE, Extended::ZERO, Extended::ZERO], root: [0.0; 2], degree: 0 };

    const fn real(x: Extended) -> Self {
        Self { c: [Extended::ONE, x.neg(), Extended::ZERO], root: [x.float(), 0.0], degree: 1 }
    }

    const fn pair(x: Extended, y: Extended) -> Self {
        let c = [Extended::ONE, x.add(x).neg(), x.mul(x).add_product(y, y)];
        Self { c, root: [x.float(), y.float().abs()], degree: 2 }
    }

    /// The factor with the reciprocal roots.
    const fn reversed(mut self) -> Self {
        self.c.swap(0, self.degree);
        self.root = if modulus(self.root) < 1e-30 { [1e30, 0.0] } else { reciprocal(self.root) };
        self
    }
}

/// Of a root's conjugate, which is a root too.
const fn reciprocal([re, im]: Complex) -> Complex {
    quotient([1.0, 0.0], [re, -im])
}

impl Polynomial {
    const fn reverse(&mut self) {
        self.c.split_at_mut(self.degree + 1).0.reverse();
    }

    /// Synthetic division by a monic factor of no higher degree. The remainder is left after the quotient, as
    /// `r[0]`, or as `r[0] z + r[1]`.
    const fn divide(&mut self, factor: &Factor) {
        let (first, second, mut i) = (factor.c[1].neg(), factor.c[2].neg(), 0);
        while i + factor.degree <= self.degree {
            self.c[i + 1] = self.c[i + 1].add_product(self.c[i], first);
            if factor.degree == 2 {
                self.c[i + 2] = self.c[i + 2].add_product(self.c[i], second);
            }
            i += 1;
        }
        self.degree -= factor.degree;
    }

    /// The `[u, v]` for which it is the sum of `(u[k] + v[k] (z - x)) q^k`, where `q` is the `pair` about `x`.
    const fn expanded(mut self, pair: &Factor, x: Extended) -> [[f64; 2]; ORDER / 2 + 1] {
        let (mut terms, mut k) = ([[0.0; 2]; ORDER / 2 + 1], 0);
        loop {
            let n = self.degree;
            if n >= 2 {
                self.divide(pair);
            }
            let v = if n == 0 { Extended::ZERO } else { self.c[n - 1] };
            (terms[k], k) = ([self.c[n].add_product(v, x).float(), v.float()], k + 1);
            if n < 2 {
                return terms;
            }
        }
    }

    /// Turns it backwards, and so each root to its reciprocal, if that is allowed and the root at hand is `large`.
    /// That keeps the powers of a root within the range of the numbers.
    const fn turn(&mut self, large: bool, reversed: &mut Option<bool>) -> bool {
        let (true, Some(reversed)) = (large, reversed) else { return false };
        self.reverse();
        *reversed = !*reversed;
        true
    }

    /// A monic factor, unless the search fails. It may [turn](Self::turn) the polynomial first.
    const fn factor(&mut self, reversed: &mut Option<bool>) -> Factor {
        let (n, mut round) = (self.degree, 0);
        // The classic numerators have their zeros just here, and many times over.
        let mut usual: &[Extended] = &[Extended::ONE, Extended::ONE.neg()];
        while let [x, rest @ ..] = usual {
            let mut trial = *self;
            trial.divide(&Factor::real(*x));
            if trial.c[n].float().abs() <= NEGLIGIBLE {
                return Factor::real(*x);
            }
            usual = rest;
        }
        self.turn(self.c[n].float().abs() > self.c[0].float().abs(), reversed);
        let (mut x, mut y, mut best, mut least) = (Extended::ZERO, Extended::ZERO, Factor::ONE, f64::INFINITY);
        loop {
            let (pair, height) = (Factor::pair(x, y), y.float());
            let terms = self.expanded(&pair, x);
            // At z = x, q is y^2.
            let (mut at_x, mut k) = (0.0, n / 2 + 1);
            while k > 0 {
                (at_x, k) = (at_x * height * height + terms[k - 1][0].abs(), k - 1);
            }
            let at_pair = if n < 2 { f64::INFINITY } else { terms[0][0].abs() + terms[0][1].abs() };
            if best.degree == 0 || at_x.min(at_pair) < least {
                (best, least) = if at_x <= at_pair { (Factor::real(x), at_x) } else { (pair, at_pair) };
            }
            if least <= NEGLIGIBLE || round == ROUNDS {
                return best;
            }
            let [right, up] = small_root(taylor(&terms, height, n).split_at(n + 1).0);
            let next = [x.float() + right, height + up];
            (x, y, round) = (x.add(Extended::near(right)), y.add(Extended::near(up)), round + 1);
            if self.turn(modulus(next) > 1.25, reversed) {
                let [re, im] = reciprocal(next);
                (x, y, best) = (Extended::near(re), Extended::near(im), Factor::ONE);
            }
        }
    }

    /// Its factors, with ones after them, and the constant that is left. Unless they must be `monic`, those with large
    /// roots end in 1 instead.
    pub const fn factors(mut self, monic: bool) -> ([Factor; ORDER], Extended) {
        let (mut factors, mut reversed, mut i) = ([Factor::ONE; ORDER], if monic { None } else { Some(false) }, 0);
        while self.degree > 0 {
            let factor = self.factor(&mut reversed);
            self.divide(&factor);
            (factors[i], i) = (if matches!(reversed, Some(true)) { factor.reversed() } else { factor }, i + 1);
        }
        (factors, self.c[0])
    }
}

/// An [expansion](Polynomial::expanded) in rising powers of `d = z - (x + iy)`, by Horner's rule in `q = d (d + 2iy)`.
const fn taylor(terms: &[[f64; 2]], y: f64, degree: usize) -> [Complex; ORDER + 2] {
    let (mut c, mut k, mut len) = ([[0.0; 2]; ORDER + 2], degree / 2 + 1, 2);
    while k > 0 {
        let ([u, v], mut i) = (terms[k - 1], len - 1);
        while i >= 2 {
            (c[i], i) = (mul_add!(c[i - 1], [0.0, 2.0 * y], c[i - 2]), i - 1);
        }
        (c[1], c[0]) = (mul_add!(c[0], [0.0, 2.0 * y], [v, 0.0]), [u, v * y]);
        (k, len) = (k - 1, len + 2);
    }
    c
}
