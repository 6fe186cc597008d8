//! Evaluates a model on a box.

use super::affine::{Form, SIDES, Sides};
use super::linearise::{linearise, quick_image};
use super::model::{EMPTY, Kind, Model, TERMS, Term};
use crate::arith::interval::Interval;
use crate::ops::elementary::Elementary;

/// What a box is for, beside its sides.
#[derive(Clone, Copy)]
pub struct Cases {
    /// A bit for each of the first 32 choices that is decided, and one for its side.
    pub decided: u32,
    pub second: u32,
    /// The sides that have shrunk to where the root is highest. There may be no run there, so the terms that depend
    /// on them are not held to their ranges.
    pub moved: u16,
}

impl Cases {
    pub const ANY: Self = Self { decided: 0, second: 0, moved: 0 };

    /// Which sides of a choice a run can take.
    pub const fn open(self, bit: u32, a: &Form, b: &Form) -> [bool; 2] {
        [!a.is_absent() && self.second & bit == 0, !b.is_absent() && self.decided & !self.second & bit == 0]
    }
}

pub struct Evaluator<'a> {
    pub model: &'a Model,
    pub forms: [Form; TERMS],
    /// The terms that are the sides of a box.
    pub free: [usize; SIDES],
    pub count: usize,
    /// For a choice, its bit in the cases.
    pub bits: [u32; TERMS],
    /// The terms to evaluate, each with its noise and a bit for each side that it depends on; and the work of that: a sum in a few variables is one.
    pub order: [(usize, Interval, u16); TERMS],
    pub length: usize,
    pub cost: u32,
    /// The sides of the last box on which a test, a choice or a range rules out some points.
    pub tied: u16,
    /// A range has ruled out most values of a term that is not linear, so the forms hide where the runs are.
    pub hidden: bool,
    /// The work so far.
    pub work: u32,
}

impl<'a> Evaluator<'a> {
    pub const fn new(model: &'a Model) -> Self {
        let mut this = Self {
            model,
            forms: [Form::ABSENT; TERMS],
            free: [0; SIDES],
            count: 0,
            bits: [0; TERMS],
            order: [(0, Interval::ZERO, 0); TERMS],
            length: 0,
            tied: 0,
            hidden: false,
            cost: 0,
            work: 0,
        };
        let (mut uses, mut at, mut choices) = ([0u32; TERMS], model.len, 0);
        uses[model.len - 1] = 1;
        while at > 0 {
            at -= 1;
            let Term { kind, a, b, .. } = model.terms[at];
            if !kind.is_leaf() {
                uses[a] = uses[a].saturating_add(uses[at]);
                uses[b] = uses[b].saturating_add(if a == b { 0 } else { uses[at] });
            }
            if matches!(kind, Kind::Either) && choices < 32 {
                (this.bits[at], choices) = (1 << choices, choices + 1);
            }
        }
        // The variables that are used more than once come first.
        while at < 2 * model.len {
            let (index, repeated) = (at % model.len, at < model.len);
            let term = &model.terms[index];
            if term.kind.is_leaf() && (uses[index] > 1) == repeated {
                this.forms[index] = Form::of(term.range);
                if matches!(term.kind, Kind::Free) && this.count < SIDES {
                    (this.free[this.count], this.count) = (index, this.count + 1);
                }
            }
            if repeated && !term.kind.is_leaf() {
                let noise = if model.of_errors { term.noise.hull(Interval::ZERO) } else { term.noise };
                (this.order[this.length], this.length) = ((index, noise, 0), this.length + 1);
                this.cost += match term.kind {
                    Kind::Function(Elementary::Atan2 | Elementary::Ln) => 24,
                    Kind::Function(_) => 10,
                    Kind::Div | Kind::Sqrt | Kind::Min | Kind::Max => 3,
                    Kind::Free | Kind::Fixed | Kind::Same | Kind::Add | Kind::Sub | Kind::Mul | Kind::Square => 1,
                    Kind::Abs | Kind::Test | Kind::Given | Kind::Either => 1,
                };
            }
            at += 1;
        }
        let (mut sides, mut i) = ([0; TERMS], 0);
        while i < this.count {
            (sides[this.free[i]], i) = (1 << i, i + 1);
        }
        i = 0;
        while i < this.length {
            let at = this.order[i].0;
            sides[at] = sides[model.terms[at].a] | sides[model.terms[at].b];
            (this.order[i].2, i) = (sides[at], i + 1);
        }
        this.work = model.len as u32;
        this
    }

    pub const fn whole(&self) -> Sides {
        let (mut sides, mut i) = ([Interval::ZERO; SIDES], 0);
        while i < self.count {
            (sides[i], i) = (self.model.terms[self.free[i]].range, i + 1);
        }
        sides
    }

    /// Gives each term its form on a box. Without `affine`, it uses intervals alone.
    pub const fn evaluate(&mut self, sides: &Sides, cases: Cases, affine: bool) {
        let (model, forms, mut at) = (self.model, &mut self.forms, 0);
        while at < self.count {
            let (term, mut form) = (&model.terms[self.free[at]], Form::side(at, sides[at]));
            if model.of_errors {
                // The exact value is the stored one less its error.
                let error = term.noise.hull(Interval::ZERO);
                (form.rest, form.range) =
                    (error.magnitude(), quick_image(Kind::Sub, form.range, error).meet(term.range));
            }
            (forms[self.free[at]], at) = (form, at + 1);
        }
        (self.tied, self.hidden) = (0, false);
        let mut pending = self.order.split_at(self.length).0;
        while let [(at, noise, depends), later @ ..] = pending {
            let term = &model.terms[*at];
            let (mut a, mut b, mut kind) = (&forms[term.a], &forms[term.b], term.kind);
            let mut values = EMPTY;
            pending = later;
            if let Kind::Either = kind {
                match cases.open(self.bits[*at], a, b) {
                    [true, true] => (values, self.tied) = (a.range.hull(b.range), self.tied | *depends),
                    [true, false] => (values, b, kind) = (a.range, a, Kind::Same),
                    [false, true] => (values, a, kind) = (b.range, b, Kind::Same),
                    [false, false] => {}
                }
            } else if a.range.lo <= a.range.hi && b.range.lo <= b.range.hi {
                values = quick_image(kind, a.range, b.range);
            }
            let mut range = values;
            if noise.lo < noise.hi || noise.lo != 0.0 {
                range = if values.lo <= values.hi { quick_image(Kind::Add, range, *noise) } else { EMPTY };
            }
            if term.range.lo > range.lo || term.range.hi < range.hi {
                let (beyond, tests) = (term.range.lo - range.lo, matches!(kind, Kind::Test));
                let beyond = if beyond > range.hi - term.range.hi { beyond } else { range.hi - term.range.hi };
                // A range that only differs by rounding is not worth a tie.
                if tests || (*depends & cases.moved == 0 && (!affine || 1e9 * beyond >= range.hi - range.lo)) {
                    self.hidden |= 2.0 * beyond > range.hi - range.lo
                        && !matches!(kind, Kind::Add | Kind::Sub | Kind::Test | Kind::Given);
                    (range, self.tied) = (range.meet(term.range), self.tied | *depends);
                }
            }
            if !affine || range.lo > range.hi {
                forms[*at].range = range;
            } else {
                forms[*at] = linearise(self.count, kind, a, b, *noise, [values, range]);
            }
        }
        self.work +=
            1 + if affine { self.cost * (12 + self.count as u32) / 12 } else { self.cost / 3 } + self.count as u32 / 2;
    }
}
