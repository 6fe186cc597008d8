//! Each step as a polynomial in variables that range over [-1, 1], plus an interval: a Taylor model,
//! which is affine arithmetic with the higher powers kept.
//!
//! A variable is an input, or a step that is not a polynomial in its operands. The interval holds
//! the rounding noise of the algorithm and that of the `f64` coefficients, so the form is rigorous.

use crate::arith::interval::Interval;
use crate::graph::numbering::CAPACITY;
use crate::graph::step::Step;
use crate::ops::about::Algebra;

/// The terms of all steps together. Once they are used up, a step is only an interval.
const TERMS: usize = 6000;
/// A monomial has four bits for the power of each variable.
pub const VARIABLES: u32 = 32;
const LOW_BITS: u128 = u128::MAX / 15;
const HIGH_BITS: u128 = LOW_BITS << 3;

/// Terms `start..end` of the pool, in rising order of monomial.
#[derive(Clone, Copy)]
pub struct Form {
    pub start: usize,
    pub end: usize,
    pub rest: Interval,
    /// The step is not a polynomial in the inputs, or lost terms.
    pub inexact: bool,
}

pub struct Polynomials {
    pub monomials: [u128; TERMS],
    pub coefficients: [f64; TERMS],
    used: usize,
    pub forms: [Form; CAPACITY],
    /// How many paths lead from the root to a step: 0, 1, or 2 for more.
    paths: [u8; CAPACITY],
    /// Whether there are variables to spare for values that are used once.
    generous: bool,
    variables: u32,
}

const NOTHING: Form = Form { start: 0, end: 0, rest: Interval::ZERO, inexact: false };

/// What a step is as a polynomial in its operands. A quotient is one only if its divisor is constant.
const fn algebra(steps: &[Step], at: usize) -> Option<Algebra> {
    let (algebra, divisor) = (steps[at].op.about().algebra, steps[steps[at].args[1]].facts.span);
    match algebra {
        Algebra::Sum { .. } | Algebra::Multiple(_) | Algebra::Product => Some(algebra),
        Algebra::Quotient if divisor.lo == divisor.hi && divisor.lo != 0 => Some(algebra),
        Algebra::Quotient | Algebra::Continuous { .. } | Algebra::Free => None,
    }
}

impl Polynomials {
    pub const fn new() -> Self {
        Self {
            monomials: [0; TERMS],
            coefficients: [0.0; TERMS],
            used: 0,
            forms: [NOTHING; CAPACITY],
            paths: [0; CAPACITY],
            generous: true,
            variables: 0,
        }
    }

    /// If variables are scarce, keeps them for values that are used more than once.
    pub const fn choose_variables(&mut self, steps: &[Step], root: usize) {
        let (mut wanted, mut at) = (0, root + 1);
        self.paths[root] = 1;
        while at > 0 {
            at -= 1;
            let (step, paths) = (&steps[at], self.paths[at]);
            if paths > 0 {
                wanted += (step.facts.span.lo != step.facts.span.hi && algebra(steps, at).is_none()) as u32;
                let mut i = step.op.arity();
                while i > 0 {
                    i -= 1;
                    let below = &mut self.paths[step.args[i]];
                    *below = if *below + paths > 1 { 2 } else { 1 };
                }
            }
        }
        self.generous = wanted <= VARIABLES;
    }

    /// Whether the root uses an input more than once.
    pub const fn repeats(&self, steps: &[Step], root: usize) -> bool {
        let mut at = root;
        while at > 0 && !(self.paths[at - 1] > 1 && steps[at - 1].facts.span.lo != steps[at - 1].facts.span.hi) {
            at -= 1;
        }
        at > 0
    }

    /// Appends `a + factor * monomial * b`, or gives `None` if the pool is full.
    const fn combine(&mut self, a: Form, factor: f64, monomial: u128, b: Form) -> Option<Form> {
        if self.used + (a.end - a.start) + (b.end - b.start) > TERMS {
            return None;
        }
        let (start, mut i, mut j) = (self.used, a.start, b.start);
        let (mut mass, mut dropped) = (0.0, 0.0);
        while i < a.end || j < b.end {
            // Powers are at most 7, so adding monomials carries nothing and keeps their order.
            let left = if i < a.end { self.monomials[i] } else { u128::MAX };
            let right = if j < b.end { self.monomials[j] + monomial } else { u128::MAX };
            let mut sum = 0.0;
            if left <= right {
                sum = self.coefficients[i];
                mass += if sum < 0.0 { -sum } else { sum };
                i += 1;
            }
            if right <= left {
                let term = factor * self.coefficients[j];
                mass += if term < 0.0 { -term } else { term };
                sum += term;
                j += 1;
            }
            let key = if left < right { left } else { right };
            if key & HIGH_BITS != 0 {
                dropped += sum.abs();
            } else if sum != 0.0 {
                (self.monomials[self.used], self.coefficients[self.used]) = (key, sum);
                self.used += 1;
            }
        }
        // A coefficient is rounded twice, by at most 2^-53 of the mass each time. The margins
        // cover the rounding of these sums of at most TERMS numbers, and underflow.
        let slack = mass * (2.0 * f64::EPSILON) + dropped * (1.0 + 1e-11) + 1e-300;
        if slack.is_nan() || slack > 1e200 {
            return None;
        }
        let inexact = a.inexact || b.inexact || dropped > 0.0;
        Some(Form { start, end: self.used, rest: a.rest.add(Interval::around(slack)), inexact })
    }

    /// `a + factor * b`, where `b` has the values `values`.
    const fn plus(&mut self, a: Form, factor: Interval, b: Form, values: Interval) -> Option<Form> {
        let middle = factor.middle();
        let Some(mut sum) = self.combine(a, middle, 0, b) else { return None };
        sum.rest = sum.rest.add(b.rest.mul(Interval::point(middle)));
        if factor.lo != factor.hi {
            sum.rest = sum.rest.add(values.mul(factor.sub(Interval::point(middle))));
        }
        Some(sum)
    }

    /// (P + r)(Q + s) = P Q + r b + (a - r) s, where a and b are the two values.
    const fn times(&mut self, steps: &[Step], a: usize, b: usize) -> Option<Form> {
        let (x, y) = (self.forms[a], self.forms[b]);
        let (short, long) = if x.end - x.start < y.end - y.start { (x, y) } else { (y, x) };
        if (short.end - short.start) * (long.end - long.start) > 256 {
            return None;
        }
        let rest = x.rest.mul(steps[b].facts.values()).add(steps[a].facts.values().sub(x.rest).mul(y.rest));
        let (mut product, mut i) = (Form { rest, inexact: x.inexact || y.inexact, ..NOTHING }, short.start);
        while i < short.end {
            let Some(more) = self.combine(product, self.coefficients[i], self.monomials[i], long) else { return None };
            (product, i) = (more, i + 1);
        }
        Some(product)
    }

    const fn term(&mut self, monomial: u128, coefficient: f64) {
        if coefficient != 0.0 {
            (self.monomials[self.used], self.coefficients[self.used]) = (monomial, coefficient);
            self.used += 1;
        }
    }

    /// A step as middle + radius * u, for a new variable u if one can be had.
    const fn variable(&mut self, steps: &[Step], at: usize) -> Form {
        let step = &steps[at];
        // With a fault, the span is not a bound on the value.
        let values = if step.facts.fault.is_of_range() { Interval::ALL } else { step.facts.values() };
        let mut form = Form { start: self.used, end: self.used, rest: values, inexact: step.op.arity() > 0 };
        if self.used + 2 <= TERMS && values.is_bounded() {
            let middle = values.middle();
            self.term(0, middle);
            form.rest = values.sub(Interval::point(middle));
            let varies = step.facts.span.lo != step.facts.span.hi;
            if varies && self.variables < VARIABLES && (self.generous || self.paths[at] > 1) {
                self.term(1 << (4 * self.variables), form.rest.magnitude());
                (self.variables, form.rest) = (self.variables + 1, Interval::ZERO);
            }
            form.end = self.used;
        }
        form
    }

    /// Expands a step whose operands are expanded, and bounds its value.
    pub const fn expand(&mut self, steps: &[Step], at: usize) -> Interval {
        let step = &steps[at];
        let [a, b, _] = step.args;
        let (x, y) = (self.forms[a], self.forms[b]);
        let form = match algebra(steps, at) {
            Some(Algebra::Sum { sign }) => self.plus(x, Interval::point(sign), y, Interval::ALL),
            Some(Algebra::Product) => self.times(steps, a, step.args[step.op.arity() - 1]),
            Some(Algebra::Multiple(1.0)) => Some(x),
            Some(Algebra::Multiple(factor)) => self.plus(NOTHING, Interval::point(factor), x, Interval::ALL),
            Some(Algebra::Quotient) => self.plus(NOTHING, steps[b].facts.values().recip(), x, steps[a].facts.values()),
            Some(Algebra::Continuous { .. } | Algebra::Free) | None => None,
        };
        let Some(form) = form else {
            self.forms[at] = self.variable(steps, at);
            return Interval::ALL;
        };
        self.forms[at] = Form { rest: form.rest.add(step.facts.noise), ..form };
        self.bound(at)
    }

    /// Bounds a step term by term. A monomial with only even powers is not negative.
    pub const fn bound(&self, at: usize) -> Interval {
        let form = self.forms[at];
        let (mut lo, mut hi, mut mass, mut i) = (0.0, 0.0, 0.0, form.start);
        while i < form.end {
            let (monomial, c) = (self.monomials[i], self.coefficients[i]);
            let size = if c < 0.0 { -c } else { c };
            if monomial == 0 {
                (lo, hi) = (lo + c, hi + c);
            } else if monomial & LOW_BITS != 0 {
                (lo, hi) = (lo - size, hi + size);
            } else if c < 0.0 {
                lo += c;
            } else {
                hi += c;
            }
            (mass, i) = (mass + size, i + 1);
        }
        let slack = mass * (form.end - form.start) as f64 * f64::EPSILON;
        Interval { lo, hi }.add(Interval::around(slack)).add(form.rest)
    }

    /// Whether a step is linear in the inputs, so that [`bound`](Self::bound) is exact.
    pub const fn is_linear(&self, at: usize) -> bool {
        let form = self.forms[at];
        let mut i = form.start;
        while i < form.end && self.monomials[i] & !LOW_BITS == 0 && self.monomials[i].count_ones() <= 1 {
            i += 1;
        }
        i == form.end && !form.inexact
    }
}
