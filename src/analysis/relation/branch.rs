//! Spatial branch and bound, with linear relaxations from affine forms (Ninin, Messine and Hansen, 2015).
//!
//! On a box, the root plus any multiples of the tests that are not negative is a form whose maximum bounds the
//! root. A linear program finds the multiples. The box then shrinks to where that form can pass the best value
//! so far, and the box with the highest bound is divided.

use super::affine::{Form, SIDES, Sides, ball};
use super::evaluate::{Cases, Evaluator};
use super::influence::{self, Outlook, Split, outlook};
use super::model::Model;
use super::simplex::{COLUMNS, ROWS, Row, maximise};
use crate::arith::interval::{Interval, root};

const CELLS: usize = 240;

#[derive(Clone, Copy)]
struct Cell {
    sides: Sides,
    cases: Cases,
    upper: f64,
    split: Split,
    /// The divisions since a side was last found to be monotone.
    rest: u8,
    /// For so many more divisions intervals will do, since they did as well as the forms.
    plain: u8,
    /// Where the root is likely to be high.
    probe: [f64; SIDES],
}

/// What is bounded from above.
#[derive(Clone, Copy)]
pub enum Objective {
    /// The root, times 1 or -1.
    Value(f64),
    /// The size of its error.
    Error,
}

pub struct Branching<'a> {
    pub evaluator: Evaluator<'a>,
    objective: Objective,
    cells: [Cell; CELLS],
    count: usize,
    begun: bool,
    /// The highest bound of any part that has been given up.
    dropped: f64,
    /// The highest value that was seen, and where. They only guide the search.
    pub best: f64,
    pub best_at: Sides,
    /// A bound is good enough below the goal, or within the slack of the best value. For an error the slack is a part of it.
    pub goal: f64,
    pub slack: f64,
    /// The best value may be one that was not seen.
    guesses: bool,
}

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
const fn contract(sides: &mut Sides, from: &Sides, count: usize, form: &Form, least: f64) -> bool {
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

/// Where to divide a side. One that spans many powers of two is divided between those.
const fn middle(side: Interval) -> f64 {
    let (near, far) = (side.lo.abs().min(side.hi.abs()), side.magnitude());
    if (side.lo > 0.0 || side.hi < 0.0) && far > 16.0 * near {
        root(near.max(far * 1e-9) * far).copysign(side.lo)
    } else {
        side.middle()
    }
}

impl<'a> Branching<'a> {
    pub const fn new(model: &'a Model, objective: Objective, goal: f64, slack: f64) -> Self {
        let (sides, lowest, guesses) = ([Interval::ZERO; SIDES], f64::NEG_INFINITY, goal < f64::MIN && slack > 0.0);
        let cell = Cell {
            sides,
            cases: Cases::ANY,
            upper: f64::INFINITY,
            split: Split::Nothing,
            rest: 0,
            plain: 0,
            probe: [0.0; SIDES],
        };
        Self {
            evaluator: Evaluator::new(model),
            objective,
            cells: [cell; CELLS],
            count: 0,
            begun: false,
            dropped: lowest,
            best: lowest,
            best_at: sides,
            goal,
            slack,
            guesses,
        }
    }

    /// A bound that is good enough.
    const fn cutoff(&self) -> f64 {
        self.goal.max(if let Objective::Error = self.objective {
            self.best * (1.0 + self.slack)
        } else {
            self.best + self.slack
        })
    }

    /// The objective on the box that was evaluated last.
    const fn height(&mut self, cases: Cases) -> f64 {
        let root = &self.evaluator.forms[self.evaluator.model.len - 1];
        match self.objective {
            _ if root.is_absent() => f64::NEG_INFINITY,
            Objective::Value(sign) => {
                if sign > 0.0 {
                    root.range.hi
                } else {
                    -root.range.lo
                }
            }
            Objective::Error => {
                self.evaluator.work += 2 * self.evaluator.cost;
                influence::error(&self.evaluator, cases).magnitude()
            }
        }
    }

    /// Lowers a cell's bound by its tests, and shrinks it. False if nothing is left of it.
    const fn relax(&mut self, cell: &mut Cell, outlook: &Outlook) -> bool {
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
        let (mut point, mut reached) = ([0.0; COLUMNS], !outlook.blind);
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
                    reached &= tests[given].rest < 0.05 * tests[given].mass;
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

    /// Shrinks each side in which the root is monotone to its better end. False if there is none.
    const fn shrink(&mut self, cell: &mut Cell) -> bool {
        let (mut wanted, before, mut i) = (0, cell.cases.moved, 0);
        while i < self.evaluator.count {
            (wanted, i) = (wanted | ((cell.sides[i].lo < cell.sides[i].hi) as u16) << i, i + 1);
        }
        (wanted, cell.rest) = (wanted & !self.evaluator.tied, cell.rest.wrapping_add(1));
        // The sweep costs more than the box did, and one variable alone is soon settled without it.
        let (Objective::Value(sign), 1, true) =
            (self.objective, cell.rest % 3, wanted != 0 && self.evaluator.count > 1 && cell.plain == 0)
        else {
            return false;
        };
        let gradient = influence::gradient(&self.evaluator, cell.cases, wanted);
        self.evaluator.work += self.evaluator.cost;
        while i > 0 {
            i -= 1;
            let (rises, falls, side) = (gradient[i].lo >= 0.0, gradient[i].hi <= 0.0, cell.sides[i]);
            if rises || falls {
                cell.sides[i] = Interval::point(if rises == (sign > 0.0) { side.hi } else { side.lo });
                (cell.cases.moved, cell.rest) = (cell.cases.moved | 1 << i, 0);
            }
        }
        cell.cases.moved != before
    }

    /// Bounds a cell, and keeps it unless it is good enough.
    const fn examine(&mut self, mut cell: Cell) {
        let (affine, mut by_intervals) = (cell.plain == 0, f64::INFINITY);
        if affine && self.evaluator.cost > 60 && matches!(self.objective, Objective::Value(_)) {
            self.evaluator.evaluate(&cell.sides, cell.cases, false);
            by_intervals = self.height(cell.cases);
        }
        loop {
            self.evaluator.evaluate(&cell.sides, cell.cases, affine);
            cell.upper = cell.upper.min(self.height(cell.cases));
            if cell.upper <= self.cutoff() {
                self.dropped = self.dropped.max(cell.upper);
                return;
            }
            if !self.shrink(&mut cell) {
                break;
            }
        }
        let (outlook, from) = (outlook(&self.evaluator, cell.cases), cell.sides);
        self.evaluator.work +=
            (self.evaluator.length / 4 + 4 + (2 * affine as usize + outlook.count) * self.evaluator.count) as u32;
        if !affine {
            let mut i = 0;
            while i < self.evaluator.count {
                (cell.probe[i], i) = (cell.sides[i].middle(), i + 1);
            }
            cell.plain -= 1;
        } else if !self.relax(&mut cell, &outlook) {
            return;
        } else if outlook.count == 0 && by_intervals - cell.upper < 0.05 * cell.upper.abs() {
            cell.plain = 12;
        }
        let (mut most, mut i) = (0.0, 0);
        cell.split = outlook.split;
        while i < self.evaluator.count && !matches!(outlook.split, Split::Case(_)) {
            let (side, middle) = (cell.sides[i], middle(cell.sides[i]));
            let share = (outlook.shares[i] + 1e-9) * (side.hi - side.lo) / (from[i].hi - from[i].lo);
            if side.lo < middle && middle < side.hi && share > most {
                (most, cell.split) = (share, Split::Side(i));
            }
            i += 1;
        }
        (self.cells[self.count], self.count) = (cell, self.count + 1);
    }

    /// Tries the point where a cell is likely to be high, and its centre if no run is there.
    const fn probe(&mut self, cell: &Cell) {
        let (mut point, mut tries) = (cell.sides, 0);
        while tries < 2 {
            let mut i = 0;
            while i < self.evaluator.count {
                let at = if tries == 0 { cell.probe[i] } else { cell.sides[i].middle() };
                (point[i], i) = (Interval { lo: at, hi: at }, i + 1);
            }
            self.evaluator.evaluate(&point, cell.cases, false);
            let height = self.height(cell.cases);
            if height > self.best && height <= f64::MAX {
                (self.best, self.best_at) = (height, point);
            }
            tries += if height < f64::MIN { 1 } else { 2 };
        }
    }

    /// Goes on until the bound is good enough, or the work is done, or a value above `hopeless` is seen. Gives the bound.
    pub const fn run(&mut self, work: u32, hopeless: f64) -> f64 {
        if !self.begun {
            (self.begun, self.best_at) = (true, self.evaluator.whole());
            self.examine(Cell { sides: self.best_at, ..self.cells[0] });
        }
        loop {
            let (mut top, mut upper, mut i) = (0, f64::NEG_INFINITY, 0);
            while i < self.count {
                if self.cells[i].upper > upper {
                    (top, upper) = (i, self.cells[i].upper);
                }
                i += 1;
            }
            let mut cell = self.cells[top];
            if upper > self.cutoff() && cell.plain % 4 == 0 {
                self.probe(&cell);
            }
            let over = self.evaluator.work >= work || self.count == CELLS || self.best > hopeless;
            if upper <= self.cutoff() || over || matches!(cell.split, Split::Nothing) {
                return upper.max(self.dropped);
            }
            (self.cells[top], self.count) = (self.cells[self.count - 1], self.count - 1);
            self.evaluator.work += self.count as u32 / 12;
            let mut other = cell;
            match cell.split {
                Split::Side(i) => {
                    (cell.sides[i].hi, other.sides[i].lo) = (middle(cell.sides[i]), middle(cell.sides[i]))
                }
                Split::Case(bit) => {
                    (cell.cases.decided, other.cases.decided) = (cell.cases.decided | bit, cell.cases.decided | bit);
                    other.cases.second |= bit;
                }
                Split::Nothing => {}
            }
            self.examine(cell);
            self.examine(other);
        }
    }
}
