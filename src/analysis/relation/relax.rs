//! Lowers the bound of a box by its tests, and shrinks the box.
//!
//! On a box, the root plus any multiples of the tests that are not negative is a form whose maximum bounds the
//! root. A linear program finds the multiples. The box then shrinks to where that form can pass the best value
//! so far.

use super::affine::{Form, Sides, ball};
use super::branch::{Branching, Cell, Objective};
use super::influence::{Outlook, Split};
use super::simplex::{COLUMNS, ROWS, Row, maximise};
use crate::arith::interval::Interval;

const fn row(form: &Form, count: usize) -> Row {
    let mut row = [0.0; COLUMNS + 1];
    row.split_at_mut(count).0.copy_from_slice(form.slopes.split_at(count).0);
    row[COLUMNS] = form.centre + form.rest;
    row
}

/// Whether a test is sure to hold at a point.
const fn passes(test: &Form, point: &[f64; COLUMNS], mut count: usize) -> bool {
    let mut least = test.centre - test.rest + 1e-9 * test.mass;
    while count > 0 {
        (least, count) = (least + test.slopes[count - 1] * point[count - 1], count - 1);
    }
    least >= 0.0
}

/// Shrinks the first `count` sides to where a form, which was made on `from`, can reach `least`. False if nothing is left.
pub const fn contract(sides: &mut Sides, from: &Sides, count: usize, form: &Form, least: f64) -> bool {
    let top = Interval::point(form.centre).add(Interval::point(form.mass)).add(Interval::point(form.rest));
    let (excess, mut i) = (top.sub(Interval::point(least)).hi, 0);
    while i < count {
        let (slope, side) = (form.slopes[i], &mut sides[i]);
        if excess < 2.0 * slope.abs() {
            // The other variables are at their best, so this one may fall short by the whole excess.
            let (centre, radius) = ball(from[i]);
            let short = Interval::point(excess).div(Interval::point(slope.abs()));
            let reach = Interval::ONE.sub(short).mul(Interval::point(radius));
            if slope > 0.0 {
                side.lo = side.lo.max(Interval::point(centre).add(reach).lo);
            } else {
                side.hi = side.hi.min(Interval::point(centre).sub(reach).hi);
            }
            if side.lo > side.hi {
                return false;
            }
        }
        i += 1;
    }
    excess >= 0.0
}

impl Branching<'_> {
    /// Lowers a cell's bound by its tests, and shrinks it. False if nothing is left of it.
    pub(super) const fn relax(&mut self, cell: &mut Cell, outlook: &Outlook) -> bool {
        let (count, forms, from) = (self.evaluator.count, &self.evaluator.forms, cell.sides);
        let (terms, root) = (&self.evaluator.model.terms, &forms[self.evaluator.model.len - 1]);
        let (mut tests, mut rows, mut given, mut i) = ([Form::ABSENT; ROWS], [[0.0; COLUMNS + 1]; ROWS], 0, 0);
        while i < 2 * outlook.count && given < ROWS {
            let term = &terms[outlook.tests[i / 2]];
            let (form, (sign, end)) =
                (&forms[term.a], if i % 2 == 0 { (1.0, -term.range.lo) } else { (-1.0, term.range.hi) });
            if form.can_leave(term.range)[i % 2] {
                tests[given] = Form::sum(count, (sign, form), (0.0, form), Interval::point(end), Interval::ALL);
                if !contract(&mut cell.sides, &from, count, &tests[given], 0.0) {
                    return false;
                }
                (rows[given], given) = (row(&tests[given], count), given + 1);
            }
            i += 1;
        }
        let sign = if let Objective::Value(sign) = self.objective { sign } else { 0.0 };
        let mut bound = Form::sum(count, (sign, root), (0.0, root), Interval::ZERO, Interval::ALL);
        let (mut point, mut reached) = ([0.0; COLUMNS], !outlook.blind && !self.evaluator.hidden);
        if given > 0 {
            let solution = maximise(count, &row(&bound, count), rows.split_at(given).0);
            let (mut inner, mut i) = (rows, 0);
            while i < given && !self.guesses && (self.best < f64::MIN || self.goal < f64::MIN) {
                // A point to probe is better taken where the tests are sure to hold.
                (inner[i][COLUMNS], i) = (tests[i].centre - tests[i].rest - 1e-4 * tests[i].mass, i + 1);
            }
            let inside = if i > 0 {
                maximise(count, &row(&bound, count), inner.split_at(given).0).point
            } else {
                solution.point
            };
            let mut sum = if solution.feasible { bound } else { Form::of(Interval::ZERO) };
            while given > 0 {
                given -= 1;
                if solution.multipliers[given] > 0.0 {
                    sum = Form::sum(
                        count,
                        (1.0, &sum),
                        (solution.multipliers[given], &tests[given]),
                        Interval::ZERO,
                        Interval::ALL,
                    );
                } else {
                    reached &= passes(&tests[given], &solution.point, count);
                }
            }
            reached &= solution.feasible;
            if !solution.feasible && sum.range.hi < 0.0 {
                return false;
            }
            (bound, point) = (if solution.feasible { sum } else { bound }, inside);
            self.evaluator.work += (2 + solution.pivots) * (count + 2) as u32;
        }
        i = 0;
        while i < count {
            let toward = if outlook.count > 0 {
                point[i]
            } else if bound.slopes[i] == 0.0 {
                0.0
            } else {
                1f64.copysign(bound.slopes[i])
            };
            let (centre, radius) = ball(from[i]);
            (cell.probe[i], i) = ((centre + toward * radius).max(from[i].lo).min(from[i].hi), i + 1);
        }
        if sign == 0.0 {
            return true;
        }
        // The form is within twice its rest of the root. That is a guess if there are tests, so no goal is given up on it.
        let likely = bound.centre + bound.mass - bound.rest;
        if reached && likely > self.best && self.guesses && !matches!(outlook.split, Split::Case(_)) {
            self.best = likely.min(cell.upper);
        }
        let (cutoff, before) = (self.cutoff(), cell.sides);
        cell.upper = cell.upper.min(bound.range.hi);
        let left =
            cell.upper > cutoff && (cutoff < f64::MIN || contract(&mut cell.sides, &from, count, &bound, cutoff));
        while i > 0 {
            i -= 1;
            if !left || before[i].lo != cell.sides[i].lo || before[i].hi != cell.sides[i].hi {
                self.dropped = self.dropped.max(cutoff.min(cell.upper));
            }
        }
        if !left {
            self.dropped = self.dropped.max(cutoff.min(cell.upper));
        }
        left
    }
}
