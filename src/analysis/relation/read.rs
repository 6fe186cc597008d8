//! Reads a step into the terms of a model.

use super::model::{ALWAYS, Kind, Model, NEVER, Term, UNKNOWN};
use crate::arith::interval::{Interval, pow2};
use crate::ops::discrete::Discrete;
use crate::ops::elementary::Elementary;
use crate::ops::facts::Facts;
use crate::ops::op::Op;

/// What a front end says of a step. It chooses which value is modelled: the stored one, or one without roundings.
#[derive(Clone, Copy)]
pub struct Reading {
    pub range: Interval,
    pub noise: Interval,
    pub error: Interval,
    /// The value that decides a test, less the modelled one.
    pub offset: Interval,
    /// Two different values that decide a test are at least so far apart.
    pub grain: f64,
    pub sure: bool,
    pub origin: usize,
    /// Its operands are not read.
    pub leaf: bool,
}

/// The terms of a step.
#[derive(Clone, Copy)]
pub struct Entry {
    pub value: usize,
    /// For a truth: present where it is false, and where it is true.
    pub holds: [usize; 2],
    /// For a truth: present where the stored run and the exact one can disagree on it.
    pub flips: usize,
    pub reading: Reading,
}

impl Entry {
    /// Of a step that no run computes.
    pub const ABSENT: Self = Self {
        value: NEVER,
        holds: [NEVER; 2],
        flips: NEVER,
        reading: Reading {
            range: Interval::ZERO,
            noise: Interval::ZERO,
            error: Interval::ZERO,
            offset: Interval::ZERO,
            grain: 0.0,
            sure: false,
            origin: 0,
            leaf: true,
        },
    };
}

pub const fn is_truth(facts: &Facts) -> bool {
    facts.layout.p == 0 && facts.span.lo >= 0 && facts.span.hi <= 1
}

/// Whether a model follows an operation to its operands, of which `a` and `b` are the first two.
pub const fn is_followed(op: &Op, a: &Facts, b: &Facts) -> bool {
    match op {
        // Elsewhere it jumps.
        Op::Elementary(Elementary::Atan2) => b.spread().lo > 0.0 || a.spread().lo > 0.0 || a.spread().hi < 0.0,
        Op::Add | Op::Sub | Op::Neg | Op::Mul | Op::Square | Op::Div | Op::Sqrt | Op::Abs | Op::Min | Op::Max => true,
        Op::Elementary(_) | Op::Narrow(_) | Op::Store(_) | Op::Compare(_) | Op::Select => true,
        Op::Discrete(Discrete::Equal) => true,
        Op::Discrete(Discrete::And | Discrete::Or | Discrete::Xor) => is_truth(a) && is_truth(b),
        Op::Scale(by) => by.abs() < 200,
        Op::Input(..) | Op::Opaque(_) | Op::Const(_) | Op::Pi { .. } | Op::Near(_) => false,
        Op::Saturate(_) | Op::Wrap | Op::Unwrap | Op::Lookup(_) | Op::Discrete(_) => false,
    }
}

const fn kind_of(op: &Op) -> Option<Kind> {
    Some(match op {
        Op::Scale(0) | Op::Narrow(_) | Op::Store(_) => Kind::Same,
        Op::Add => Kind::Add,
        Op::Sub => Kind::Sub,
        Op::Mul => Kind::Mul,
        Op::Square => Kind::Square,
        Op::Div => Kind::Div,
        Op::Sqrt => Kind::Sqrt,
        Op::Abs => Kind::Abs,
        Op::Min => Kind::Min,
        Op::Max => Kind::Max,
        Op::Elementary(function) => Kind::Function(*function),
        Op::Neg | Op::Scale(_) | Op::Compare(_) | Op::Select | Op::Discrete(_) | Op::Lookup(_) => return None,
        Op::Input(..) | Op::Opaque(_) | Op::Const(_) | Op::Pi { .. } | Op::Near(_) => return None,
        Op::Saturate(_) | Op::Wrap | Op::Unwrap => return None,
    })
}

pub const fn term(model: &mut Model, kind: Kind, a: usize, b: usize, reading: &Reading) -> usize {
    let Reading { range, noise, error, sure, origin, .. } = *reading;
    if matches!(kind, Kind::Same) && noise.is_zero() && !sure {
        return a;
    }
    if matches!(kind, Kind::Same) && noise.is_zero() {
        model.terms[a].range = model.terms[a].range.meet(range);
        return a;
    }
    model.push(Term { kind, a, b, range, noise, error, sure, origin })
}

const fn leaf(model: &mut Model, reading: &Reading) -> usize {
    if model.is_full() {
        return UNKNOWN;
    }
    let range = reading.range;
    let varies = range.is_bounded() && range.hi - range.lo > 1e-13 * range.magnitude();
    let noise = if model.of_errors { reading.error } else { Interval::ZERO };
    // In a model of errors, a constant's range is as wide as its error.
    let varies = varies && (!model.of_errors || range.hi - range.lo > 1.001 * noise.hull(Interval::ZERO).magnitude());
    term(model, if varies { Kind::Free } else { Kind::Fixed }, 0, 0, &Reading { noise, ..*reading })
}

/// `wanted` has the values of `a - b` for which a comparison is false, and those for which it is true.
const fn compare(model: &mut Model, a: &Entry, b: &Entry, wanted: [Interval; 2], entry: &mut Entry) {
    let (difference, offset) = (model.apply(Kind::Sub, a.value, b.value), a.reading.offset.sub(b.reading.offset));
    entry.holds = [model.test(difference, wanted[0].sub(offset)), model.test(difference, wanted[1].sub(offset))];
    // If the two runs disagree, zero lies between the exact difference and the stored one.
    entry.flips = model.test(difference, a.reading.error.sub(b.reading.error).hull(Interval::ZERO).neg());
}

/// Where an `and` or an `or` can flip. One operand decides it only if the other is `neutral` in one of the runs.
const fn flips(model: &mut Model, a: &Entry, b: &Entry, neutral: usize) -> usize {
    let lets = model.either(b.holds[neutral], b.flips);
    let (first, second) = (model.given(a.flips, lets), model.given(b.flips, a.holds[neutral]));
    model.either(first, second)
}

/// Adds the terms of a step.
pub const fn read(model: &mut Model, op: &Op, [a, b, c]: [&Entry; 3], reading: Reading) -> Entry {
    const fn from(lo: f64) -> Interval {
        Interval { lo, hi: f64::INFINITY }
    }
    let mut entry = Entry { value: NEVER, holds: [ALWAYS; 2], flips: ALWAYS, reading };
    let (x, y, grain) = (a.value, if op.arity() > 1 { b.value } else { a.value }, a.reading.grain.min(b.reading.grain));
    let mut decided = true;
    #[expect(clippy::wildcard_enum_match_arm, reason = "`kind_of` lists the rest, and a leaf is right for any")]
    match op {
        _ if reading.leaf || model.is_crowded() => decided = false,
        Op::Compare(comparison) => {
            let (above, below) = if comparison.tie { (grain, 0.0) } else { (0.0, grain) };
            compare(model, a, b, [from(above), from(below).neg()], &mut entry);
        }
        Op::Discrete(Discrete::Equal) => compare(model, a, b, [Interval::ALL, Interval::ZERO], &mut entry),
        Op::Discrete(Discrete::And) => {
            entry.holds = [model.either(a.holds[0], b.holds[0]), model.given(a.holds[1], b.holds[1])];
            entry.flips = flips(model, a, b, 1);
        }
        Op::Discrete(Discrete::Or) => {
            entry.holds = [model.given(a.holds[0], b.holds[0]), model.either(a.holds[1], b.holds[1])];
            entry.flips = flips(model, a, b, 0);
        }
        Op::Discrete(Discrete::Xor) if b.reading.range.lo == 1.0 && b.reading.range.hi == 1.0 => {
            // The second operand is true in the modelled run, but need not be in the other.
            (entry.holds, entry.flips) = ([a.holds[1], a.holds[0]], model.either(a.flips, b.flips));
        }
        Op::Select if reading.range.lo >= 0.0 && reading.range.hi <= 1.0 && reading.grain == 1.0 => {
            let mut i = 0;
            while i < 2 {
                let (first, second) = (model.given(b.holds[i], a.holds[1]), model.given(c.holds[i], a.holds[0]));
                (entry.holds[i], i) = (model.either(first, second), i + 1);
            }
        }
        Op::Select => {
            let (first, second) = (model.given(b.value, a.holds[1]), model.given(c.value, a.holds[0]));
            entry.value = match (first, second) {
                (NEVER, one) | (one, NEVER) => term(model, Kind::Same, one, one, &reading),
                (_, _) => term(model, Kind::Either, first, second, &reading),
            };
            return entry;
        }
        Op::Neg | Op::Scale(..=-1 | 1..) => {
            let factor = model.number(Interval::point(if let Op::Scale(by) = op { pow2(*by) } else { -1.0 }));
            (entry.value, decided) = (term(model, Kind::Mul, x, factor, &reading), false);
        }
        other if let Some(kind) = kind_of(other) => (entry.value, decided) = (term(model, kind, x, y, &reading), false),
        _ => decided = false,
    }
    if entry.value == NEVER {
        entry.value = leaf(model, &reading);
    }
    let (range, is_truth) = (reading.range, reading.grain == 1.0 && reading.offset.is_zero());
    if is_truth && !decided && range.lo == 0.0 && range.hi == 1.0 && !model.is_crowded() {
        entry.holds = [model.test(entry.value, Interval::ZERO), model.test(entry.value, Interval::ONE)];
    }
    if is_truth && range.lo > 0.0 {
        entry.holds[0] = NEVER;
    }
    if is_truth && range.hi < 1.0 {
        entry.holds[1] = NEVER;
    }
    if reading.error.is_zero() {
        entry.flips = NEVER;
    }
    entry
}
