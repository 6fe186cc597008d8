//! The zero-order hold, by scaling and squaring a Taylor series in intervals with dyadic ends.

use crate::exact::blocks::flow::ends::{Ends, real};
use crate::exact::fraction::Fraction;
use alloc::{vec, vec::Vec};

pub type Matrix = Vec<Vec<Ends>>;

/// The series has this many terms, for a matrix whose norm is at most 2^-SMALL.
const TERMS: i32 = 16;
const SMALL: i32 = 16;
const BITS: u32 = 640;

pub fn zeros(rows: usize, columns: usize) -> Matrix {
    vec![vec![Ends::zero(); columns]; rows]
}

fn times(a: &Matrix, b: &Matrix) -> Matrix {
    let entry = |row: &[Ends], j: usize| {
        let terms = row.iter().zip(b).filter(|(x, other)| !(x.is_zero() || other[j].is_zero()));
        terms.fold(Ends::zero(), |sum, (x, other)| &sum + &(x * &other[j]).outward(BITS))
    };
    a.iter().map(|row| (0..b.len()).map(|j| entry(row, j)).collect()).collect()
}

/// Encloses the exponential of each square matrix within these entries.
pub fn exponential(m: &Matrix) -> Matrix {
    let size = |row: &Vec<Ends>| row.iter().map(|x| x.magnitude().floor(0) + 1u8).sum::<num_bigint::BigInt>().bits();
    let halvings = m.iter().map(size).max().unwrap_or(0) as i32 + SMALL;
    let scaled = |x: &Ends| (x * &real(1, halvings)).outward(BITS);
    let (small, mut sum): (Matrix, _) =
        (m.iter().map(|row| row.iter().map(scaled).collect()).collect(), zeros(m.len(), m.len()));
    // By Horner's rule, from the inside. What is left out there is `I + small / (TERMS + 1) + ..`, whose entries are within 2.
    // So an entry that no chain of the matrix's entries leads to stays zero, and the others are covered.
    for (i, row) in sum.iter_mut().enumerate() {
        let mut reached = vec![i];
        while let Some(from) = reached.pop() {
            if row[from].is_zero() {
                row[from] = Ends::around(Fraction::integer(2));
                reached.extend((0..m.len()).filter(|&to| !m[from][to].is_zero()));
            }
        }
    }
    for k in (1..=TERMS).rev() {
        sum = times(&small, &sum);
        for (i, row) in sum.iter_mut().enumerate() {
            row.iter_mut().for_each(|x| *x = x.map(|x| x / &Fraction::integer(k)).outward(BITS));
            row[i] = &row[i] + &Ends::one();
        }
    }
    (0..halvings).fold(sum, |power, _| times(&power, &power))
}
