//! Bernstein bounds: a polynomial is a weighted mean of its Bernstein coefficients.
//!
//! This settles polynomials in many variables of low degree, where subdivision is hopeless, and those
//! of high degree in a few, where intervals on each box are far too wide.

use super::polynomial::{Polynomials, VARIABLES};
use crate::arith::interval::{Interval, pow2};

/// The most coefficients: the product over the variables of the degree plus one.
const SIZE: usize = 2200;
/// With at most this many, the box is also halved, until `WORK` coefficients have been computed.
const SMALL: usize = 128;
const WORK: usize = 4000;

/// `matrix[j][k]` is the j-th Bernstein coefficient of u^k on [-1, 1]: the mean product of k out
/// of `degree` numbers, j of which are 1 and the others -1.
const fn basis(degree: usize) -> [[f64; 8]; 8] {
    let (mut matrix, mut j) = ([[0.0; 8]; 8], 0);
    while j <= degree {
        let (mut sums, mut counts, mut n) = ([0.0; 8], [0.0; 8], 0);
        (sums[0], counts[0], matrix[j][0]) = (1.0, 1.0, 1.0);
        while n < degree {
            n += 1;
            let mut k = n;
            while k > 0 {
                sums[k] += if n <= j { sums[k - 1] } else { -sums[k - 1] };
                counts[k] += counts[k - 1];
                matrix[j][k] = sums[k] / counts[k];
                k -= 1;
            }
        }
        j += 1;
    }
    matrix
}

/// Changes the basis of one variable, whose powers lie `stride` apart.
const fn convert(tensor: &mut [f64], stride: usize, degree: usize) {
    let (matrix, mut first) = (basis(degree), 0);
    while first < tensor.len() {
        let (mut fibre, mut k) = ([0.0; 8], 0);
        while k <= degree {
            let (c, mut j) = (tensor[first + k * stride], 0);
            while c != 0.0 && j <= degree {
                fibre[j] += matrix[j][k] * c;
                j += 1;
            }
            k += 1;
        }
        while k > 0 {
            k -= 1;
            tensor[first + k * stride] = fibre[k];
        }
        first += 1;
        if first % stride == 0 {
            first += stride * degree;
        }
    }
}

const fn hull(mut coefficients: &[f64]) -> Interval {
    let mut values = Interval::point(coefficients[0]);
    while let [next, rest @ ..] = coefficients {
        if *next < values.lo {
            values.lo = *next;
        } else if *next > values.hi {
            values.hi = *next;
        }
        coefficients = rest;
    }
    values
}

/// Halves the box, one variable after another. The coefficients of a half lie nearer to the values.
struct Halving {
    size: usize,
    degrees: [usize; VARIABLES as usize],
    strides: [usize; VARIABLES as usize],
    /// Values that the polynomial takes: the first and last coefficients are those at two corners.
    reached: Interval,
}

impl Halving {
    /// Bounds one box with at most `splits` halvings, and leaves the number that it did not use.
    const fn bound(&mut self, mut low: [f64; SMALL], mut v: usize, depth: u32, splits: &mut usize) -> Interval {
        let values = hull(low.split_at(self.size).0);
        self.reached = self.reached.hull(Interval::point(low[0])).hull(Interval::point(low[self.size - 1]));
        let slack = (self.reached.hi - self.reached.lo) / 1000.0;
        if self.size == 1
            || *splits == 0
            || depth == 24
            || (values.lo >= self.reached.lo - slack && values.hi <= self.reached.hi + slack)
        {
            return values;
        }
        while self.degrees[v] == 0 {
            v = (v + 1) % VARIABLES as usize;
        }
        let high = halve(&mut low, self.size, self.strides[v], self.degrees[v]);
        let (next, kept) = ((v + 1) % VARIABLES as usize, (*splits - 1) / 2);
        *splits -= 1 + kept;
        let first = self.bound(low, next, depth + 1, splits);
        *splits += kept;
        first.hull(self.bound(high, next, depth + 1, splits))
    }
}

/// De Casteljau's rule for one variable: leaves the lower half's coefficients, and gives the upper's.
const fn halve(low: &mut [f64; SMALL], size: usize, stride: usize, degree: usize) -> [f64; SMALL] {
    let (mut high, mut first) = (*low, 0);
    while first < size {
        let mut last = first + degree * stride;
        let mut done = first;
        while last > first {
            let mut at = first;
            while at < last {
                high[at] = 0.5 * (high[at] + high[at + stride]);
                at += stride;
            }
            (last, done) = (last - stride, done + stride);
            low[done] = high[first];
        }
        first += 1;
        if first % stride == 0 {
            first += stride * degree;
        }
    }
    high
}

/// Bounds the value of a step; unbounded if the polynomial is too large.
pub const fn bound(polynomials: &Polynomials, at: usize) -> Interval {
    let form = polynomials.forms[at];
    let (mut degrees, mut i) = ([0; VARIABLES as usize], form.start);
    while i < form.end {
        let (mut powers, mut v) = (polynomials.monomials[i], 0);
        while powers != 0 {
            if (powers & 15) as usize > degrees[v] {
                degrees[v] = (powers & 15) as usize;
            }
            (powers, v) = (powers >> 4, v + 1);
        }
        i += 1;
    }
    let (mut strides, mut size, mut v) = ([0; VARIABLES as usize], 1, 0);
    while v < degrees.len() {
        (strides[v], size) = (size, size * (degrees[v] + 1));
        if size > SIZE {
            return Interval::ALL;
        }
        v += 1;
    }
    let (mut buffer, mut mass) = ([0.0; SIZE], 0.0);
    let tensor = buffer.split_at_mut(size).0;
    while i > form.start {
        i -= 1;
        let (mut powers, mut v, mut index) = (polynomials.monomials[i], 0, 0);
        while powers != 0 {
            (index, powers, v) = (index + strides[v] * (powers & 15) as usize, powers >> 4, v + 1);
        }
        tensor[index] = polynomials.coefficients[i];
        mass += tensor[index].abs();
    }
    while v > 0 {
        v -= 1;
        if degrees[v] > 0 {
            convert(tensor, strides[v], degrees[v]);
        }
    }
    let values = if size <= SMALL {
        let mut patch = [0.0; SMALL];
        patch.split_at_mut(size).0.copy_from_slice(tensor);
        Halving { size, degrees, strides, reached: Interval::point(tensor[0]) }.bound(patch, 0, 0, &mut (WORK / size))
    } else {
        hull(tensor)
    };
    // No weight exceeds 1, so each of at most 11 passes errs by under 10 * 2^-53 of the mass, and each
    // of at most 24 halvings by 7 * 2^-53 of it.
    values.add(Interval::around(mass * pow2(-44) + 1e-300)).add(form.rest)
}
