//! Random models, and their runs in plain floats.

use super::super::model::{Kind, Model, Term};
use super::std::vec::Vec;
use super::{Dice, span};
use crate::arith::interval::Interval;
use crate::ops::elementary::Elementary::{self, Atan2, Cos, CosPi, Exp, Ln, Sin, SinPi};
use core::f64::consts::PI;

pub const POLYNOMIAL: &[Kind] = &[Kind::Add, Kind::Sub, Kind::Mul, Kind::Mul, Kind::Square, Kind::Same];
pub const ALGEBRAIC: &[Kind] = &[Kind::Div, Kind::Sqrt];
pub const PIECEWISE: &[Kind] = &[Kind::Abs, Kind::Min, Kind::Max];
pub const CONDITIONAL: &[Kind] = &[Kind::Given, Kind::Either];
pub const WAVES: &[Kind] = &[Kind::Function(Sin), Kind::Function(Cos), Kind::Function(SinPi), Kind::Function(CosPi)];
pub const OTHERS: &[Kind] = &[Kind::Function(Exp), Kind::Function(Ln), Kind::Function(Atan2)];
pub const ALL: &[&[Kind]] = &[ALGEBRAIC, PIECEWISE, CONDITIONAL, CONDITIONAL, WAVES, OTHERS];

pub fn elementary(function: Elementary, a: f64, b: f64) -> f64 {
    match function {
        Sin => a.sin(),
        Cos => a.cos(),
        SinPi => (PI * (a % 2.0)).sin(),
        CosPi => (PI * (a % 2.0)).cos(),
        Exp => a.exp(),
        Ln => a.ln(),
        Atan2 => (a + 0.0).atan2(b + 0.0),
    }
}

pub fn operation(kind: Kind, a: f64, b: f64) -> f64 {
    match kind {
        Kind::Add => a + b,
        Kind::Sub => a - b,
        Kind::Mul | Kind::Square => a * b,
        Kind::Div => a / b,
        Kind::Sqrt => a.max(0.0).sqrt(),
        Kind::Abs => a.abs(),
        Kind::Min => a.min(b),
        Kind::Max => a.max(b),
        Kind::Function(function) => elementary(function, a, b),
        Kind::Free | Kind::Fixed | Kind::Same | Kind::Test | Kind::Given | Kind::Either => a,
    }
}

/// Whether floats compute it so badly that the run is better left out.
fn is_delicate(kind: Kind, a: f64, b: f64) -> bool {
    let tiny = |x: f64| x.abs() < 1e-3;
    matches!(kind, Kind::Div) && tiny(b)
        || matches!(kind, Kind::Sqrt) && tiny(a) && a != 0.0
        || matches!(kind, Kind::Function(Ln)) && tiny(a)
        || matches!(kind, Kind::Function(Atan2)) && tiny(a) && b < 1e-3
}

/// What a run chooses at a term, and what comes of it.
#[derive(Clone, Copy, Debug)]
pub struct Point {
    pub leaf: f64,
    pub noise: f64,
    pub second: bool,
    /// The stored value and the exact one. They differ only in a model of errors.
    pub values: Option<[f64; 2]>,
}

impl Point {
    pub const fn at(leaf: f64) -> Self {
        Self { leaf, noise: 0.0, second: false, values: None }
    }

    /// With its values, after the earlier points of its run.
    pub fn computed(mut self, term: &Term, run: &[Self], of_errors: bool) -> Self {
        let operands = if term.kind.is_leaf() {
            (Some([self.leaf, self.leaf - self.noise]), Some([0.0; 2]))
        } else if let Kind::Either = term.kind {
            self.second = run[term.a].values.is_none() || self.second && run[term.b].values.is_some();
            (run[if self.second { term.b } else { term.a }].values, Some([0.0; 2]))
        } else {
            (run[term.a].values, run[term.b].values)
        };
        self.values = None;
        if let (Some(a), Some(b)) = operands {
            let stored = operation(term.kind, a[0], b[0]) + if term.kind.is_leaf() { 0.0 } else { self.noise };
            let exact = if of_errors { operation(term.kind, a[1], b[1]) } else { stored };
            let fits = |x: f64| term.range.lo <= x && x <= term.range.hi && x.abs() < 1e3;
            if fits(stored) && fits(exact) && !is_delicate(term.kind, a[0], b[0]) && !is_delicate(term.kind, a[1], b[1])
            {
                self.values = Some([stored, exact]);
            }
        }
        self
    }
}

pub fn recompute(model: &Model, run: &mut [Point]) {
    for at in 0..model.len {
        run[at] = run[at].computed(&model.terms[at], run, model.of_errors);
    }
}

pub struct Sample {
    pub model: Model,
    pub runs: Vec<Vec<Point>>,
}

impl Sample {
    fn push(&mut self, dice: &mut Dice, term: Term) -> usize {
        let (len, at) = (self.model.len, self.model.push(term));
        for run in self.runs.iter_mut().filter(|_| at == len) {
            let leaf = if term.kind.is_leaf() { dice.within(term.range) } else { 0.0 };
            let noise = if term.noise.is_zero() { 0.0 } else { dice.within(term.noise) };
            let point = Point { leaf, noise, second: dice.next() & 1 == 1, values: None };
            run.push(point.computed(&term, run, self.model.of_errors));
        }
        at
    }

    fn values(&self, at: usize) -> impl Iterator<Item = [f64; 2]> {
        self.runs.iter().filter_map(move |run| run[at].values)
    }

    /// The root's values.
    pub fn roots(&self) -> impl Iterator<Item = [f64; 2]> {
        self.values(self.model.len - 1)
    }

    /// The highest of `sign` times the root.
    pub fn highest(&self, sign: f64) -> f64 {
        self.roots().map(|[value, _]| sign * value).fold(f64::NEG_INFINITY, f64::max)
    }

    /// A range that rules out some of a term's values, and that one of them touches.
    fn binding(&self, dice: &mut Dice, at: usize) -> Interval {
        let mut end = || self.runs[dice.below(self.runs.len())][at].values.map_or(0.0, |[value, _]| value);
        let (one, other) = (end(), end());
        let (lo, hi) = (one.min(other) - 1e-11, one.max(other) + 1e-11);
        dice.pick(&[span(lo, f64::INFINITY), span(f64::NEG_INFINITY, hi), span(lo, hi)])
    }

    fn given(&mut self, dice: &mut Dice, value: usize, tested: usize, range: Interval) -> usize {
        let test = self.push(dice, Term::new(Kind::Test, tested, tested, range));
        self.push(dice, Term::new(Kind::Given, value, test, Interval::ALL))
    }

    /// Adds a term on some of the `pool`, which has the latest last.
    fn grow(&mut self, dice: &mut Dice, kind: Kind, pool: &[usize]) -> usize {
        let (mut a, mut b, tested) = (pool[pool.len() - 1 - dice.below(2)], dice.pick(pool), dice.pick(pool));
        if dice.below(2) == 0 && !matches!(kind, Kind::Given) {
            (a, b) = (b, a);
        }
        let range = self.binding(dice, tested);
        match kind {
            Kind::Given => return self.given(dice, a, tested, range),
            Kind::Either => {
                let other = if range.lo > f64::MIN { span(f64::MIN, range.lo) } else { span(range.hi, f64::MAX) };
                (a, b) = (self.given(dice, a, tested, range), self.given(dice, b, tested, other));
            }
            Kind::Add | Kind::Sub | Kind::Mul | Kind::Div | Kind::Min | Kind::Max | Kind::Function(Atan2) => {}
            Kind::Free | Kind::Fixed | Kind::Same | Kind::Square | Kind::Sqrt | Kind::Abs | Kind::Test => b = a,
            Kind::Function(_) => b = a,
        }
        let noise = self.noise(dice);
        let (len, at) = (self.model.len, self.push(dice, Term { noise, ..Term::new(kind, a, b, Interval::ALL) }));
        if at == len && dice.below(6) == 0 {
            self.model.terms[at].range = self.binding(dice, at);
            for run in &mut self.runs {
                run[at] = run[at].computed(&self.model.terms[at], run, self.model.of_errors);
            }
        }
        at
    }

    fn noise(&self, dice: &mut Dice) -> Interval {
        let noises = [span(-0.125, 0.125), span(-0.25, 0.0), span(0.0625, 0.125), span(0.125, 0.125)];
        match self.model.of_errors {
            true if dice.below(2) == 0 => dice.pick(&noises).scale(-4),
            false if dice.below(5) == 0 => dice.pick(&noises),
            true | false => Interval::ZERO,
        }
    }

    /// Sums and products, and some terms from `families`.
    pub fn new(dice: &mut Dice, families: &[&[Kind]], of_errors: bool) -> Self {
        let start = [Point { values: Some([0.0; 2]), ..Point::at(0.0) }, Point::at(0.0)];
        let mut this = Self { model: Model::new(of_errors), runs: (0..24).map(|_| start.to_vec()).collect() };
        let mut pool = Vec::new();
        for i in 0..dice.pick(&[2, 2, 3, 3, 3, 4]) {
            let (range, noise) = (dice.range(), if of_errors { this.noise(dice) } else { Interval::ZERO });
            let (kind, range) = match if i == 0 { 9 } else { dice.below(9) } {
                0 => (Kind::Fixed, range),
                1 if noise.is_zero() => (Kind::Fixed, Interval::point(range.hi)),
                _ => (Kind::Free, range),
            };
            pool.push(this.push(dice, Term { noise, ..Term::new(kind, 0, 0, range) }));
        }
        for _ in 0..2 + dice.below(6) {
            let family = if dice.below(2) == 0 { POLYNOMIAL } else { dice.pick(families) };
            let kind = dice.pick(family);
            pool.push(this.grow(dice, kind, &pool));
        }
        for at in (2..this.model.len).filter(|_| of_errors && dice.below(2) == 0) {
            let errors = this.values(at).map(|[stored, exact]| Interval::point(stored - exact));
            this.model.terms[at].error = errors.reduce(Interval::hull).unwrap_or(Interval::ALL);
        }
        this
    }

    /// As a front end hands it over.
    pub fn trimmed(&self) -> Model {
        self.model.behind(self.model.len - 1)
    }
}
