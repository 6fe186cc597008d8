//! The error that a method's state gathers over any number of calls.
//!
//! It is an induction. If a pass that gives each field an error of at most `E` leaves it with no more, then no
//! number of calls does. Some passes with small errors measure how each field's error moves the others, and the
//! `E` that they suggest is then put to that test.

use super::analysis::Analysis;
use super::given::Given;
use super::pass::pass;
use super::state::{Slot, parameter};
use crate::arith::interval::{Interval, pow2};
use crate::ops::limits::{Declared, Limits};
use crate::ops::op::Op;
use crate::trace::heap::{Heap, Id};
use crate::trace::record::Role;

/// The most fields that get a bound, and the most steps of their method. An array is one field.
pub const FIELDS: usize = 8;
pub const LONGEST: usize = 600;

#[derive(Clone, Copy)]
pub struct Field {
    pub name: Given,
    /// Its error after any number of calls, which is infinite if no bound is known.
    pub error: f64,
    /// Its error after one call from an exact state.
    pub drift: f64,
    /// Its type has a budget, which is then its error.
    pub budgeted: bool,
}

#[derive(Clone, Copy)]
pub struct Fields {
    pub all: [Field; FIELDS],
    pub count: usize,
    /// Some field that is not among these has a budget, which is to be kept all the same.
    unlisted: bool,
}

impl Fields {
    pub const NONE: Self = Self {
        all: [Field { name: Given::NIL, error: 0.0, drift: 0.0, budgeted: false }; FIELDS],
        count: 0,
        unlisted: false,
    };

    /// The real fields that a method reads and changes.
    pub const fn of(analysis: &Analysis, heap: &Heap, changed: &[Id]) -> Self {
        let (mut this, mut at) = (Self::NONE, 0);
        while at < analysis.trace.len {
            let (facts, op) = (&analysis.trace.steps[at].facts, &analysis.trace.steps[at].op);
            let (listed, budgeted) = (
                analysis.trace.len <= LONGEST && this.count < FIELDS,
                matches!(op, Op::Input(_, limits) if limits.declared.budget.is_some()),
            );
            if (listed || budgeted)
                && analysis.trace.nodes[at].real
                && let Some(slot) = Slot::of(analysis, heap, changed, at)
                && this.find(heap, &slot).is_none()
            {
                if listed && let Some(name) = Given::of(heap.values, slot.id, facts.span, facts.layout.p) {
                    this.all[this.count] = Field { name, error: facts.noise.hi, drift: facts.noise.hi, budgeted };
                    this.count += 1;
                } else {
                    this.unlisted |= budgeted;
                }
            }
            at += 1;
        }
        this
    }

    const fn find(&self, heap: &Heap, slot: &Slot) -> Option<usize> {
        let (Some(name), mut i) = (Given::of(heap.values, slot.id, Given::NIL.span, 0), 0) else { return None };
        while i < self.count && !self.all[i].name.same(&name) {
            i += 1;
        }
        if i < self.count { Some(i) } else { None }
    }

    pub const fn has_budget(&self) -> bool {
        let (mut budgeted, mut i) = (0, 0);
        while i < self.count {
            (budgeted, i) = (budgeted + self.all[i].budgeted as usize, i + 1);
        }
        budgeted > 0 || self.unlisted
    }
}

type Errors = [f64; FIELDS];

struct Induction<'a, 'b> {
    analysis: &'a mut Analysis<'b>,
    heap: &'a Heap<'b>,
    changed: &'a [Id],
    fields: Fields,
    /// The two runs may differ in the state's counts, flags and variants.
    parted: bool,
    /// Even the fields that have a budget are exact.
    afresh: bool,
    /// Each field that has a budget keeps to it.
    afforded: bool,
}

impl Induction<'_, '_> {
    /// Gives each number of the state its error, or with `None` the one that its type has.
    const fn assume(&mut self, errors: Option<&Errors>) {
        let mut at = 0;
        while at < self.analysis.trace.len {
            let (node, op) = (&self.analysis.trace.nodes[at], &self.analysis.trace.steps[at].op);
            if let (Role::Input(id), Some(Limits { declared: Declared { budget, .. }, span, .. })) =
                (node.role, op.limits())
            {
                self.analysis.known[at].inherited = match (errors, Slot::of(self.analysis, self.heap, self.changed, at))
                {
                    (None, _) => None,
                    (Some(_), Some(_)) if budget.is_some() => {
                        if self.afresh {
                            Some(0.0)
                        } else {
                            None
                        }
                    }
                    (Some(errors), Some(slot)) if node.real => {
                        Some(if let Some(field) = self.fields.find(self.heap, &slot) {
                            errors[field]
                        } else {
                            f64::INFINITY
                        })
                    }
                    (Some(_), Some(_)) if self.parted => Some(Interval::of(*span, 0).sub(Interval::of(*span, 0)).hi),
                    (Some(_), Some(_)) => Some(0.0),
                    // What a test or a call that is not followed gives may depend on the state.
                    (Some(_), None) if parameter(self.heap, id).is_none() => Some(f64::INFINITY),
                    (Some(_), None) => None,
                };
            }
            at += 1;
        }
    }

    /// The fields' errors after a call, from those before it. `None` if the pass has no bound to give.
    const fn call(&mut self, before: &Errors) -> Option<Errors> {
        self.assume(Some(before));
        if pass(self.analysis, self.analysis.trace.len).is_some() {
            return None;
        }
        let (analysis, mut after, mut at) = (&*self.analysis, [0.0f64; FIELDS], 0);
        let (mut parts, mut jumps) = (false, false);
        self.afforded = true;
        while at < analysis.trace.len {
            let (facts, node) = (&analysis.trace.steps[at].facts, &analysis.trace.nodes[at]);
            jumps |= !node.real && !facts.error.is_zero();
            if let (Role::Input(_), Some(slot)) = (node.role, Slot::of(analysis, self.heap, self.changed, at)) {
                match self.fields.find(self.heap, &slot) {
                    Some(field) if node.real => after[field] = after[field].max(slot.error(analysis)),
                    None if let Some(Limits { declared: Declared { budget: Some(_), .. }, .. }) =
                        analysis.trace.steps[at].op.limits() =>
                    {
                        self.afforded &= slot.error(analysis) <= facts.noise.hi;
                    }
                    _ => parts |= !node.real && slot.error(analysis) > 0.0,
                }
            }
            at += 1;
        }
        // If no whole number has an error, the runs take one path, and agree on what is not followed too.
        if parts && jumps && !self.parted {
            self.parted = true;
            return self.call(before);
        }
        Some(after)
    }

    /// Solves `E = drift + slopes E` by Gauss and Seidel's method. A field that does not settle has no bound.
    const fn guess(&mut self, drifts: &Errors) -> Errors {
        let (count, mut slopes, mut errors, mut i) = (self.fields.count, [[0.0; FIELDS]; FIELDS], [0.0f64; FIELDS], 0);
        while i < count {
            let (field, mut probe, mut j) = (&self.fields.all[i], [0.0; FIELDS], 0);
            let (unit, width) = (pow2(-(field.name.p as i32)), Interval::of(field.name.span, field.name.p).magnitude());
            probe[i] = (4096.0 * unit).min(width / 256.0).max(unit);
            let (size, after) = (probe[i], if field.budgeted { Some(*drifts) } else { self.call(&probe) });
            while j < count {
                slopes[j][i] =
                    if let Some(after) = after { ((after[j] - drifts[j]) / size).max(0.0) } else { f64::INFINITY };
                j += 1;
            }
            i += 1;
        }
        i = 0;
        while i < 48 * count {
            let (field, mut sum, mut j) = (i % count, drifts[i % count], 0);
            while j < count {
                (sum, j) = (
                    if j != field && slopes[field][j] > 0.0 && errors[j] > 0.0 {
                        sum + slopes[field][j] * errors[j]
                    } else {
                        sum
                    },
                    j + 1,
                );
            }
            let next = if sum == 0.0 { 0.0 } else { sum / (1.0 - slopes[field][field]).max(0.0) };
            errors[field] = if i >= 40 * count && next > 1.01 * errors[field] { f64::INFINITY } else { next };
            i += 1;
        }
        errors
    }

    /// Leaves the analysis at the pass that proved the errors. False if there is none.
    const fn run(&mut self) -> bool {
        let Some(drifts) = self.call(&[0.0; FIELDS]) else { return false };
        self.afresh = self.analysis.certifying && self.fields.has_budget();
        let own = if self.afresh
            && let Some(own) = self.call(&[0.0; FIELDS])
        {
            own
        } else {
            drifts
        };
        self.afresh = false;
        let (mut errors, mut tries, mut i) = (self.guess(&drifts), 0, 0);
        while i < self.fields.count {
            let field = &mut self.fields.all[i];
            let width = 0.5 * Interval::of(field.name.span, field.name.p).magnitude();
            (field.drift, errors[i], i) =
                (own[i], if errors[i] < width { 1.01 * errors[i] } else { f64::INFINITY }, i + 1);
        }
        while let (Some(after), true) = (self.call(&errors), tries < 6) {
            let mut holds = true;
            while i > 0 {
                i -= 1;
                if after[i] > errors[i] && !self.fields.all[i].budgeted {
                    (errors[i], holds) =
                        (if tries < 3 { after[i] * [1.25, 2.0, 4.0][tries] } else { f64::INFINITY }, false);
                }
            }
            while i < self.fields.count {
                let field = &mut self.fields.all[i];
                if holds && !field.budgeted {
                    // The width of its type is a bound too, but says nothing.
                    let useful = 64.0 * after[i] < Interval::of(field.name.span, field.name.p).magnitude()
                        || errors[i].is_finite();
                    field.error = if useful { after[i] } else { f64::INFINITY };
                }
                self.afforded &= !holds || after[i] <= field.error;
                i += 1;
            }
            if holds {
                return true;
            }
            tries += 1;
        }
        false
    }
}

/// The errors of the fields, and whether those with a budget keep to it beside the others. The facts are overwritten.
pub const fn gather<'a>(analysis: &mut Analysis<'a>, heap: &Heap<'a>, changed: &[Id]) -> (Fields, bool) {
    let (mut fields, jumps, mut i) = (Fields::of(analysis, heap, changed), analysis.jumps, 0);
    if fields.count == 0 && !fields.unlisted {
        return (fields, true);
    }
    while i < fields.count {
        if !fields.all[i].budgeted {
            (fields.all[i].error, fields.all[i].drift) = (f64::INFINITY, f64::INFINITY);
        }
        i += 1;
    }
    let outruns = analysis.trace.outruns;
    (analysis.lasting, analysis.jumps) = (true, !outruns);
    let mut induction = Induction { analysis, heap, changed, fields, parted: false, afresh: false, afforded: true };
    let holds = !outruns && induction.run();
    let afforded = holds && induction.afforded;
    induction.assume(None);
    fields = induction.fields;
    (analysis.lasting, analysis.jumps) = (false, jumps);
    (fields, afforded)
}
