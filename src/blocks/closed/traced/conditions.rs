//! Tests, and the branches that they choose.
//!
//! A comparison with a constant is read as a limit: it has one outcome while the value stays on the side where it rests.
//! Any other test is left open, and each `bool` has a truth table over those. So `u > MAX && e > 0.0` is false while `u`
//! is within its limit, whatever the sign of `e`. A test that a run does not compute may count as either.

use super::reading::{Cause, OPEN, Premise, Reader, Reading};
use crate::arith::int_interval::{IntInterval, shift, some};
use crate::arith::interval::Interval;
use crate::arith::layout::Rounding;
use crate::ops::discrete::Discrete;
use crate::ops::op::Op;
use crate::trace::paths::TRUTH;

const ALWAYS: u64 = u64::MAX;

/// The truth table of each open test.
const TABLES: [u64; OPEN] = [ALWAYS / 3, ALWAYS / 5, ALWAYS / 17, ALWAYS / 257, ALWAYS / 65537, ALWAYS >> 32];

impl Reader<'_> {
    pub const fn is_bool(&self, at: usize) -> bool {
        !self.nodes[at].real && self.steps[at].facts.span.within(TRUTH)
    }

    pub const fn table(&self, at: usize) -> Option<u64> {
        match self.point(at) {
            _ if self.nodes[at].real => None,
            Some((0, _)) => Some(0),
            Some((1, _)) => Some(ALWAYS),
            Some(_) | None => self.get(at).truth,
        }
    }

    /// Gives a `bool` that is not understood a table of its own, while there is one left.
    pub const fn leave_open(&mut self, at: usize) {
        let mut i = 0;
        while i < OPEN && self.open[i].is_some() {
            i += 1;
        }
        if i < OPEN && self.is_bool(at) && self.readings[at].truth.is_none() {
            (self.open[i], self.readings[at].truth) = (self.readings[at].flaw, Some(TABLES[i]));
        }
    }

    /// As a number, a `bool` is either constant, or has the flaw of a test that it depends on.
    const fn tabled(&self, at: usize, table: u64, needs: [usize; 4]) -> Reading {
        let mut i = 0;
        while i < OPEN && (table ^ (table >> (1 << i))) & TABLES[i] == 0 {
            i += 1;
        }
        if i == OPEN {
            return self.constant(at, IntInterval::point((table != 0) as i128), needs);
        }
        Reading { truth: Some(table), flaw: self.open[i], needs, ..Reading::of(at) }
    }

    /// An operation on `bool`s. If one settles it, the other is not needed.
    pub const fn logic(&self, at: usize) -> Option<Reading> {
        let (Op::Discrete(operation), [a, b, _]) = (&self.steps[at].op, self.steps[at].args) else { return None };
        if !self.is_bool(at) {
            return None;
        }
        let (table, needs) = match (operation, self.table(a), self.table(b)) {
            (Discrete::And, Some(table @ 0), _) | (Discrete::Or, Some(table @ ALWAYS), _) => (table, [a, 0]),
            (Discrete::And, _, Some(table @ 0)) | (Discrete::Or, _, Some(table @ ALWAYS)) => (table, [b, 0]),
            (Discrete::And, Some(x), Some(y)) => (x & y, [a, b]),
            (Discrete::Or, Some(x), Some(y)) => (x | y, [a, b]),
            (Discrete::Xor, Some(x), Some(y)) => (x ^ y, [a, b]),
            (Discrete::Equal, Some(x), Some(y)) => (!(x ^ y), [a, b]),
            (_, _, _) => return None,
        };
        Some(self.tabled(at, table, [needs[0], needs[1], 0, 0]))
    }

    /// The side of a choice that its condition takes.
    pub const fn follow(&self, at: usize) -> Reading {
        let [condition, yes, no] = self.steps[at].args;
        match (self.table(condition), self.table(yes), self.table(no), self.get(condition).flaw) {
            (Some(ALWAYS), ..) => self.copy(yes, condition),
            (Some(0), ..) => self.copy(no, condition),
            (Some(test), Some(x), Some(y), _) => self.tabled(at, test & x | !test & y, [condition, yes, no, 0]),
            (.., Some(flaw)) => Reading::flawed(at, flaw),
            (.., None) => Reading::flawed(at, (Cause::Test, condition)),
        }
    }

    /// For a comparison with a constant: the other operand, the last raw value of that on the low side, and the
    /// outcome there. For a whole x, x <= c if x <= floor(c), and x < c if x <= ceil(c) - 1.
    const fn threshold(&self, at: usize) -> Option<(usize, i128, bool)> {
        let (Op::Compare(comparison), [a, b, _]) = (&self.steps[at].op, self.steps[at].args) else { return None };
        let (of, (raw, p)) = if let Some(limit) = self.point(b) { (a, limit) } else { (b, some!(self.point(a))) };
        let by = self.p(self.readings[of].same) as i32 - p as i32;
        let last = if comparison.tie == (of == a) {
            some!(shift(raw, by, Rounding::Floor))
        } else {
            -some!(shift(-raw, by, Rounding::Floor)) - 1
        };
        Some((of, last, of == a))
    }

    /// Whether a value that rests on a threshold works below it. So it does if its other thresholds are all lower, and
    /// it works above it if they are all higher, as in `0.0 < duty && duty < 1.0`.
    const fn works_below(&self, of: usize, rest: Interval) -> Option<bool> {
        let (mut lower, mut higher, mut at) = (false, false, 0);
        while at < self.steps.len() {
            if let (Op::Compare(_), [a, b, _]) = (&self.steps[at].op, self.steps[at].args)
                && (a == of || b == of)
                && let facts = &self.steps[if a == of { b } else { a }].facts
                && facts.span.lo == facts.span.hi
            {
                (lower, higher) = (lower || facts.values().hi < rest.lo, higher || facts.values().lo > rest.hi);
            }
            at += 1;
        }
        if lower == higher { None } else { Some(lower) }
    }

    const fn decided(&self, at: usize, outcome: bool, premise: Premise, needs: [usize; 2]) -> Reading {
        Reading { premise, ..self.constant(at, IntInterval::point(outcome as i128), [needs[0], needs[1], 0, 0]) }
    }

    /// A comparison or an equality of values that are linear.
    pub const fn test(&self, at: usize) -> Reading {
        let [a, b, _] = self.steps[at].args;
        let (x, y) = (self.get(a), self.get(b));
        if x.unlimited == y.unlimited {
            let outcome = if let Op::Compare(comparison) = self.steps[at].op { comparison.tie } else { true };
            return self.decided(at, outcome, Premise::Unlimited([x.same, y.same]), [a, b]);
        }
        let Some((of, last, outcome)) = self.threshold(at) else { return Reading::flawed(at, (Cause::Test, at)) };
        let (value, limit) = if of == a { (x, y.noise) } else { (y, x.noise) };
        let below = if value.rest.hi < limit.lo || value.rest.lo > limit.hi {
            value.rest.hi < limit.lo
        } else if let Some(below) = self.works_below(of, value.rest) {
            below
        } else {
            return Reading::flawed(at, (Cause::Test, at));
        };
        let side = if below {
            IntInterval { hi: last, ..IntInterval::ALL }
        } else {
            IntInterval { lo: last + 1, ..IntInterval::ALL }
        };
        self.decided(at, outcome == below, Premise::Within(value.same, side), [a, b])
    }

    /// `x.abs() < c` is two limits on x. The rounded magnitude is at most |x| plus its noise.
    pub const fn magnitude_test(&self, at: usize) -> Option<Reading> {
        let ((of, last, outcome), [a, b, _]) = (some!(self.threshold(at)), self.steps[at].args);
        let step = &self.steps[self.readings[of].same];
        let most = Interval::of(IntInterval::point(last), step.facts.layout.p).sub(step.facts.noise).lo;
        let (value, threshold) = (self.get(step.args[0]), if of == a { b } else { a });
        if !matches!(step.op, Op::Abs) || value.flaw.is_some() || value.rest.magnitude() >= most {
            return None;
        }
        let premise = Premise::Within(value.same, Interval::around(most).grid(self.p(value.same)));
        Some(Reading { needs: [of, threshold, step.args[0], 0], ..self.decided(at, outcome, premise, [0; 2]) })
    }
}
