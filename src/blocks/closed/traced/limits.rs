//! Limits: `min`, `max`, and an `if` that does the same.
//!
//! Let v = clamp(t, L, H), and let f never fall, with f(v) - v in N for each v that is reached. Then
//! f(v) = clamp(t + n, f(L), f(H)) for n = f(v) - v. For inside the limits t + n is f(v); above them v = H, so
//! t + n is above f(H); and likewise below. So a limit and the roundings after it are one signal.

use super::reading::{NO_TERM, Reader, Reading, sides};
use crate::arith::int_interval::{IntInterval, shift, some};
use crate::arith::interval::{Interval, pow2};
use crate::arith::layout::Rounding;
use crate::ops::op::Op;

/// Whether two intervals are at most `gap` apart.
const fn are_near(a: Interval, b: Interval, gap: f64) -> bool {
    a.lo - b.hi <= gap && b.lo - a.hi <= gap
}

impl Reader<'_> {
    /// A raw value with `p` fraction bits, as a step rounds it.
    const fn rounded(&self, at: usize, raw: i128, p: u32) -> Option<i128> {
        let layout = self.steps[at].facts.layout;
        shift(raw, layout.p as i32 - p as i32, layout.rounding)
    }

    /// The limits of an operand, as a step rounds them. One that is too far to shift cannot act.
    const fn carried(&self, at: usize, of: usize) -> IntInterval {
        let (from, mut allowed) = (self.get(of), IntInterval::ALL);
        let ([low, high], p) = (sides(from.allowed), self.p(from.same));
        if low && let Some(lo) = self.rounded(at, from.allowed.lo, p) {
            allowed.lo = lo;
        }
        if high && let Some(hi) = self.rounded(at, from.allowed.hi, p) {
            allowed.hi = hi;
        }
        allowed
    }

    const fn clamped(&self, at: usize, core: (usize, Interval), allowed: IntInterval, needs: [usize; 4]) -> Reading {
        let (ends, rest) = (Interval::of(allowed, self.p(at)), self.readings[core.0].rest.add(core.1));
        let rest = rest.max(Interval::point(ends.lo)).min(Interval::point(ends.hi));
        let terms = [(core.0, Interval::ONE), NO_TERM];
        Reading { terms, noise: core.1, allowed, core, rest, needs, ..Reading::of(at) }
    }

    /// A limited value that is rounded into a type, and put on its end if it passes that.
    pub const fn stored(&self, at: usize, limits: IntInterval, noise: Interval) -> Reading {
        let of = self.steps[at].args[0];
        let (core, mut allowed) = (self.get(of).core, self.carried(at, of));
        let ([low, high], inside) = (sides(allowed), allowed.clamp(limits));
        (allowed.lo, allowed.hi) =
            (if low { inside.lo } else { allowed.lo }, if high { inside.hi } else { allowed.hi });
        self.clamped(at, (core.0, core.1.add(noise)), allowed, [of, 0, 0, 0])
    }

    /// A step that rounds an operand, and clamps it to `limits`.
    pub const fn limited(&self, at: usize, of: usize, limits: IntInterval) -> Reading {
        let (step, from) = (&self.steps[at], self.get(of));
        let (noise, needs) = (step.facts.noise, [step.args[0], step.args[1], 0, 0]);
        let mut reading =
            self.clamped(at, (from.core.0, from.core.1.add(noise)), self.carried(at, of).clamp(limits), needs);
        if noise.is_zero() {
            reading.unlimited = from.unlimited;
        }
        reading
    }

    /// For a `min` or a `max` with a constant: the other operand, and its limits. It has none if it never passes them.
    pub const fn extremum(&self, at: usize) -> Option<(usize, IntInterval)> {
        let [a, b, _] = self.steps[at].args;
        let (of, (raw, p)) = if let Some(limit) = self.point(b) { (a, limit) } else { (b, some!(self.point(a))) };
        let (values, limit) = (self.steps[of].facts.values(), Interval::of(IntInterval::point(raw), p));
        let (end, mut allowed) = (some!(self.rounded(at, raw, p)), IntInterval::ALL);
        if matches!(self.steps[at].op, Op::Min) {
            allowed.hi = if values.hi <= limit.lo { allowed.hi } else { end };
        } else {
            allowed.lo = if values.lo >= limit.hi { allowed.lo } else { end };
        }
        Some((of, allowed))
    }

    /// Reads `if X > A { B } else { Y }` as a limit at B, where A and B are about one constant, and X and Y are one
    /// value t but for their roundings and limits. A low limit is the mirror image.
    ///
    /// If the test holds, X is above its own low limit, so t + n >= A for its noise n. Up to B - A more noise then takes
    /// that to B. If it fails, Y is at most B, as the step's span shows, and has no lower high limit. So B changes nothing.
    const fn written_limit(&self, at: usize) -> Option<Reading> {
        let [condition, yes, no] = self.steps[at].args;
        let (Op::Compare(_), [left, right, _]) = (&self.steps[condition].op, self.steps[condition].args) else {
            return None;
        };
        let (tested, threshold) = if self.point(right).is_some() { (left, right) } else { (right, left) };
        let (other, fixed) = if self.point(yes).is_some() { (no, yes) } else { (yes, no) };
        let (x, y, (raw, p)) = (self.get(tested), self.get(other), some!(self.point(fixed)));
        some!(self.point(threshold));
        let (a, unit) = (self.get(threshold).noise, pow2(-(self.p(at) as i32)));
        let (gap, near) = (self.get(fixed).noise.sub(a), unit + a.magnitude() / 16384.0);
        if x.flaw.is_some() || y.flaw.is_some() || x.constant.is_some() || x.core.0 != y.core.0 {
            return None;
        }
        // A choice has the finer format of its sides, so neither is rounded.
        let (end, span) = (some!(shift(raw, self.p(at) as i32 - p as i32, Rounding::Floor)), self.steps[at].facts.span);
        let (own, mut allowed) = (Interval::of(x.allowed, self.p(x.same)), self.carried(at, other));
        let (holds, more) = if (tested == right) == (fixed == yes) {
            let holds = own.lo < a.lo && span.hi <= end && allowed.contains(end);
            allowed.hi = end;
            (holds, Interval { lo: 0.0, hi: gap.hi.max(0.0) })
        } else {
            let holds = own.hi > a.hi && span.lo >= end && allowed.contains(end);
            allowed.lo = end;
            (holds, Interval { lo: gap.lo.min(0.0), hi: 0.0 })
        };
        if !holds || gap.magnitude() > near || !are_near(x.core.1, y.core.1, near) {
            return None;
        }
        let core = (y.core.0, y.core.1.hull(x.core.1.add(more)));
        Some(self.clamped(at, core, allowed, [tested, threshold, other, fixed]))
    }

    /// A choice between two roundings of one value, as `round` makes, is that value whichever is taken.
    const fn either_rounding(&self, at: usize) -> Option<Reading> {
        let [_, yes, no] = self.steps[at].args;
        let (x, y, needs) = (self.get(yes), self.get(no), [yes, no, 0, 0]);
        if x.same == y.same {
            return Some(Reading { needs, ..self.copy(yes, 0) });
        }
        let plain = x.flaw.is_none() && y.flaw.is_none() && !x.is_limited() && !y.is_limited();
        if !plain || x.core.0 != y.core.0 || !are_near(x.core.1, y.core.1, 0.0) {
            return None;
        }
        Some(self.clamped(at, (x.core.0, x.core.1.hull(y.core.1)), IntInterval::ALL, needs))
    }

    /// The value after a branch.
    pub const fn choice(&self, at: usize) -> Reading {
        if let Some(reading) = self.written_limit(at) {
            reading
        } else if let Some(reading) = self.either_rounding(at) {
            reading
        } else {
            self.follow(at)
        }
    }
}
