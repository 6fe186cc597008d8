//! The slack for rounding, against arithmetic of twice the precision, and the ends of the floats.

use super::super::affine::{Form, SIDES, ball};
use super::super::linearise::{linearise, quick_image};
use super::super::model::Kind;
use super::runs::{ALGEBRAIC, OTHERS, PIECEWISE, POLYNOMIAL, WAVES, operation};
use super::{Dice, holds, span};
use crate::arith::interval::{Interval, pow2};
use crate::ops::elementary::Elementary;

/// The sum of two floats, of which the second is too small to change the first (Dekker, 1971).
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
struct Double(f64, f64);

impl Double {
    fn sum(a: f64, b: f64) -> Self {
        let (sum, part) = (a + b, a + b - a);
        Self(sum, (a - (sum - part)) + (b - part))
    }

    fn add(self, other: Self) -> Self {
        let Self(sum, rest) = Self::sum(self.0, other.0);
        Self::sum(sum, rest + self.1 + other.1)
    }

    fn times(self, factor: f64) -> Self {
        Self::sum(self.0 * factor, self.0.mul_add(factor, -(self.0 * factor)) + self.1 * factor)
    }

    fn over(self, divisor: f64) -> Self {
        let first = self.0 / divisor;
        Self::sum(first, self.add(Self(first, 0.0).times(-divisor)).0 / divisor)
    }

    fn is_in(self, range: Interval) -> bool {
        Self(range.lo, 0.0) <= self && self <= Self(range.hi, 0.0)
    }
}

fn exactly(kind: Kind, a: f64, b: f64) -> Double {
    match kind {
        Kind::Add => Double::sum(a, b),
        Kind::Sub => Double::sum(a, -b),
        Kind::Mul | Kind::Square => Double(a, 0.0).times(b),
        Kind::Div => Double(a, 0.0).over(b),
        Kind::Sqrt if a > 0.0 => Double::sum(a.sqrt(), -a.sqrt().mul_add(a.sqrt(), -a) / (2.0 * a.sqrt())),
        Kind::Sqrt | Kind::Abs | Kind::Min | Kind::Max | Kind::Function(_) => Double(operation(kind, a, b), 0.0),
        Kind::Free | Kind::Fixed | Kind::Same | Kind::Test | Kind::Given | Kind::Either => Double(a, 0.0),
    }
}

fn is_binary(kind: Kind) -> bool {
    matches!(kind, Kind::Add | Kind::Sub | Kind::Mul | Kind::Div | Kind::Min | Kind::Max)
        || matches!(kind, Kind::Function(function) if function.arity() == 2)
}

/// Its ends have all their bits, unless they are zero.
fn ragged(dice: &mut Dice) -> Interval {
    let end = (dice.unit() - 0.5) / 3.0 * dice.pick(&[0.0, 1e-9, 1.0, 1.0, 30.0, 1e7]);
    let other = end + (dice.unit() - 0.5) * dice.pick(&[0.0, 1e-15 * end, 1e-9 * end, 1e-3, 1.0, 3.0 * end, 1e5]);
    span(end.min(other), end.max(other))
}

#[test]
fn a_form_of_two_sides_encloses_the_exact_result() {
    for (seed, mut dice) in Dice::each(4000) {
        let family = dice.pick(&[POLYNOMIAL, POLYNOMIAL, ALGEBRAIC, PIECEWISE]);
        let (kind, sides) = (dice.pick(family), [ragged(&mut dice), ragged(&mut dice)]);
        let (second, noise) = (usize::from(is_binary(kind)), dice.pick(&[0.0, 0.0, 0.1, -1e9 / 7.0]));
        let (a, b) = (Form::side(0, sides[0]), Form::side(second, sides[second]));
        let values = quick_image(kind, a.range, b.range);
        let form = linearise(2, kind, &a, &b, Interval::point(noise), [values, values.add(Interval::point(noise))]);
        for _ in 0..3 {
            let point = sides.map(|side| dice.within(side));
            let exact = exactly(kind, point[0], point[second]);
            let mut off = exact.add(Double::sum(noise, -form.centre));
            for (i, (centre, radius)) in sides.map(ball).into_iter().enumerate().filter(|(_, ball)| ball.1 > 0.0) {
                let along = Double::sum(point[i], -centre);
                assert!(along.is_in(Interval::around(radius)), "seed {seed}");
                off = off.add(along.over(radius).times(-form.slopes[i]));
            }
            if exact.0.is_finite() {
                assert!(exact.is_in(values), "seed {seed}: {kind:?} at {point:?} in {values:?}");
                assert!(exact.add(Double(noise, 0.0)).is_in(form.range), "seed {seed}: {kind:?} at {point:?}");
                assert!(off.is_in(Interval::around(form.rest)), "seed {seed}: {kind:?} at {point:?}");
            }
        }
    }
}

#[test]
fn a_sum_of_forms_encloses_the_exact_sum_in_any_number_of_variables() {
    for (seed, mut dice) in Dice::each(400) {
        let count = 1 + dice.below(SIDES);
        let [a, b] = [(); 2].map(|()| {
            (0..count).fold(Form::of(ragged(&mut dice)), |sum, i| {
                let side = Form::side(i, ragged(&mut dice));
                let sum = Form::sum(SIDES, (1.0, &sum), (1.0, &side), Interval::ZERO, Interval::ALL);
                assert_eq!(sum.slopes[i], side.slopes[i], "seed {seed}");
                sum
            })
        });
        let (alpha, beta, more) = (ragged(&mut dice).lo, ragged(&mut dice).hi, ragged(&mut dice));
        let sum = Form::sum(count, (alpha, &a), (beta, &b), more, Interval::ALL);
        let mix = |x: f64, y: f64| Double(x, 0.0).times(alpha).add(Double(y, 0.0).times(beta));
        for (sign, end) in [(1.0, more.hi), (-1.0, more.lo)] {
            // The farthest that the exact sum is from zero, and from the linear part of the form.
            let mut far = mix(a.centre, b.centre).add(Double(end, 0.0)).times(sign);
            far = far.add(mix(a.rest.copysign(alpha), b.rest.copysign(beta)));
            let mut off = far.add(Double(-sign * sum.centre, 0.0));
            for i in 0..count {
                let slope = mix(a.slopes[i], b.slopes[i]);
                let lost = slope.add(Double(-sum.slopes[i], 0.0));
                (far, off) = (far.add(slope.times(slope.0.signum())), off.add(Double(lost.0.abs(), 0.0)));
            }
            assert!(far.times(sign).is_in(sum.range) && off <= Double(sum.rest, 0.0), "seed {seed}");
        }
        let mass = sum.slopes.iter().fold(Double(0.0, 0.0), |mass, slope| mass.add(Double(slope.abs(), 0.0)));
        assert!(mass <= Double(sum.mass, 0.0), "seed {seed}");
    }
}

#[test]
fn unbounded_huge_and_tiny_operands_give_ranges_that_hold() {
    const SIZES: [f64; 9] = [0.0, 0.0, 1e-320, 1e-170, 0.3, 2.0, 1e160, 1e307, f64::INFINITY];
    for (seed, mut dice) in Dice::each(4000) {
        let family = dice.pick(&[POLYNOMIAL, POLYNOMIAL, ALGEBRAIC, PIECEWISE, WAVES, OTHERS]);
        let (kind, mut end) = (dice.pick(family), || dice.pick(&SIZES) * dice.pick(&[-1.0, 1.0]));
        let ranges = [(end(), end()), (end(), end())].map(|(x, y)| span(x.min(y).min(1e307), x.max(y).max(-1e307)));
        let (a, b) = (Form::of(ranges[0]), Form::of(ranges[usize::from(is_binary(kind))]));
        let values = quick_image(kind, a.range, b.range);
        let form = linearise(2, kind, &a, &b, Interval::ZERO, [values; 2]);
        for [x, y] in [[-1e308, -1e308], [-1e308, 1e308], [1e308, -1e308], [1e308, 1e308], [0.0, 0.0f64]] {
            let x = x.clamp(a.range.lo, a.range.hi);
            let y = if is_binary(kind) { y.clamp(b.range.lo, b.range.hi) } else { x };
            let value = operation(kind, x, y);
            if value.is_finite() {
                let (line, why) = (span(form.centre - form.rest, form.centre + form.rest), (seed, kind, x, y));
                assert!(holds(values, value) && holds(form.range, value) && holds(line, value), "{why:?}");
            }
            // A product that underflows keeps its sign.
            if matches!(kind, Kind::Mul | Kind::Square) && x != 0.0 && y != 0.0 {
                let reach = if (x > 0.0) == (y > 0.0) { form.range.hi } else { -form.range.lo };
                assert!(reach > 0.0, "seed {seed}: {x} {y} in {:?}", form.range);
            }
        }
    }
}

#[test]
fn a_bend_counts_even_if_the_square_of_its_radius_underflows() {
    let (kind, x) = (Kind::Function(Elementary::Ln), Form::of(span(1e-200, 1e-170)));
    let form = linearise(0, kind, &x, &x, Interval::ZERO, [quick_image(kind, x.range, x.range); 2]);
    assert!(holds(form.range, 1e-200f64.ln()), "{:?}", form.range);
}

#[test]
fn a_product_near_underflow_is_enclosed() {
    const SIZES: [f64; 7] = [0.0, 0.0, 1e-200, 1e-160, 3e-160, 1e-140, 1.0];
    // Scaled up, each product of two ends is exact.
    let up = pow2(400);
    for (seed, mut dice) in Dice::each(3000) {
        let mut end = || dice.pick(&SIZES) * dice.pick(&[-1.0, 1.0]) * (1.0 + dice.unit());
        let [a, b] = [(end(), end()), (end(), end())].map(|(x, y)| span(x.min(y), x.max(y)));
        let (values, squares) = (quick_image(Kind::Mul, a, b), quick_image(Kind::Square, a, a).scale(800));
        assert!([a.lo, a.hi].iter().all(|x| Double(x * up, 0.0).times(x * up).is_in(squares)), "seed {seed}");
        for (x, y) in [(a.lo, b.lo), (a.lo, b.hi), (a.hi, b.lo), (a.hi, b.hi)] {
            assert!(Double(x * up, 0.0).times(y * up).is_in(values.scale(800)), "seed {seed}: {x} {y} in {values:?}");
        }
    }
}

#[test]
fn a_form_of_a_function_holds_on_sides_of_any_size() {
    for (seed, mut dice) in Dice::each(1000) {
        let (family, scale) = (dice.pick(&[WAVES, OTHERS, OTHERS]), dice.pick(&[-6, -2, 0, 3, 8]));
        let (kind, sides) = (dice.pick(family), [(); 2].map(|()| dice.range().scale(scale)));
        let second = usize::from(is_binary(kind));
        let (a, b) = (Form::side(0, sides[0]), Form::side(second, sides[second]));
        let form = linearise(2, kind, &a, &b, Interval::ZERO, [quick_image(kind, a.range, b.range); 2]);
        for corner in [[-1.0, -1.0], [-1.0, 1.0], [1.0, -1.0], [1.0, 1.0], [0.0, 0.0]] {
            let [x, y] = [0, second].map(|i| sides[i].middle() + 0.5 * corner[i] * (sides[i].hi - sides[i].lo));
            let (value, line) =
                (operation(kind, x, y), form.centre + form.slopes[0] * corner[0] + form.slopes[1] * corner[1]);
            assert!(!value.is_finite() || holds(span(line - form.rest, line + form.rest), value), "seed {seed}");
        }
    }
}
