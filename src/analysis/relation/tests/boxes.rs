//! The forms on a box, and the searches over boxes, against sampled runs.

use super::super::affine::{Form, SIDES, Sides, ball};
use super::super::bound::{self, Aim};
use super::super::branch::{Branching, Objective};
use super::super::evaluate::{Cases, Evaluator};
use super::super::influence;
use super::super::relax::contract;
use super::runs::{ALL, CONDITIONAL, Point, Sample, recompute};
use super::{Dice, holds, roomy, span};
use crate::arith::interval::Interval;

/// A box that has a run, and cases that the run takes.
fn around(dice: &mut Dice, evaluator: &Evaluator, run: &[Point]) -> (Sides, Cases) {
    let (mut sides, mut cases, part) = (evaluator.whole(), Cases::ANY, dice.pick(&[1.0, 0.5, 0.1, 0.001]));
    for (side, &at) in sides.iter_mut().zip(&evaluator.free[..evaluator.count]) {
        let (value, below) = (run[at].leaf, dice.pick(&[0.0, 0.5, 1.0, 1.0]));
        *side = span(value - part * below * (value - side.lo), value + part * (side.hi - value));
    }
    for (point, &bit) in run.iter().zip(&evaluator.bits).filter(|&(_, &bit)| bit != 0 && dice.below(2) == 0) {
        cases.decided |= bit;
        cases.second |= if point.second { bit } else { 0 };
    }
    (sides, cases)
}

/// The values of a form at a point of its box.
fn at_point(form: &Form, sides: &[Interval], point: impl Fn(usize) -> f64) -> Interval {
    let mut value = form.centre;
    for (i, (centre, radius)) in sides.iter().map(|&side| ball(side)).enumerate() {
        value += if radius > 0.0 { form.slopes[i] * (point(i) - centre) / radius } else { 0.0 };
    }
    span(value - form.rest, value + form.rest)
}

#[test]
fn forms_ranges_and_errors_enclose_each_run_of_a_box() {
    for (seed, mut dice) in Dice::each(300) {
        let sample = Sample::new(&mut dice, ALL, seed % 3 == 0);
        let (model, mut evaluator) = (&sample.model, Evaluator::new(&sample.model));
        for (i, run) in sample.runs.iter().enumerate().take(10) {
            let ((sides, cases), affine) = (around(&mut dice, &evaluator, run), i % 5 != 0);
            evaluator.evaluate(&sides, cases, affine);
            for (at, (point, form)) in run.iter().zip(&evaluator.forms).enumerate() {
                let line = at_point(form, &sides[..evaluator.count], |i| run[evaluator.free[i]].leaf);
                for value in point.values.into_iter().flatten() {
                    assert!(holds(form.range, value), "seed {seed}, term {at}: {value} in {:?}", form.range);
                    assert!(!affine || holds(line, value), "seed {seed}, term {at}: {value} on {line:?}");
                }
            }
            if let (true, Some([stored, exact])) = (model.of_errors, run[model.len - 1].values) {
                let error = influence::error(&evaluator, cases);
                assert!(holds(error, stored - exact), "seed {seed}: {stored} - {exact} in {error:?}");
            }
        }
    }
}

#[test]
fn a_side_that_is_not_tied_can_move_and_the_root_follows_its_gradient() {
    let mut moves = 0;
    for (seed, mut dice) in Dice::each(200) {
        let sample = Sample::new(&mut dice, ALL, false);
        let (model, mut evaluator, root) = (&sample.model, Evaluator::new(&sample.model), sample.model.len - 1);
        for run in sample.runs.iter().filter(|run| run[root].values.is_some()).take(8) {
            let ((sides, cases), i) = (around(&mut dice, &evaluator, run), dice.below(evaluator.count));
            evaluator.evaluate(&sides, cases, true);
            let (mut moved, at) = (run.clone(), evaluator.free[i]);
            moved[at].leaf = dice.pick(&[sides[i].lo, sides[i].hi]);
            recompute(model, &mut moved);
            if let (0, Some([before, _]), Some([after, _])) =
                (evaluator.tied >> i & 1, run[root].values, moved[root].values)
            {
                let slope = influence::gradient(&evaluator, cases, !evaluator.tied)[i];
                let change = slope.mul(Interval::point(moved[at].leaf - run[at].leaf));
                assert!(holds(change, after - before), "seed {seed}: {before} to {after} by {change:?}");
                moves += 1;
            }
        }
    }
    assert!(moves > 500, "{moves}");
}

#[test]
fn a_contracted_box_keeps_each_point_that_is_high_enough() {
    for (seed, mut dice) in Dice::each(300) {
        let (mut from, mut form) = ([Interval::ZERO; SIDES], Form::of(dice.range().scale(-3)));
        for (i, side) in from.iter_mut().enumerate().take(3) {
            *side = dice.range();
            let slope = dice.pick(&[-2.0, -0.5, 0.0, 1.0, 3.0]);
            form = Form::sum(3, (1.0, &form), (slope, &Form::side(i, *side)), Interval::ZERO, Interval::ALL);
        }
        let (point, mut sides) = (from.map(|side| dice.within(side)), from);
        let least = at_point(&form, &from[..3], |i| point[i]).hi - 1e-12;
        assert!(contract(&mut sides, &from, 3, &form, least), "seed {seed}");
        assert!((0..3).all(|i| holds(sides[i], point[i])), "seed {seed}: {point:?} in {sides:?}");
        assert!(!contract(&mut sides, &from, 3, &form, form.range.hi + 1e-6), "seed {seed}");
    }
}

#[test]
fn a_search_never_ends_below_a_run() {
    for (seed, mut dice) in Dice::each(240) {
        let sample = Sample::new(&mut dice, if seed % 2 == 0 { ALL } else { &[CONDITIONAL] }, false);
        let (model, sign) = (sample.trimmed(), dice.pick(&[-1.0, 1.0]));
        let (highest, none) = (sample.highest(sign), f64::NEG_INFINITY);
        let (goal, slack) = dice.pick(&[(highest - 1e-6, 0.0), (highest + 0.1, 0.0), (none, 1e-3), (none, 0.3)]);
        let bound = Branching::new(&model, Objective::Value(sign), goal, slack).run(700, f64::INFINITY);
        assert!(sample.roots().all(|[value, _]| holds(span(none, bound), sign * value)), "seed {seed}: {bound}");
    }
}

#[test]
fn each_aim_encloses_every_run() {
    roomy(|| {
        for (seed, mut dice) in Dice::each(120) {
            let sample = Sample::new(&mut dice, ALL, false);
            let (model, seen) = (sample.trimmed(), span(-sample.highest(-1.0), sample.highest(1.0)));
            let inner = span(seen.lo + dice.pick(&[-0.1, 1e-4]), seen.hi - dice.pick(&[-0.1, 1e-4]));
            let found = match seed % 4 {
                0 => bound::range(model, Aim::Near { part: 0.01, signed: seed % 8 == 0 }, &mut 4100),
                1 => bound::small(model, &mut 1500),
                _ => bound::range(model, Aim::Within(span(inner.lo + 1e-5, inner.hi - 1e-5), inner), &mut 1500),
            };
            assert!(sample.roots().all(|[value, _]| holds(found, value)), "seed {seed}: {seen:?} in {found:?}");
        }
    });
}

#[test]
fn the_bound_of_an_error_encloses_every_run() {
    for (seed, mut dice) in Dice::each(100) {
        let sample = Sample::new(&mut dice, ALL, true);
        let model = if seed % 2 == 0 { sample.trimmed() } else { sample.trimmed().reduced() };
        let size = Interval::around(bound::error(&model, 0.0, dice.pick(&[0.01, 0.5]), &mut 600));
        assert!(sample.roots().all(|[stored, exact]| holds(size, stored - exact)), "seed {seed}: {size:?}");
    }
}
