//! Spatial branch and bound, with linear relaxations from affine forms (Ninin, Messine and Hansen, 2015).
//!
//! Each box is bounded and shrunk, and the one with the highest bound is divided.

use super::affine::{SIDES, Sides};
use super::evaluate::{Cases, Evaluator};
use super::influence::{self, Split, outlook};
use super::model::Model;
use crate::arith::interval::{Interval, root};

const CELLS: usize = 384;

#[derive(Clone, Copy)]
pub(super) struct Cell {
    pub sides: Sides,
    cases: Cases,
    pub upper: f64,
    split: Split,
    /// The divisions since a side was last found to be monotone.
    rest: u8,
    /// For so many more divisions intervals will do, since they did as well as the forms.
    plain: u8,
    /// Where the root is likely to be high.
    pub probe: Sides,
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
    pub(super) objective: Objective,
    cells: [Cell; CELLS],
    count: usize,
    /// The highest bound of any part that has been given up.
    pub(super) dropped: f64,
    /// The highest value that was seen, and where. They only guide the search.
    pub best: f64,
    pub best_at: Sides,
    /// A bound is good enough below the goal, or within the slack of the best value. For an error the slack is a part of it.
    pub goal: f64,
    pub slack: f64,
    /// The best value may be one that was not seen.
    pub(super) guesses: bool,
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
        let evaluator = Evaluator::new(model);
        let sides = evaluator.whole();
        let cell = Cell {
            sides,
            cases: Cases::ANY,
            upper: f64::INFINITY,
            split: Split::Nothing,
            rest: 0,
            plain: 0,
            probe: sides,
        };
        let (cells, lowest) = ([cell; CELLS], f64::NEG_INFINITY);
        let mut this = Self {
            evaluator,
            objective,
            cells,
            count: 0,
            dropped: lowest,
            best: lowest,
            best_at: sides,
            goal,
            slack,
            guesses: goal < f64::MIN && slack > 0.0,
        };
        this.examine(cell);
        this
    }

    /// A bound that is good enough.
    pub(super) const fn cutoff(&self) -> f64 {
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
                (cell.probe[i], i) = (Interval::point(cell.sides[i].middle()), i + 1);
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
        let (mut point, mut tries) = (cell.probe, 0);
        while tries < 2 {
            self.evaluator.evaluate(&point, cell.cases, false);
            let (height, mut i) = (self.height(cell.cases), 0);
            if height > self.best && height <= f64::MAX {
                (self.best, self.best_at) = (height, point);
            }
            tries += if height < f64::MIN { 1 } else { 2 };
            while i < SIDES && tries < 2 {
                (point[i], i) = (Interval::point(cell.sides[i].middle()), i + 1);
            }
        }
    }

    /// Goes on until the bound is good enough, or the work is done, or a value above `hopeless` is seen. Gives the bound.
    pub const fn run(&mut self, work: u32, hopeless: f64) -> f64 {
        loop {
            let (mut top, mut upper, mut i) = (0, f64::NEG_INFINITY, 0);
            while i < self.count {
                if self.cells[i].upper > upper {
                    (top, upper) = (i, self.cells[i].upper);
                }
                i += 1;
            }
            let mut cell = self.cells[top];
            if upper > self.cutoff() && cell.plain.is_multiple_of(4) {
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
