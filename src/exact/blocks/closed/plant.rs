//! A discrete state space whose entries enclose those of each plant in a region.

use super::family::{Family, Region};
use super::hold::{Matrix, exponential, zeros};
use crate::exact::blocks::flow::ends::Ends;
use crate::exact::blocks::written::number;
use crate::exact::fraction::Fraction;
use alloc::{vec, vec::Vec};

/// Its coefficients, in falling powers.
type Polynomial = Vec<Ends>;

/// `x' = a x + b u` and `y = gain c x`.
pub struct Plant {
    pub a: Matrix,
    pub b: Matrix,
    pub c: Matrix,
    pub gain: Ends,
}

fn product(factors: &[Polynomial]) -> Polynomial {
    factors.iter().fold(vec![Ends::one()], |a, b| {
        let mut product = vec![Ends::zero(); a.len() + b.len() - 1];
        for (i, j) in (0..a.len()).flat_map(|i| (0..b.len()).map(move |j| (i, j))) {
            product[i + j] = (&product[i + j] + &(&a[i] * &b[j])).reduced();
        }
        product
    })
}

/// The real factor of each root, or of each complex pair. Those that are known come last.
fn factors(family: &Family, key: &str, region: &Region) -> Vec<Polynomial> {
    let Ok(list) = family.keys.list(key) else { return Vec::new() };
    let factor = |(i, re): (usize, Ends)| {
        let im = list.imaginary.get(i).map_or(Fraction::integer(0), |value| Fraction::decimal(*value));
        if &im.abs() * &Fraction::integer(10i64.pow(12)) <= re.magnitude() {
            return Some(vec![Ends::one(), -&re]);
        }
        (!im.is_negative())
            .then(|| vec![Ends::one(), &re * &Fraction::integer(-2), &(&re * &re) + &Ends::point(&im * &im)])
    };
    let mut all: Vec<Polynomial> = family.list(key, region).into_iter().enumerate().filter_map(factor).collect();
    all.sort_by_key(|factor| factor[1].is_point());
    all
}

/// The numerator, the denominator's monic factors, and a number that multiplies the first.
fn fraction(family: &Family, region: &Region) -> (Polynomial, Vec<Polynomial>, Ends) {
    let keys = &family.keys;
    if keys.has("poles") {
        return (
            product(&factors(family, "zeros", region)),
            factors(family, "poles", region),
            family.list("gain", region).remove(0),
        );
    }
    let [mut top, mut bottom] =
        (if keys.has("den") { ["num", "den"] } else { ["b", "a"] }).map(|key| family.list(key, region));
    if bottom.is_empty() {
        bottom.push(Ends::one());
    }
    if !keys.has("den") && !keys.has("hold") {
        // These are in rising powers of 1/z.
        let len = top.len().max(bottom.len());
        [&mut top, &mut bottom].into_iter().for_each(|list| list.resize(len, Ends::zero()));
    }
    let [top, bottom] = [top, bottom].map(|list| list.into_iter().skip_while(Ends::is_zero).collect::<Polynomial>());
    let over = bottom[0].reciprocal();
    let monic = [Ends::one()].into_iter().chain(bottom[1..].iter().map(|x| x * &over));
    (top, vec![monic.collect()], over)
}

impl Plant {
    fn new(n: usize) -> Self {
        Self { a: zeros(n, n), b: zeros(n, 1), c: zeros(1, n), gain: Ends::one() }
    }

    /// The observer canonical form, whose states are those that a certificate shows.
    fn observer(top: &Polynomial, bottom: &Polynomial, factor: &Ends) -> Self {
        let n = bottom.len() - 1;
        let mut plant = Self::new(n);
        plant.c[0][0] = Ends::one();
        for i in 0..n {
            plant.a[i][0] = -&bottom[i + 1];
            plant.a[i].iter_mut().skip(i + 1).take(1).for_each(|x| *x = Ends::one());
            plant.b[i][0] = (i + top.len()).checked_sub(n).map_or(Ends::zero(), |k| &top[k] * factor);
        }
        plant
    }

    /// A chain of sections in controller form, in which a range of the denominator is one entry.
    ///
    /// A section's states are the falling powers times its input over its factor, and the last feeds the next section.
    /// If `top = quotient factor + remainder`, the remainder is read from the last section, and the quotient from the rest.
    fn chain(mut top: Polynomial, factors: &[Polynomial], gain: Ends) -> Self {
        let mut end = factors.iter().map(|factor| factor.len() - 1).sum();
        let mut plant = Self { gain, ..Self::new(end) };
        plant.b[0][0] = Ends::one();
        (1..end).for_each(|i| plant.a[i][i - 1] = Ends::one());
        for factor in factors.iter().rev() {
            let (degree, first) = (factor.len() - 1, end + 1 - factor.len());
            for (k, j) in (0..top.len().saturating_sub(degree)).flat_map(|k| (1..=degree).map(move |j| (k, j))) {
                top[k + j] = (&top[k + j] - &(&top[k] * &factor[j])).reduced();
            }
            for k in (0..degree).rev() {
                (plant.a[first][first + k], plant.c[0][first + k]) =
                    (-&factor[k + 1], top.pop().unwrap_or(Ends::zero()));
            }
            end = first;
        }
        plant
    }

    /// The top rows of the exponential of `[[a, b], [0, 0]]` times the period are the sampled `a` and `b`.
    fn hold(&mut self, period: &Fraction) {
        let (n, size) = (self.a.len(), self.a.len() + self.b[0].len());
        let rows = self.a.iter().zip(&self.b).map(|(a, b)| a.iter().chain(b).map(|x| x * period).collect());
        let sampled = exponential(&rows.chain(zeros(size - n, size)).collect());
        (self.a, self.b) = sampled[..n].iter().map(|row| (row[..n].into(), row[n..].into())).unzip();
    }

    pub fn of(family: &Family, region: &Region) -> Self {
        let keys = &family.keys;
        let mut plant = if keys.has("c") {
            let [a, b, c] = ["a", "b", "c"].map(|key| family.list(key, region));
            let (n, rows) = (a.len().isqrt(), |list: &[Ends], columns| list.chunks(columns).map(Vec::from).collect());
            Self { a: rows(&a, n), b: rows(&b, b.len() / n), c: rows(&c, n), gain: Ends::one() }
        } else {
            let (top, factors, factor) = fraction(family, region);
            match region.iter().enumerate().all(|(i, range)| range.is_point() || family.is_integer(i)) {
                true => Self::observer(&top, &product(&factors), &factor),
                false => Self::chain(top, &factors, factor),
            }
        };
        if let (false, Some(gain)) = (keys.has("poles"), family.list("gain", region).first()) {
            plant.gain = &plant.gain * gain;
        }
        if keys.has("hold") {
            plant.hold(&number(keys, "hold", 0));
        }
        plant
    }
}
