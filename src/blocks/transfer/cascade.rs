//! Factors a fraction of high order into second-order sections, from its decimals as they were written.

use super::arrange::{SECTIONS, join, order, pair};
use super::deflation::Polynomial;
use super::forms::DesignForm;
use super::laguerre::modulus;
use super::residual::{Residual, distance};
use crate::analysis::linear::matrix::{ORDER, up};
use crate::arith::decimal::Decimal;
use crate::arith::dyadic::{exponent, values};
use crate::arith::extended::Extended;
use crate::arith::int_interval::{IntInterval, some};
use crate::arith::interval::pow2;
use crate::blocks::keys::Keys;
use crate::blocks::keys::table::IntervalMatrix;

/// Factors whose product is further than this from a polynomial are those of a search that has failed.
const FOUND: f64 = 1e-40;

/// Sections whose product is all but the fraction as written.
#[derive(Clone, Copy)]
pub struct Cascade {
    /// Rows of `sos`, enclosed far more finely than floats can.
    rows: [[IntInterval; 6]; SECTIONS],
    len: usize,
    /// The first numerator is to be multiplied by 2 to this power.
    exponent: i32,
    pub residual: Residual,
}

/// The decimals of a key that has been read once, and so is a flat list.
const fn decimals(keys: &Keys, key: &str) -> &'static [Decimal] {
    match keys.list(key) {
        Ok(list) => list.values,
        Err(_) => &[],
    }
}

/// The coefficients after `delay` zeros, and the power of two that they were divided by. That takes the first below
/// one or, with `all`, the largest.
const fn polynomial(mut list: &[Decimal], delay: usize, all: bool) -> Option<(Polynomial, i32)> {
    while let [rest @ .., Decimal { digits: 0, .. }] = list {
        list = rest;
    }
    if list.is_empty() || delay + list.len() > ORDER + 1 {
        return None;
    }
    let (mut largest, mut i) = (list[0].real().magnitude(), 1);
    while all && i < list.len() {
        (largest, i) = (largest.max(list[i].real().magnitude()), i + 1);
    }
    let mut polynomial = Polynomial { c: [Extended::ZERO; ORDER + 1], degree: delay + list.len() - 1 };
    i = 0;
    while i < list.len() {
        (polynomial.c[delay + i], i) = (some!(Extended::of_decimal(list[i], -exponent(largest))), i + 1);
    }
    Some((polynomial, exponent(largest)))
}

const fn without_leading_zeros(mut list: &[Decimal]) -> &[Decimal] {
    while let [Decimal { digits: 0, .. }, rest @ ..] = list {
        list = rest;
    }
    list
}

/// The numerator and the denominator in powers of 1/z, and the power of two by which their quotient is too small.
const fn written(keys: &Keys, notation: DesignForm) -> Option<(Polynomial, Polynomial, i32)> {
    let (b, a, delay) = match notation {
        DesignForm::Delays => (decimals(keys, "b"), decimals(keys, "a"), 0),
        DesignForm::Powers => {
            let (num, den) =
                (without_leading_zeros(decimals(keys, "num")), without_leading_zeros(decimals(keys, "den")));
            (num, den, some!(den.len().checked_sub(num.len())))
        }
        DesignForm::Roots | DesignForm::Sections => return None,
    };
    let ((b, above), (a, below)) = (some!(polynomial(b, delay, true)), some!(polynomial(a, 0, false)));
    if (above - below).abs() < 400 { Some((b, a, above - below)) } else { None }
}

impl Cascade {
    /// Of keys that have been read as one fraction, which this proves stable. Or else the radius of a pole that is
    /// outside the unit circle or all but on it, if one was found.
    pub const fn of(keys: &Keys, notation: DesignForm) -> Result<Self, Option<f64>> {
        let Some((b, a, exponent)) = written(keys, notation) else { return Err(None) };
        let mut poles = a.factors(true).0;
        let count = join(&mut poles);
        let radius = modulus(poles[0].root);
        if radius > 1.0 - 1e-12 {
            return Err(if distance(&a, a.c[0], poles.split_at(count).0) < FOUND { Some(radius) } else { None });
        }
        let (mut zeros, gain) = b.factors(false);
        let fewer = join(&mut zeros);
        let len = if fewer > count { fewer } else { count };
        let (zeros, poles) = (zeros.split_at_mut(len).0, poles.split_at_mut(len).0);
        pair(zeros, poles, fewer);
        order(zeros, poles);
        let (gain, [b0, b1, b2]) = (gain.over(a.c[0]), zeros[0].c);
        zeros[0].c = [gain.mul(b0), gain.mul(b1), gain.mul(b2)];
        if distance(&b, a.c[0], zeros) >= FOUND {
            return Err(None);
        }
        let Some(mut residual) = Residual::of([&b, &a], [zeros, poles]) else { return Err(None) };
        residual.absolute = up(residual.absolute * pow2(exponent));
        let (mut cascade, mut i) = (Self { rows: [[IntInterval::ZERO; 6]; SECTIONS], len, exponent, residual }, 0);
        while i < 6 * len {
            let factor = if i % 6 < 3 { &zeros[i / 6] } else { &poles[i / 6] };
            let Some(span) = factor.c[i % 3].leading() else { return Err(None) };
            (cascade.rows[i / 6][i % 6], i) = (span, i + 1);
        }
        Ok(cascade)
    }

    /// The integers on each side of a number of `sos`, and their fraction bits.
    pub const fn at(&self, row: usize, column: usize) -> (IntInterval, i32) {
        (self.rows[row][column], Extended::LEADING - if row == 0 && column < 3 { self.exponent } else { 0 })
    }

    /// The rows of `sos`, in floats.
    pub const fn table(&self) -> IntervalMatrix {
        let (mut table, mut i) = (IntervalMatrix::zeros(self.len, 6), 0);
        while i < table.len() {
            let (span, p) = self.at(i / 6, i % 6);
            (table.values[i], i) = (values(span, p), i + 1);
        }
        table
    }
}
