//! Conditions narrow ranges: backward constraint propagation, as in HC4 (Benhamou and others, 1999).
//!
//! A condition is about stored values, so it narrows only those. Errors and exact values are left as
//! they are. A step is a value and not a variable, so an assignment cannot outdate what is known of it.

use super::analysis::{Analysis, Narrowed};
use crate::arith::int_interval::{IntInterval, max, min, shift};
use crate::arith::interval::Interval;
use crate::arith::layout::Rounding;
use crate::ops::discrete::Discrete;
use crate::ops::op::Op;
use crate::trace::paths::{TRUTH, ancestor, common};
use crate::trace::record::NONE;

/// The steps that one condition may narrow, and how deep it may go. Past that it only says less.
const FUEL: u32 = 96;
const DEEPEST: u32 = 20;

const fn at_least(lo: i128) -> IntInterval {
    IntInterval { lo, hi: i128::MAX }
}

const fn at_most(hi: i128) -> IntInterval {
    IntInterval { lo: i128::MIN, hi }
}

pub const fn undo(analysis: &mut Analysis, to: usize) {
    while analysis.trailed > to {
        analysis.trailed -= 1;
        let (at, old) = analysis.trail[analysis.trailed];
        analysis.known[at as usize].now = old;
    }
}

const fn set(analysis: &mut Analysis, at: usize, now: Narrowed) {
    if analysis.trailed < analysis.trail.len() {
        analysis.trail[analysis.trailed] = (at as u32, analysis.known[at].now);
        (analysis.known[at].now, analysis.trailed) = (now, analysis.trailed + 1);
    }
}

/// Narrows one step. `None` if it has no value left, and else whether it changed.
pub const fn narrow(analysis: &mut Analysis, at: usize, span: IntInterval, gap: i128) -> Option<bool> {
    let old = analysis.known[at].now;
    let (mut span, gap) = (old.span.meet(span), max(old.gap, gap));
    if gap > 0 {
        span.lo = if -gap < span.lo { max(span.lo, gap) } else { span.lo };
        span.hi = if span.hi < gap { min(span.hi, -gap) } else { span.hi };
    }
    if span.is_empty() || analysis.known[at].dead {
        return None;
    }
    let changed = span.lo != old.span.lo || span.hi != old.span.hi || (gap != old.gap && span.contains(0));
    if changed {
        set(analysis, at, Narrowed { span, gap, ..old });
    }
    Some(changed)
}

/// The least raw value with `to` fraction bits that is not below `raw / 2^from`; or above it, if `strict`.
const fn first_from(raw: i128, from: u32, to: u32, strict: bool) -> i128 {
    let by = to as i32 - from as i32;
    let Some(floor) = shift(raw, by, Rounding::Floor) else { return i128::MIN };
    let exact = by >= 0 || raw.trailing_zeros() >= by.unsigned_abs();
    floor.saturating_add((strict || !exact) as i128)
}

/// Narrows two steps to where `a < b`, or `a <= b`.
const fn order(analysis: &mut Analysis, a: usize, b: usize, strict: bool, depth: u32) -> bool {
    let (pa, pb) = (analysis.trace.steps[a].facts.layout.p, analysis.trace.steps[b].facts.layout.p);
    let (lo, hi) = (analysis.known[a].now.span.lo, analysis.known[b].now.span.hi);
    let below = first_from(hi.saturating_neg(), pb, pa, strict).saturating_neg();
    (a != b || !strict)
        && restrict(analysis, a, at_most(below), 0, depth)
        && restrict(analysis, b, at_least(first_from(lo, pa, pb, strict)), 0, depth)
}

/// Narrows `a` to where it is not `b`, if `b` is one value: zero, or an end of `a`.
const fn exclude(analysis: &mut Analysis, a: usize, b: usize, depth: u32) -> bool {
    let (pa, pb) = (analysis.trace.steps[a].facts.layout.p, analysis.trace.steps[b].facts.layout.p);
    let (span, other) = (analysis.known[a].now.span, analysis.known[b].now.span);
    let raw = first_from(other.lo, pb, pa, false);
    if other.lo != other.hi || raw == first_from(other.lo, pb, pa, true) {
        return true;
    }
    let lo = span.lo.saturating_add((span.lo == raw) as i128);
    restrict(
        analysis,
        a,
        IntInterval { lo, hi: span.hi.saturating_sub((span.hi == raw) as i128) },
        (raw == 0) as i128,
        depth,
    )
}

/// Narrows to the runs on which at least one of two truths has a value: the hull of the two cases.
const fn either(analysis: &mut Analysis, a: usize, b: usize, value: i128, depth: u32) -> bool {
    let (start, wanted) = (analysis.trailed, IntInterval::point(value));
    let first = restrict(analysis, a, wanted, 0, depth);
    let (mut seen, count) = ([(0, Narrowed::of(wanted)); 16], min((analysis.trailed - start) as i128, 16) as usize);
    let mut i = 0;
    while i < count {
        let at = analysis.trail[start + i].0 as usize;
        (seen[i], i) = ((at, analysis.known[at].now), i + 1);
    }
    undo(analysis, start);
    let second = restrict(analysis, b, wanted, 0, depth);
    if !first {
        return second;
    }
    while second && i > 0 {
        i -= 1;
        let (one, other) = (seen[i].1, analysis.known[seen[i].0].now);
        seen[i].1 = Narrowed { span: one.span.hull(other.span), gap: min(one.least(), other.least()), ..one };
    }
    undo(analysis, start);
    i = 0;
    while i < count {
        if narrow(analysis, seen[i].0, seen[i].1.span, seen[i].1.gap).is_none() {
            return false;
        }
        i += 1;
    }
    true
}

/// Narrows a step to some real values, none of which is nearer to zero than `least`.
const fn confine(analysis: &mut Analysis, at: usize, values: Interval, least: f64, depth: u32) -> bool {
    let p = analysis.trace.steps[at].facts.layout.p;
    let gap = if least > 0.0 { Interval { lo: least, hi: f64::INFINITY }.grid(p).lo } else { 0 };
    restrict(analysis, at, values.grid(p), gap, depth)
}

const fn is_truth(analysis: &Analysis, at: usize) -> bool {
    analysis.trace.steps[at].facts.span.within(TRUTH)
}

/// Narrows the operands of a step whose outcome, 0 or 1, is now known.
const fn decide(analysis: &mut Analysis, at: usize, holds: bool, depth: u32) -> bool {
    let ([a, b, _], op) = (analysis.trace.steps[at].args, analysis.trace.steps[at].op);
    let value = IntInterval::point(holds as i128);
    if matches!(op, Op::Compare(_) | Op::Discrete(Discrete::Equal)) {
        set(analysis, a, Narrowed { compared: at as u32, ..analysis.known[a].now });
        set(analysis, b, Narrowed { compared: at as u32, ..analysis.known[b].now });
    }
    if let Op::Compare(comparison) = op {
        return if holds {
            order(analysis, a, b, !comparison.tie, depth)
        } else {
            order(analysis, b, a, comparison.tie, depth)
        };
    }
    let Op::Discrete(operation) = op else { return true };
    let logical = is_truth(analysis, a) && is_truth(analysis, b);
    match (operation, holds) {
        (Discrete::Equal, true) => order(analysis, a, b, false, depth) && order(analysis, b, a, false, depth),
        (Discrete::Equal, false) => a != b && exclude(analysis, a, b, depth) && exclude(analysis, b, a, depth),
        (Discrete::And, true) | (Discrete::Or, false) if logical => {
            restrict(analysis, a, value, 0, depth) && restrict(analysis, b, value, 0, depth)
        }
        (Discrete::And, false) | (Discrete::Or, true) if logical => either(analysis, a, b, holds as i128, depth),
        (Discrete::Xor, _) if logical && analysis.trace.steps[b].facts.span.lo == 1 => {
            restrict(analysis, a, IntInterval::point(!holds as i128), 0, depth)
        }
        (_, _) => true,
    }
}

/// If one side of a choice cannot have the value, the run took the other.
const fn choose(analysis: &mut Analysis, at: usize, depth: u32) -> bool {
    let ([condition, a, b], values) = (analysis.trace.steps[at].args, analysis.facts(at).values());
    let (first, second) = (analysis.facts(a).values().meet(values), analysis.facts(b).values().meet(values));
    let (first, second) =
        (first.lo <= first.hi && !analysis.known[a].dead, second.lo <= second.hi && !analysis.known[b].dead);
    if first == second {
        return first;
    }
    restrict(analysis, condition, IntInterval::point(first as i128), 0, depth)
        && confine(analysis, if first { a } else { b }, values, 0.0, depth)
}

/// Narrows a step to `span` and away from zero by `gap`, and its operands to match. False if no run is left.
pub const fn restrict(analysis: &mut Analysis, at: usize, span: IntInterval, gap: i128, depth: u32) -> bool {
    let Some(changed) = narrow(analysis, at, span, gap) else { return false };
    if !changed || depth == DEEPEST || analysis.fuel == 0 {
        return true;
    }
    analysis.fuel -= 1;
    let (facts, [a, b, _], depth) = (analysis.facts(at), analysis.trace.steps[at].args, depth + 1);
    // The operation's real result on its stored operands, and how near to zero that can be.
    let (real, size) = (
        facts.values().sub(facts.noise),
        Interval::of(IntInterval::point(analysis.known[at].now.least()), facts.layout.p),
    );
    let least = size.sub(Interval::around(facts.noise.magnitude())).lo;
    let (x, y) = (analysis.facts(a).values(), analysis.facts(b).values());
    match analysis.trace.steps[at].op {
        Op::Add => confine(analysis, a, real.sub(y), 0.0, depth) && confine(analysis, b, real.sub(x), 0.0, depth),
        Op::Sub => confine(analysis, a, real.add(y), 0.0, depth) && confine(analysis, b, x.sub(real), 0.0, depth),
        Op::Neg => confine(analysis, a, real.neg(), least, depth),
        Op::Scale(0) | Op::Narrow(_) | Op::Store(_) => confine(analysis, a, real, least, depth),
        Op::Abs => confine(analysis, a, Interval::around(real.hi), real.lo, depth),
        Op::Square => confine(analysis, a, Interval::around(real.sqrt().hi), real.sqrt().lo, depth),
        Op::Sqrt => confine(analysis, a, real.max(Interval::ZERO).square(), 0.0, depth),
        Op::Mul => {
            confine(analysis, a, real.cofactor(y), 0.0, depth) && confine(analysis, b, real.cofactor(x), 0.0, depth)
        }
        Op::Div => confine(analysis, a, real.mul(y), 0.0, depth),
        Op::Min | Op::Max => {
            let is_min = matches!(analysis.trace.steps[at].op, Op::Min);
            let both = if is_min {
                Interval { hi: f64::INFINITY, ..real }
            } else {
                Interval { lo: f64::NEG_INFINITY, ..real }
            };
            confine(analysis, a, both, 0.0, depth) && confine(analysis, b, both, 0.0, depth)
        }
        Op::Select => choose(analysis, at, depth),
        Op::Discrete(Discrete::Floor) => confine(analysis, a, real.add(Interval { lo: 0.0, hi: 1.0 }), 0.0, depth),
        Op::Discrete(Discrete::Trunc) => confine(analysis, a, real.add(Interval::around(1.0)), least, depth),
        Op::Compare(_) | Op::Discrete(_) if facts.span.lo == facts.span.hi && facts.span.within(TRUTH) => {
            decide(analysis, at, facts.span.lo == 1, depth)
        }
        Op::Compare(_) | Op::Discrete(_) | Op::Elementary(_) | Op::Lookup(_) | Op::Scale(_) => true,
        Op::Input(..) | Op::Opaque(_) | Op::Const(_) | Op::Pi { .. } | Op::Near(_) => true,
        Op::Saturate(_) | Op::Wrap | Op::Unwrap => true,
    }
}

/// Narrows with fresh fuel.
pub const fn assume(analysis: &mut Analysis, at: usize, span: IntInterval) -> bool {
    analysis.fuel = FUEL;
    restrict(analysis, at, span, 0, 0)
}

/// A new condition may rule out one side of an earlier "this or that", as the next arm of a `match` does.
const fn reconsider(analysis: &mut Analysis, mut path: u32) -> bool {
    let mut left = 4;
    while left > 0 && analysis.trace.paths[path as usize].parent != 0 {
        (path, left) = (analysis.trace.paths[path as usize].parent, left - 1);
        let link = analysis.trace.paths[path as usize];
        analysis.fuel = FUEL;
        if let (Op::Discrete(Discrete::Or), true) = (&analysis.trace.steps[link.condition as usize].op, link.value)
            && !decide(analysis, link.condition as usize, true, 1)
        {
            return false;
        }
    }
    true
}

/// Makes a path the current one. False if no run takes it.
pub const fn enter(analysis: &mut Analysis, path: u32) -> bool {
    if path != analysis.path {
        let above = common(analysis.trace.paths, analysis.path, path);
        while analysis.path != above {
            undo(analysis, analysis.entered[analysis.path as usize] as usize);
            if analysis.impossible == analysis.path {
                analysis.impossible = NONE;
            }
            analysis.path = analysis.trace.paths[analysis.path as usize].parent;
        }
        while analysis.path != path {
            let next = ancestor(analysis.trace.paths, path, analysis.trace.paths[analysis.path as usize].depth + 1);
            let (condition, value) =
                (analysis.trace.paths[next as usize].condition, analysis.trace.paths[next as usize].value);
            (analysis.entered[next as usize], analysis.path) = (analysis.trailed as u32, next);
            if analysis.impossible == NONE && !assume(analysis, condition as usize, IntInterval::point(value as i128)) {
                analysis.impossible = next;
            }
            if analysis.impossible == NONE && !reconsider(analysis, next) {
                analysis.impossible = next;
            }
        }
    }
    analysis.impossible == NONE
}

/// What the current path's comparison of `a` with `b` says of `a - b`: whether it can be negative,
/// zero or positive.
pub const fn signs(analysis: &Analysis, a: usize, b: usize) -> [bool; 3] {
    let (mut signs, mut i) = ([a != b, true, a != b], 0);
    while i < 2 {
        let at = analysis.known[if i == 0 { a } else { b }].now.compared as usize;
        i += 1;
        if at == NONE as usize {
            continue;
        }
        let (step, holds) = (&analysis.trace.steps[at], analysis.known[at].now.span.lo == 1);
        let [below, equal, above] = if let Op::Compare(comparison) = step.op {
            [holds, holds == comparison.tie, !holds]
        } else {
            [!holds, holds, !holds]
        };
        if step.args[0] == a && step.args[1] == b {
            signs = [signs[0] && below, signs[1] && equal, signs[2] && above];
        } else if step.args[0] == b && step.args[1] == a {
            signs = [signs[0] && above, signs[1] && equal, signs[2] && below];
        }
    }
    signs
}
