//! Makes sections of a fraction's factors: joins the real ones, pairs zeros with poles, and puts the pairs in order.
//!
//! Any choice would be sound. This one decides a filter's bits, so it must never change.

use super::deflation::Factor;
use super::laguerre::modulus;
use crate::analysis::linear::matrix::ORDER;

pub const SECTIONS: usize = ORDER / 2;
/// The cosines of the angles at which a cascade's gains are sampled, beside those of its poles. Few are those of a
/// comb's zeros, and some are slow, for real poles with a zero at 1.
pub const COSINES: [f64; 14] =
    [-1.0, -0.93, -0.77, -0.55, -0.2, 0.0, 0.3, 0.65, 0.87, 0.97, 0.999, 0.99999, 0.9999999, 1.0];
const ANGLES: usize = SECTIONS + COSINES.len();

/// Sorts the factors from the largest root down, and joins each real one to the next. Returns their number.
pub const fn join(factors: &mut [Factor; ORDER]) -> usize {
    let mut len = 0;
    while len < ORDER && factors[len].degree > 0 {
        let mut at = len;
        while at > 0 && modulus(factors[at].root) > modulus(factors[at - 1].root) {
            factors.swap(at, at - 1);
            at -= 1;
        }
        len += 1;
    }
    let (sorted, mut open, mut count, mut i) = (*factors, None::<usize>, 0, 0);
    *factors = [Factor::ONE; ORDER];
    while i < len {
        match (sorted[i], open) {
            (Factor { c: [c, d, _], degree: 1, .. }, Some(at)) => {
                let [a, b, _] = factors[at].c;
                factors[at].c = [a.mul(c), a.mul(d).add_product(b, c), b.mul(d)];
                (factors[at].degree, open) = (2, None);
            }
            (factor, _) => {
                open = if factor.degree == 1 { Some(count) } else { open };
                (factors[count], count) = (factor, count + 1);
            }
        }
        i += 1;
    }
    count
}

/// As SciPy's `zpk2sos` does, gives the slowest poles the nearest of the first `count` zeros.
pub const fn pair(zeros: &mut [Factor], poles: &mut [Factor], count: usize) {
    let mut i = 0;
    while i < count {
        let ([x, y], mut least, mut j) = (poles[i].root, f64::INFINITY, i);
        while j < count {
            // A lone zero goes with a lone pole, or the signal between their sections would be far larger.
            let is_kept = zeros[j].degree != poles[i].degree;
            let distance = modulus([zeros[j].root[0] - x, zeros[j].root[1] - y]) + if is_kept { 4.0 } else { 0.0 };
            if distance < least {
                least = distance;
                zeros.swap(i, j);
            }
            j += 1;
        }
        i += 1;
    }
}

/// A factor's squared magnitude at each of the points of the unit circle whose real parts are given; not quite zero.
const fn powers(factor: &Factor, cosines: &[f64]) -> [f64; ANGLES] {
    let ([c0, c1, c2], mut powers, mut k) =
        ([factor.c[0].float(), factor.c[1].float(), factor.c[2].float()], [0.0; ANGLES], 0);
    while k < cosines.len() {
        let (re, im) = (c1 + (c0 + c2) * cosines[k], c0 - c2);
        (powers[k], k) = (re * re + im * im * (1.0 - cosines[k] * cosines[k]) + 1e-30, k + 1);
    }
    powers
}

/// Orders the sections so that the signals between them keep the filter's own shape. Each next one is that which makes
/// least the product of the peak gains before and after it, since a rounding there is magnified by that (Jackson).
pub const fn order(zeros: &mut [Factor], poles: &mut [Factor]) {
    let (len, mut cosines, mut i) = (poles.len(), [0.0; ANGLES], 0);
    cosines.split_at_mut(len).1.split_at_mut(COSINES.len()).0.copy_from_slice(&COSINES);
    while i < len {
        let size = modulus(poles[i].root);
        (cosines[i], i) = (if size > 0.0 { (poles[i].root[0] / size).clamp(-1.0, 1.0) } else { 0.0 }, i + 1);
    }
    // The bits of a float are nearly its logarithm, whose sums cannot overflow as products could.
    let (cosines, mut gains) = (cosines.split_at(len + COSINES.len()).0, [[0i64; ANGLES]; SECTIONS]);
    let (mut before, mut after) = ([0i64; ANGLES], [0i64; ANGLES]);
    while i > 0 {
        i -= 1;
        let (above, below, mut k) = (powers(&zeros[i], cosines), powers(&poles[i], cosines), 0);
        while k < cosines.len() {
            gains[i][k] = (above[k].to_bits() >> 32) as i64 - (below[k].to_bits() >> 32) as i64;
            (after[k], k) = (after[k] + gains[i][k], k + 1);
        }
    }
    while i < len {
        let (mut best, mut least, mut j) = (i, i64::MAX, i);
        while j < len {
            let (mut first, mut rest, mut k) = (i64::MIN, i64::MIN, 0);
            while k < cosines.len() {
                let (with, without) = (before[k] + gains[j][k], after[k] - gains[j][k]);
                (first, rest) = (if with > first { with } else { first }, if without > rest { without } else { rest });
                k += 1;
            }
            if first + rest <= least {
                (best, least) = (j, first + rest);
            }
            j += 1;
        }
        zeros.swap(i, best);
        poles.swap(i, best);
        gains.swap(i, best);
        j = 0;
        while j < cosines.len() {
            (before[j], after[j], j) = (before[j] + gains[i][j], after[j] - gains[i][j], j + 1);
        }
        i += 1;
    }
}
