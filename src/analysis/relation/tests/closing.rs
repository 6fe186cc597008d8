//! Polynomials against direct evaluation, the claims about them against sampled points, and the simplex method.

use super::super::closing::{Claim, GIVEN, Prover};
use super::super::model::{Kind, Model, Term};
use super::super::simplex::{COLUMNS, maximise};
use super::super::sparse::{FACTORS, Sparse};
use super::std::vec::Vec;
use super::{Dice, holds, roomy, span};
use crate::arith::interval::Interval;

/// The terms that are variables.
const VARIABLES: [usize; 3] = [2, 3, 4];

fn variables(ranges: [Interval; 3]) -> Model {
    let mut model = Model::new(false);
    assert_eq!(ranges.map(|range| model.push(Term::new(Kind::Free, 0, 0, range))), VARIABLES);
    model
}

fn polynomial(dice: &mut Dice, among: &[usize], monomials: usize, degree: usize) -> Sparse {
    (0..monomials).fold(Sparse::ZERO, |sum, _| {
        let coefficient = Sparse::number(Interval::point(dice.pick(&[-2.0, -1.0, -0.5, 0.5, 1.0, 3.0])));
        let factors = 1 + dice.below(degree);
        sum.plus(1.0, &(0..factors).fold(coefficient, |product, _| product.times(&Sparse::term(dice.pick(among)))))
    })
}

/// For coefficients that are points.
fn value(polynomial: &Sparse, point: [f64; 3]) -> f64 {
    let mut sum = 0.0;
    for i in 0..polynomial.len {
        let (mut product, mut monomial) = (polynomial.coefficients[i].lo, polynomial.monomials[i]);
        while monomial != 0 {
            (product, monomial) = (product * point[(monomial & 255) as usize - 3], monomial >> 8);
        }
        sum += product;
    }
    sum
}

#[test]
fn operations_on_polynomials_agree_with_those_on_their_values() {
    for (seed, mut dice) in Dice::each(100) {
        let (p, q) = (polynomial(&mut dice, &VARIABLES, 4, 3), polynomial(&mut dice, &VARIABLES, 2, 2));
        let (r, i) = (polynomial(&mut dice, &VARIABLES, 1, 1), dice.below(3));
        let (ranges, at) = ([(); 3].map(|()| dice.range()), VARIABLES[i]);
        let point = ranges.map(|range| dice.within(range));
        let of = |polynomial: &Sparse| value(polynomial, point);
        let with = |new: f64| value(&p, core::array::from_fn(|j| if j == i { new } else { point[j] }));
        let check = |found: Sparse, wanted: f64| {
            assert!(!found.lost && holds(Interval::point(of(&found)), wanted), "seed {seed}: {wanted}");
        };
        check(r.plus_product(&p, &q), of(&r) + of(&p) * of(&q));
        check(p.plus(-3.0, &q), of(&p) - 3.0 * of(&q));
        check(p.with(at, &q), with(of(&q)));
        if of(&r).abs() > 0.1 {
            check(p.cleared(at, &q, &r), with(of(&q) / of(&r)) * of(&r).powi(p.degree(at) as i32));
        }
        let [even, odd] = p.reduced(at, &Sparse::number(Interval::point(2.25)));
        check(even.plus(1.5, &odd), with(1.5));
        assert!(holds(p.values(&variables(ranges)), of(&p)), "seed {seed}");
        assert_eq!(p.plus(-1.0, &p).len, 0, "seed {seed}");
        let wanted: [bool; FACTORS] = core::array::from_fn(|term| term != at);
        assert_eq!(p.latest(&wanted), VARIABLES.into_iter().rfind(|&term| term != at && p.degree(term) > 0));
    }
}

#[test]
fn a_polynomial_that_does_not_fit_is_lost_and_so_is_all_that_comes_of_it() {
    let (x, model) = (Sparse::term(2), variables([Interval::ONE; 3]));
    let power = |n| (1..n).fold(x, |product, _| product.times(&x));
    let sum = |n| (0..n).fold(Sparse::ZERO, |sum, term| sum.plus(1.0, &Sparse::term(term)));
    assert_eq!((power(8).lost, power(8).degree(2), sum(40).lost, sum(40).len), (false, 8, false, 40));
    assert!(!power(4).times(&power(4)).lost && power(5).times(&power(4)).lost && power(8).times(&power(8)).lost);
    assert!(power(9).lost && sum(41).lost && sum(13).times(&sum(13)).lost);
    let (lost, [even, odd]) = (power(9), power(9).reduced(2, &x));
    assert!(even.lost || odd.lost);
    for derived in [x.plus(1.0, &lost), x.times(&lost), lost.plus(1.0, &x), lost.part(2, 0), x.with(2, &lost)] {
        assert_eq!(derived.values(&model), Interval::ALL);
    }
}

#[test]
fn no_claim_that_fails_at_a_point_is_closed() {
    roomy(|| {
        let mut closed = 0;
        for (seed, mut dice) in Dice::each(400) {
            let (ranges, among) = ([(); 3].map(|()| dice.range()), &VARIABLES[..1 + dice.below(3)]);
            let (degree, slack) = (dice.pick(&[1, 2, 2, 2, 3, 4]), dice.pick(&[0.0, 0.0, 0.25, 2.0]));
            let goal = polynomial(&mut dice, among, 4, degree);
            let mut points: Vec<_> = (0..24).map(|_| ranges.map(|range| dice.within(range))).collect();
            let mut prover = Prover::new(&variables(ranges), 1500);
            let mut claim = Claim { goal, slack, given: [0; GIVEN], count: 0 };
            for _ in 0..dice.below(3) {
                let degree = dice.pick(&[1, 1, 2]);
                let left = polynomial(&mut dice, among, 2, degree);
                let edge = value(&left, dice.pick(&points));
                prover.give(&mut claim, &left.plus(1.0, &Sparse::number(Interval::point(1e-9 - edge))));
                points.retain(|&point| value(&left, point) >= edge);
            }
            let highest = points.iter().map(|&point| value(&goal, point)).fold(f64::NEG_INFINITY, f64::max);
            claim.goal = goal.plus(1.0, &Sparse::number(Interval::point(slack + 1e-6 - highest)));
            assert!(!prover.close(&claim, 0), "seed {seed}");
            (prover.work, claim.slack) = (0, slack + 0.25);
            closed += u32::from(seed < 60 && prover.close(&claim, 0));
        }
        assert!(closed > 30, "{closed}");
    });
}

#[test]
fn the_multipliers_of_a_linear_program_prove_its_answer() {
    let mut infeasible = 0;
    for (seed, mut dice) in Dice::each(200) {
        let (count, given) = (1 + dice.below(5), dice.below(6));
        let mut row = || core::array::from_fn(|i| if i < count || i == COLUMNS { dice.unit() - 0.5 } else { 0.0 });
        let (objective, rows): ([f64; COLUMNS + 1], Vec<_>) = (row(), (0..given).map(|_| row()).collect());
        let solution = maximise(count, &objective, &rows);
        let mut sum = if solution.feasible { objective } else { [0.0; COLUMNS + 1] };
        for (row, multiplier) in rows.iter().zip(solution.multipliers) {
            assert!(multiplier >= 0.0, "seed {seed}");
            sum = core::array::from_fn(|i| sum[i] + multiplier * row[i]);
        }
        let most = sum[COLUMNS] + sum[..count].iter().map(|slope| slope.abs()).sum::<f64>();
        let at = |row: &[f64; COLUMNS + 1]| row[COLUMNS] + (0..count).map(|i| row[i] * solution.point[i]).sum::<f64>();
        if solution.feasible {
            assert!(rows.iter().all(|row| holds(span(0.0, f64::INFINITY), at(row))), "seed {seed}");
            assert!(holds(Interval::point(most), at(&objective)), "seed {seed}");
        } else {
            assert!(most < 0.0, "seed {seed}");
            infeasible += 1;
        }
    }
    assert!((20..180).contains(&infeasible), "{infeasible}");
}

/// A hump between the ends is seen only by the inner Bernstein coefficients.
#[test]
fn a_polynomial_in_one_variable_is_closed_just_above_its_maximum_and_not_below() {
    roomy(|| {
        for (seed, mut dice) in Dice::each(100) {
            let (x, range) = (Sparse::term(2), dice.range());
            let number = |value: f64| Sparse::number(Interval::point(value));
            let mut goal = x.plus(-1.0, &number(range.lo)).times(&number(range.hi).plus(-1.0, &x));
            for _ in 0..1 + dice.below(3) {
                let zero = number(range.lo + (range.hi - range.lo) * (dice.below(13) as f64 - 2.0) / 8.0);
                goal = goal.times(&zero.plus(-1.0, &x)).times(&number(dice.pick(&[-1.0, 1.0])));
            }
            let values = (0..=64).map(|i| value(&goal, [range.lo + (range.hi - range.lo) * f64::from(i) / 64.0; 3]));
            let (highest, size) = values.fold((0.0, 0.0), |(most, size), v: f64| (v.max(most), v.abs().max(size)));
            for (margin, wanted) in [(-1e-6, false), (-0.1, false), (0.05, true)] {
                let goal = goal.plus(-1.0, &number(highest + margin * size));
                let claim = Claim { goal, slack: 0.0, given: [0; GIVEN], count: 0 };
                let mut prover = Prover::new(&variables([range; 3]), 10_000);
                assert_eq!(prover.close(&claim, 0), wanted, "seed {seed}, margin {margin}");
            }
        }
    });
}

#[test]
fn a_parabola_that_may_be_flat_or_a_variable_without_bounds_closes_nothing_false() {
    let (x, y) = (Sparse::term(2), Sparse::term(3));
    let square = x.times(&x);
    let flat = Sparse::number(Interval::ONE).plus(-1.0, &square.times(&y));
    for range in [span(-1.0, 2.0), span(0.0, f64::INFINITY), Interval::ALL] {
        for goal in [flat, x, square.times(&x).plus(-1.0, &square)] {
            let mut prover = Prover::new(&variables([range, span(0.0, 1.0), range]), 1500);
            let mut claim = Claim { goal, slack: 0.0, given: [0; GIVEN], count: 0 };
            prover.give(&mut claim, &Sparse::ZERO.plus(-1.0, &y));
            assert!(!prover.close(&claim, 0), "{range:?}");
        }
    }
}
