//! Bounds a step from above by interval branch and bound (Moore and Skelboe) over boxes of its inputs.
//!
//! The step is a real function of the inputs and of each step's noise. On a box, the noise stays
//! an interval. Where the function is monotone in an input, the box shrinks to that face; what is
//! left is bounded by the mean value theorem, and the box with the highest bound is halved.

use super::adjoint::{Partials, sweep};
use crate::arith::interval::{Interval, floor, pow2};
use crate::graph::numbering::CAPACITY;
use crate::graph::step::Step;
use crate::ops::about::Algebra;
use crate::ops::op::Op;

/// Inputs beyond these stay whole intervals.
const SIDES: usize = 16;
const CELLS: usize = 256;

#[derive(Clone, Copy)]
struct Cell {
    sides: [Interval; SIDES],
    upper: f64,
    /// The side that adds most to the bound.
    widest: usize,
}

pub struct Search<'a> {
    steps: &'a [Step],
    root: usize,
    /// The steps to compute, in order.
    order: [u16; CAPACITY],
    length: usize,
    /// The steps that are the sides of a box.
    free: [usize; SIDES],
    sides: usize,
    values: [Interval; CAPACITY],
    /// The derivative of the objective in each step's value.
    gradient: [Interval; CAPACITY],
    live: [bool; CAPACITY],
    computed: [bool; CAPACITY],
    varies: [bool; CAPACITY],
    /// The highest value at any centre so far, and that centre.
    pub best: f64,
    best_at: [Interval; SIDES],
    negate: bool,
    /// Values enclose the exact ones too, and all that lies between.
    spread: bool,
    /// The work of one evaluation, and the work so far.
    cost: u32,
    work: u32,
    /// A bound this near to a value that is reached is not worth more than a sixth of the work.
    pub slack: f64,
}

impl<'a> Search<'a> {
    pub const fn new(steps: &'a [Step], root: usize) -> Self {
        let mut this = Self {
            steps,
            root,
            order: [0; CAPACITY],
            length: 0,
            free: [0; SIDES],
            sides: 0,
            values: [Interval::ALL; CAPACITY],
            gradient: [Interval::ZERO; CAPACITY],
            live: [false; CAPACITY],
            computed: [false; CAPACITY],
            varies: [false; CAPACITY],
            best: f64::MIN,
            best_at: [Interval::ZERO; SIDES],
            negate: false,
            spread: false,
            cost: 0,
            work: 0,
            slack: 0.0,
        };
        let (mut live, mut at) = ([false; CAPACITY], root + 1);
        live[root] = true;
        while at > 0 {
            at -= 1;
            if live[at]
                && let Some(cost) = this.cost_of(at)
            {
                (this.computed[at], this.cost) = (true, this.cost + cost);
                live[steps[at].args[0]] = true;
                live[steps[at].args[steps[at].op.arity() - 1]] = true;
            }
        }
        while at <= root {
            let step = &steps[at];
            if this.computed[at] {
                (this.order[this.length], this.length) = (at as u16, this.length + 1);
                this.varies[at] = true;
            } else if live[at] && !step.facts.fault.is_of_range() {
                this.values[at] = step.facts.values();
                this.varies[at] = step.facts.span.lo != step.facts.span.hi;
                if this.varies[at] && this.sides < SIDES {
                    (this.free[this.sides], this.sides) = (at, this.sides + 1);
                }
            }
            at += 1;
        }
        this.live = live;
        this
    }

    /// The work of computing a step, unless it is a constant or a free variable.
    const fn cost_of(&self, at: usize) -> Option<u32> {
        let step = &self.steps[at];
        match step.op.about().algebra {
            _ if at != self.root && step.facts.span.lo == step.facts.span.hi => None,
            Algebra::Free => None,
            Algebra::Continuous { cost } => Some(cost),
            Algebra::Sum { .. } | Algebra::Multiple(_) | Algebra::Product | Algebra::Quotient => Some(1),
        }
    }

    /// Whether a choice is among the free variables, so that a value that the search has seen may be out of reach.
    pub const fn chooses(&self) -> bool {
        let mut at = self.root + 1;
        while at > 0 && !(self.live[at - 1] && matches!(self.steps[at - 1].op, Op::Select)) {
            at -= 1;
        }
        at > 0
    }

    /// Evaluates the objective on a box, and returns its upper end.
    const fn forward(&mut self, sides: &[Interval; SIDES]) -> f64 {
        let mut i = 0;
        while i < self.sides {
            self.values[self.free[i]] = sides[i];
            i += 1;
        }
        i = 0;
        while i < self.length {
            let at = self.order[i] as usize;
            let step = &self.steps[at];
            let value = step.op.image(step.facts.layout, self.values[step.args[0]], self.values[step.args[1]]);
            let mut noise = step.facts.noise;
            if self.spread {
                // The exact value may pass a snapped end that ours does not reach.
                if let Op::Saturate(limits) = &step.op {
                    noise = noise.hull(limits.gaps);
                }
                noise = Interval::around(noise.magnitude());
            }
            self.values[at] = if noise.lo == 0.0 && noise.hi == 0.0 { value } else { value.add(noise) };
            i += 1;
        }
        self.work += self.cost + 1;
        if self.negate { -self.values[self.root].lo } else { self.values[self.root].hi }
    }

    /// Encloses the objective's gradient on the box that was evaluated last.
    const fn backward(&mut self) {
        self.gradient = [Interval::ZERO; CAPACITY];
        self.gradient[self.root] = Interval::point(if self.negate { -1.0 } else { 1.0 });
        let partials = Partials::Over { values: &self.values, computed: &self.computed, varies: &self.varies };
        sweep(self.steps, self.root, &partials, &mut self.gradient);
        self.work += 2 * self.cost;
    }

    /// Shrinks a cell where it can, and lowers its bound.
    const fn examine(&mut self, cell: &mut Cell) {
        let (mut shrunk, mut open) = (true, true);
        while shrunk && open {
            cell.upper = cell.upper.min(self.forward(&cell.sides));
            if cell.upper <= self.best {
                return;
            }
            self.backward();
            (shrunk, open) = (false, false);
            let mut i = 0;
            while i < self.sides {
                let (side, slope) = (cell.sides[i], self.gradient[self.free[i]]);
                if side.lo < side.hi && (slope.lo >= 0.0 || slope.hi <= 0.0) {
                    (cell.sides[i], shrunk) = (Interval::point(if slope.lo >= 0.0 { side.hi } else { side.lo }), true);
                } else {
                    open |= side.lo < side.hi;
                }
                i += 1;
            }
        }
        let (mut centre, mut rise, mut most, mut i) = (cell.sides, Interval::ZERO, -1.0, 0);
        while i < self.sides {
            let (side, slope) = (cell.sides[i], self.gradient[self.free[i]]);
            centre[i] = Interval::point(side.middle());
            rise = rise.add(slope.mul(side.sub(centre[i])));
            let whole = self.steps[self.free[i]].facts.values();
            let part = (side.hi - side.lo) / (whole.hi - whole.lo);
            let weight = if slope.is_bounded() { slope.magnitude() * (side.hi - side.lo) } else { 1e200 * part };
            if weight > most {
                (most, cell.widest) = (weight, i);
            }
            i += 1;
        }
        let value = self.forward(&centre);
        if value <= f64::MAX {
            cell.upper = cell.upper.min(Interval::point(value).add(rise).hi);
            if value > self.best {
                (self.best, self.best_at) = (value, centre);
            }
        }
    }

    /// An upper bound on the root's value, or on its negation, no higher than `known`. The search
    /// ends at `goal`, when it cannot gain a step of the grid, or after `work` evaluated steps.
    pub const fn highest(&mut self, negate: bool, known: f64, goal: f64, work: u32) -> f64 {
        (self.negate, self.work, self.best) = (negate, 0, f64::MIN);
        let mut cells = [Cell { sides: [Interval::ZERO; SIDES], upper: f64::INFINITY, widest: 0 }; CELLS];
        let (mut count, mut i) = (1, 0);
        while i < self.sides {
            cells[0].sides[i] = self.steps[self.free[i]].facts.values();
            i += 1;
        }
        self.best_at = cells[0].sides;
        self.examine(&mut cells[0]);
        let per_unit = pow2(self.steps[self.root].facts.layout.p as i32);
        loop {
            let (mut top, mut i) = (0, 1);
            while i < count {
                if cells[i].upper > cells[top].upper {
                    top = i;
                }
                i += 1;
            }
            let mut low = cells[top];
            let upper = low.upper.min(known);
            let side = low.sides[low.widest];
            let middle = side.middle();
            let settled = floor(upper * per_unit) <= floor(self.best.max(goal) * per_unit);
            let spent = self.work >= if upper - self.best < self.slack { work / 6 } else { work };
            if settled || spent || count == CELLS || middle <= side.lo || middle >= side.hi {
                return upper;
            }
            let mut high = low;
            (low.sides[low.widest].hi, high.sides[high.widest].lo) = (middle, middle);
            self.examine(&mut low);
            self.examine(&mut high);
            (cells[top], cells[count], count) = (low, high, count + 1);
            self.work += count as u32 / 8;
        }
    }

    /// The steps that are not computed but have an error, which is the noise that they bring.
    const fn is_source(&self, at: usize) -> bool {
        self.live[at] && !self.computed[at] && !self.steps[at].facts.error.is_zero()
    }

    /// Bounds the error on a box by the mean value theorem, with the noises as the variables.
    const fn error_on(&mut self, sides: &[Interval; SIDES]) -> Interval {
        let (mut widened, mut i) = (*sides, 0);
        while i < self.sides {
            widened[i] = sides[i].sub(self.steps[self.free[i]].facts.error.hull(Interval::ZERO));
            i += 1;
        }
        self.forward(&widened);
        self.backward();
        let (mut total, mut at) = (Interval::ZERO, 0);
        while at <= self.root {
            let facts = &self.steps[at].facts;
            let noise = if self.computed[at] { facts.noise } else { facts.error };
            if self.live[at] && !noise.is_zero() {
                total = total.add(self.gradient[at].mul(noise));
            }
            at += 1;
        }
        self.work += self.length as u32;
        total
    }

    /// Bounds the root's error by halving the box on which its bound is largest, across the side
    /// that has been halved least. The search is of no further use afterwards.
    pub const fn error(mut self, work: u32) -> Interval {
        let (mut cells, mut errors) = ([[Interval::ZERO; SIDES]; CELLS], [Interval::ALL; CELLS]);
        let (mut splits, mut at) = ([0; CELLS], 0);
        while at <= self.root {
            if at < self.sides {
                cells[0][at] = self.steps[self.free[at]].facts.values();
            }
            if self.is_source(at) {
                self.values[at] = self.values[at].sub(self.steps[at].facts.error.hull(Interval::ZERO));
                self.varies[at] = true;
            }
            at += 1;
        }
        (self.spread, self.negate, self.work) = (true, false, 0);
        errors[0] = self.error_on(&cells[0]);
        let mut count = 1;
        loop {
            let (mut top, mut all, mut i) = (0, errors[0], 1);
            while i < count {
                if errors[i].lo < -all.magnitude() || errors[i].hi > all.magnitude() {
                    top = i;
                }
                (all, i) = (all.hull(errors[i]), i + 1);
            }
            if self.work >= work || count == CELLS || self.sides == 0 {
                return all;
            }
            let side = splits[top] % self.sides;
            let middle = cells[top][side].middle();
            (cells[count], splits[count], splits[top]) = (cells[top], splits[top] + 1, splits[top] + 1);
            (cells[top][side].hi, cells[count][side].lo) = (middle, middle);
            (errors[top], errors[count]) = (self.error_on(&cells[top]), self.error_on(&cells[count]));
            (count, self.work) = (count + 1, self.work + count as u32);
        }
    }

    /// Writes the raw inputs at which the last search found its highest value to `point`, which is
    /// indexed as the steps are.
    pub const fn best_point(&mut self, point: &mut [i128]) {
        let centre = self.best_at;
        self.forward(&centre);
        self.backward();
        let mut at = 0;
        while at <= self.root {
            let step = &self.steps[at];
            if matches!(step.op, Op::Input(..)) && self.varies[at] {
                let (values, slope) = (self.values[at], self.gradient[at]);
                let value = if slope.lo + slope.hi < 0.0 { values.lo } else { values.hi };
                point[at] = step.facts.span.nearest(floor(value * pow2(step.facts.layout.p as i32) + 0.5) as i128);
            }
            at += 1;
        }
    }
}
