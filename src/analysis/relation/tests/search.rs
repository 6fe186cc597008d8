//! Searches for maxima that are known, which they are to come near and never fall below.

use super::super::affine::SIDES;
use super::super::algebra::prove;
use super::super::bound;
use super::super::branch::{Branching, Objective};
use super::super::evaluate::{Cases, Evaluator};
use super::super::model::{Kind, Model, Term};
use super::super::simplex::ROWS;
use super::formula::{Known, PART, UNIT, formula};
use super::{roomy, span};
use crate::arith::interval::Interval;
use core::f64::consts::SQRT_2;

const MAXIMA: &[Known] = &[
    ("a a sq -", &[(0.0, 3.0)], 0.25),
    ("a a sq -", &[(-2.0, 1.0)], 0.25),
    ("a a sq a * - b b sq - +", &[(-1.1, 1.5), (-1.0, 2.0)], 0.634_900_179_459_750_5),
    ("a 3 * sin b sq -", &[(-1.0, 2.0), (-1.0, 0.5)], 1.0),
    // Costly enough for intervals alone to be tried.
    ("a a sq - b cos + b 2 * cos + b 3 * cos + b 4 * cos + b 5 * cos + b 6 * cos +", &[(0.4, 0.6), (-0.2, 0.3)], 6.25),
    // Monotone in some variables.
    ("a a sq - b b * b + * c c sq + -", &[PART, (1.0, 2.0), PART], 1.5),
    ("b b sq - a a sq + *", &[(1.0, 2.0), (0.0, 0.9)], 1.5),
    // Under conditions.
    ("a b + 1 a sq b sq + >= if", &[UNIT; 2], SQRT_2),
    ("a b * 1 a b + >= if a 2 b * >= if", &[PART; 2], 2.0 / 9.0),
    ("a b - a sq b sq + 1 == if", &[UNIT; 2], SQRT_2),
    ("a a sq - a b >= if b b sq - 2 * b a >= if or", &[UNIT; 2], 0.5),
    ("a 0.25 a >= if b 0 a b + >= if 0.5 * or c c sq - +", &[UNIT; 3], 0.75),
];

fn search(model: &Model, sign: f64, goal: f64, slack: f64) -> f64 {
    Branching::new(model, Objective::Value(sign), goal, slack).run(30_000, f64::INFINITY)
}

#[test]
fn a_search_comes_near_the_maximum() {
    for &(text, ranges, most) in MAXIMA {
        let negated = super::std::format!("0 {text} -");
        for (model, sign) in [(formula(text, ranges), 1.0), (formula(&negated, ranges), -1.0)] {
            let bound = search(&model, sign, f64::NEG_INFINITY, 1e-3);
            assert!(most <= bound && bound <= most + 2e-3, "{text}: {bound}");
        }
    }
}

/// A box shrinks to where it can pass the goal, and the maximum may be in the part that it gives up.
#[test]
fn a_search_that_meets_its_goal_is_still_above_the_maximum() {
    for &(text, ranges, most) in MAXIMA {
        let model = formula(text, ranges);
        for margin in [0.003, 0.03, 0.1, 0.2, 0.4, 0.7, 1.0, 1.5] {
            let bound = search(&model, 1.0, most + margin, 0.0);
            assert!(most <= bound && bound <= most + margin, "{text} with the margin {margin}: {bound}");
        }
    }
}

#[test]
fn a_condition_ties_its_sides_whatever_comes_after_it() {
    let model = formula("a a 0 >= if b b sq or + c +", &[UNIT; 3]);
    let mut evaluator = Evaluator::new(&model);
    evaluator.evaluate(&evaluator.whole(), Cases::ANY, true);
    let tied = |term| (0..3).any(|i| evaluator.free[i] == term && evaluator.tied >> i & 1 == 1);
    assert_eq!([0, 1, 2].map(tied), [true, true, false]);
}

/// No run is at the end that the side moves to, since a range stops just short of it.
#[test]
fn a_side_that_has_moved_is_not_held_to_a_range() {
    for text in ["a 2 * b b sq - +", "b 2 * a a sq - +"] {
        let mut model = formula(text, &[PART; 2]);
        assert!(matches!(model.terms[3].kind, Kind::Mul));
        model.terms[3].range = span(0.0, 2.0 - 1e-11);
        let bound = search(&model, 1.0, f64::NEG_INFINITY, 1e-3);
        assert!((2.25 - 1e-11..2.26).contains(&bound), "{text}: {bound}");
    }
}

#[test]
fn a_model_may_have_more_variables_tests_and_choices_than_a_box_does() {
    roomy(|| {
        let (mut model, mut count) = (Model::new(false), 0.0);
        let mut sum = model.number(Interval::ZERO);
        for _ in 0..3 * (SIDES + ROWS) {
            let x = model.push(Term::new(Kind::Free, 0, 0, span(-1.0, 1.0)));
            let (test, square) = (model.test(x, span(-0.5, 0.5)), model.apply(Kind::Square, x, x));
            let choice = model.either(x, square);
            let next = model.apply(Kind::Add, sum, choice);
            (sum, count) = (model.given(next, test), count + 1.0);
        }
        let (model, limit) = (model.behind(sum), span(-1e3, 0.4 * count));
        assert!(!prove(&model, 1.0, limit.hi, 0.0, 5000).0);
        assert!(search(&model, 1.0, limit.hi, 0.0) >= 0.5 * count);
        assert!(bound::range(model, bound::Aim::Within(limit, limit), &mut 5000).hi >= 0.5 * count);
    });
}

#[test]
fn a_root_that_is_small_on_one_side_only_is_not_taken_for_small() {
    roomy(|| {
        for (text, wanted) in [("a b - c *", 1e-3), ("a b - c sq -", -1.0), ("a b - c sq +", 1.0)] {
            let text = super::std::format!("{text} a b - 0 == if");
            let mut model = formula(&text, &[UNIT; 3]);
            model.terms[model.len - 2].range = Interval::around(1e-3);
            let found = bound::small(model, &mut 3000);
            assert!(found.lo <= wanted && wanted <= found.hi && found.magnitude() < 70.0 * wanted.abs(), "{text}");
        }
    });
}

#[test]
fn two_terms_that_a_test_holds_together_may_stand_for_each_other() {
    // The difference is from 0.01 to 0.03, whichever of the two is later.
    for (text, lo, hi) in [("a b / 1 - a b == if", 0.01 / 1.99, 0.03), ("b a / 1 - b a == if", 0.01 / 1.99, 0.03)] {
        let mut model = formula(text, &[(1.0, 2.0); 2]);
        model.terms[model.len - 2].range = span(0.01, 0.03);
        let aim = bound::Aim::Near { part: 0.05, signed: false };
        let found = bound::range(model.equated().unwrap(), aim, &mut 3000);
        assert!(
            found.lo <= lo && hi <= found.hi && span(0.0, 0.04).hull(found) == span(0.0, 0.04),
            "{text}: {found:?}"
        );
    }
}
