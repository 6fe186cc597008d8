//! Evaluates a model on a box.

use super::affine::{Form, SIDES, Sides, ball, image, linearise};
use super::model::{EMPTY, Kind, Model, TERMS, Term};
use crate::arith::interval::Interval;

/// Which sides of the choices a box is for: a bit for each of the first 32 that is decided, and one for its side.
#[derive(Clone, Copy)]
pub struct Cases {
    pub decided: u32,
    pub second: u32,
}

impl Cases {
    pub const ANY: Self = Self { decided: 0, second: 0 };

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
    /// The terms that have been evaluated.
    pub work: u32,
}

impl<'a> Evaluator<'a> {
    pub const fn new(model: &'a Model) -> Self {
        let mut this = Self { model, forms: [Form::ABSENT; TERMS], free: [0; SIDES], count: 0, bits: [0; TERMS], work: 0 };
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
            at += 1;
        }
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
            let (term, (centre, radius)) = (&model.terms[self.free[at]], ball(sides[at]));
            let mut form = Form { centre, mass: radius, range: sides[at], ..Form::ABSENT };
            form.slopes[at] = radius;
            if !term.noise.is_zero() {
                // The exact value is the stored one less its error.
                let error = term.noise.hull(Interval::ZERO);
                (form.rest, form.range) = (error.magnitude(), form.range.sub(error).meet(term.range));
            }
            (forms[self.free[at]], at) = (form, at + 1);
        }
        at = 0;
        while at < model.len {
            let term = &model.terms[at];
            at += 1;
            if let Kind::Free | Kind::Fixed = term.kind {
                continue;
            }
            let (mut a, b) = (&forms[term.a], &forms[term.b]);
            let (mut values, mut mixed) = (EMPTY, false);
            if let Kind::Either = term.kind {
                match cases.open(self.bits[at - 1], a, b) {
                    [true, true] => (values, mixed) = (a.range.hull(b.range), true),
                    [true, false] => values = a.range,
                    [false, true] => (values, a) = (b.range, b),
                    [false, false] => {}
                }
            } else if a.range.lo <= a.range.hi && b.range.lo <= b.range.hi {
                values = image(term.kind, a.range, b.range);
            }
            let (mut range, mut noise) = (values, term.noise);
            if (noise.lo != 0.0 || noise.hi != 0.0) && values.lo <= values.hi {
                noise = if model.of_errors { noise.hull(Interval::ZERO) } else { noise };
                range = range.add(noise);
            }
            range = range.meet(term.range);
            forms[at - 1] = if range.lo > range.hi {
                Form::ABSENT
            } else if !affine {
                Form { range, ..Form::ABSENT }
            } else if mixed {
                Form::of(range)
            } else if matches!(term.kind, Kind::Test | Kind::Given) {
                Form { range, ..*a }
            } else {
                linearise(self.count, term.kind, a, if matches!(term.kind, Kind::Either) { a } else { b }, noise, [values, range])
            };
        }
        self.work += if affine { model.len as u32 * (8 + self.count as u32) / 8 } else { model.len as u32 / 3 + 1 };
    }
}
