//! Reads each step in turn. Most are sums: by the meaning of `Facts::noise`, a step is its operation's real result on
//! the stored operands, plus something in that noise.

use super::reading::{Cause, NO_TERM, Reader, Reading};
use crate::arith::int_interval::IntInterval;
use crate::arith::interval::{Interval, pow2};
use crate::ops::discrete::Discrete;
use crate::ops::facts::Facts;
use crate::ops::op::Op;
use crate::plan::check::slack;
use crate::trace::record::Role;

const MINUS_ONE: Interval = Interval::point(-1.0);

/// What cutting toward zero adds to a number that can be positive, or negative.
const fn truncation(positive: bool, negative: bool) -> Interval {
    Interval { lo: if positive { -1.0 } else { 0.0 }, hi: if negative { 1.0 } else { 0.0 } }
}

impl Reader<'_> {
    /// A step as gains times its operands, plus `noise`. A constant operand joins the noise.
    const fn sum(&self, at: usize, gains: [Interval; 2], noise: Interval) -> Reading {
        let [a, b, _] = self.steps[at].args;
        let (mut reading, mut i) = (Reading { noise, needs: [a, b, 0, 0], ..Reading::of(at) }, 0);
        while i < 2 {
            let (operand, gain) = (self.get(if i == 0 { a } else { b }), gains[i]);
            if operand.constant.is_some() && !gain.is_zero() {
                reading.noise = reading.noise.add(gain.mul(operand.noise));
            } else if !gain.is_zero() {
                reading.terms[!reading.terms[0].1.is_zero() as usize] = (operand.same, gain);
                if !operand.rest.is_zero() {
                    reading.rest = reading.rest.add(gain.mul(operand.rest));
                }
            }
            i += 1;
        }
        reading.rest = reading.rest.add(reading.noise);
        if let [(from, Interval { lo: 1.0, hi: 1.0 }), (0, _)] = reading.terms {
            if reading.noise.is_zero() {
                return Reading { same: from, ..reading };
            }
            let from = &self.readings[from];
            reading.core = if from.is_limited() {
                (from.same, reading.noise)
            } else {
                (from.core.0, from.core.1.add(reading.noise))
            };
        }
        if reading.noise.is_bounded() && gains[0].is_bounded() && gains[1].is_bounded() {
            reading
        } else {
            Reading::flawed(at, (Cause::Operation, at))
        }
    }

    const fn multiple(&self, at: usize, gain: Interval, noise: Interval) -> Reading {
        self.sum(at, [gain, NO_TERM.1], noise)
    }

    /// An operation on constants, which may be such only by a premise.
    const fn folded(&self, at: usize) -> Reading {
        let (step, [a, b, _]) = (&self.steps[at], self.steps[at].args);
        let (Some(x), Some(y)) = (self.facts(a), self.facts(b)) else { panic!("surefix: an operand is not constant") };
        let facts = step.op.enclose(step.facts.layout, [&x, &y, &y]);
        // The routine of an elementary function is that of its site, which the step's own facts allow for.
        let known = facts.fault.is_none() && !matches!(step.op, Op::Elementary(_));
        let span = if known { facts.span.clamp(step.facts.span) } else { step.facts.span };
        self.constant(at, span, [a, b, 0, 0])
    }

    const fn facts(&self, at: usize) -> Option<Facts> {
        let Reading { constant: Some(span), same, .. } = self.get(at) else { return None };
        Some(Facts::exact(self.steps[*same].facts.layout, *span))
    }

    /// An operation of whole numbers, or one that gives them. Each that is linear is off by less than one.
    const fn discrete(&self, at: usize, operation: Discrete) -> Reading {
        let [a, b, _] = self.steps[at].args;
        let (span, down) = (self.steps[a].facts.span, truncation(true, false));
        match (operation, self.point(b)) {
            (Discrete::Floor, _) => self.multiple(at, Interval::ONE, down),
            (Discrete::Trunc, _) => self.multiple(at, Interval::ONE, truncation(span.hi > 0, span.lo < 0)),
            (Discrete::Quotient, Some(_)) => self.multiple(at, self.get(b).noise.recip(), truncation(true, true)),
            (Discrete::Quotient, None) => Reading::flawed(at, (Cause::Divisor, at)),
            (Discrete::Shl, Some((by @ 0..127, _))) => {
                self.multiple(at, Interval::point(pow2(by as i32)), Interval::ZERO)
            }
            (Discrete::Shr, Some((by @ 0..127, _))) => self.multiple(at, Interval::point(pow2(-by as i32)), down),
            (Discrete::Equal, _) => self.test(at),
            (Discrete::Shl | Discrete::Shr | Discrete::Remainder | Discrete::Modulo | Discrete::Root, _)
            | (Discrete::And | Discrete::Or | Discrete::Xor | Discrete::Wrap, _) => {
                Reading::flawed(at, (Cause::Operation, at))
            }
        }
    }

    const fn operation(&self, at: usize) -> Reading {
        let (step, [a, b, _]) = (&self.steps[at], self.steps[at].args);
        let (x, y, noise) = (self.get(a), self.get(b), step.facts.noise);
        if let (Some(flaw), _) | (_, Some(flaw)) = (x.flaw, y.flaw) {
            return if let Some(reading) = self.magnitude_test(at) { reading } else { Reading::flawed(at, flaw) };
        }
        if x.constant.is_some() && y.constant.is_some() {
            return self.folded(at);
        }
        match &step.op {
            Op::Add => self.sum(at, [Interval::ONE; 2], noise),
            Op::Sub => self.sum(at, [Interval::ONE, MINUS_ONE], noise),
            Op::Neg => self.multiple(at, MINUS_ONE, noise),
            Op::Scale(by) => self.multiple(at, Interval::point(pow2(*by)), noise),
            Op::Mul if x.constant.is_some() => self.sum(at, [Interval::ZERO, x.noise], noise),
            Op::Mul if y.constant.is_some() => self.multiple(at, y.noise, noise),
            Op::Mul | Op::Square => Reading::flawed(at, (Cause::Product, at)),
            Op::Div if y.constant.is_some() => self.multiple(at, y.noise.recip(), noise),
            Op::Div => Reading::flawed(at, (Cause::Divisor, at)),
            // The function's own proof shows that a whole number fits, and that a real moves by less than the slack.
            Op::Narrow(_) => self.copy(a, 0),
            Op::Store(limits) => {
                let noise = noise.meet(slack(limits, step.facts.layout));
                if x.is_limited() && !noise.is_zero() {
                    self.stored(at, limits.span, noise)
                } else {
                    self.multiple(at, Interval::ONE, noise)
                }
            }
            Op::Saturate(limits) => self.limited(at, a, limits.span),
            Op::Min | Op::Max => match self.extremum(at) {
                Some((of, IntInterval::ALL)) => self.sum(
                    at,
                    if of == a { [Interval::ONE, Interval::ZERO] } else { [Interval::ZERO, Interval::ONE] },
                    noise,
                ),
                Some((of, allowed)) => self.limited(at, of, allowed),
                None => Reading::flawed(at, (Cause::MovingLimit, at)),
            },
            Op::Compare(_) => self.test(at),
            Op::Discrete(operation) => self.discrete(at, *operation),
            Op::Abs | Op::Sqrt | Op::Elementary(_) | Op::Lookup(_) | Op::Wrap | Op::Unwrap => {
                Reading::flawed(at, (Cause::Operation, at))
            }
            Op::Input(..) | Op::Opaque(_) | Op::Const(_) | Op::Pi { .. } | Op::Near(_) | Op::Select => {
                Reading::flawed(at, (Cause::Unknown, at))
            }
        }
    }

    pub const fn read_steps(&mut self) {
        while self.len < self.steps.len() {
            let (at, span) = (self.len, self.steps[self.len].facts.span);
            let reading = match self.nodes[at].role {
                Role::Input(id) => self.input(at, id),
                _ if span.lo == span.hi => self.constant(at, span, [0; 4]),
                Role::Choice(_) => self.choice(at),
                Role::Plain | Role::Path | Role::Index | Role::Ordered | Role::Cut => match self.logic(at) {
                    Some(reading) => reading,
                    None => self.operation(at),
                },
            };
            self.readings[at] = reading;
            if reading.flaw.is_some() {
                self.leave_open(at);
            }
            self.len += 1;
        }
    }
}
