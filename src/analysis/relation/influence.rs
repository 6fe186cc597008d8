//! The backward sweeps over a model that has been evaluated on a box.

use super::affine::{SIDES, Sides, size};
use super::evaluate::{Cases, Evaluator};
use super::function;
use super::linearise::quick_image;
use super::model::{Kind, TERMS, Term};
use super::simplex::ROWS;
use crate::arith::interval::Interval;
use crate::ops::elementary::Elementary;
use crate::ops::facts::Gains;
use crate::ops::op::Op;

/// What a box can be divided by.
#[derive(Clone, Copy)]
pub enum Split {
    Side(usize),
    /// A choice, by its bit.
    Case(u32),
    Nothing,
}

/// The tests that every run in a box passes, and how best to divide the box.
pub struct Outlook {
    pub tests: [usize; ROWS],
    pub count: usize,
    /// Some test is far from linear in the box, so its form does not show where it holds.
    pub blind: bool,
    pub split: Split,
    /// How much of the root's width each side accounts for. It is only a guide.
    pub shares: [f64; SIDES],
}

pub const fn outlook(evaluator: &Evaluator, cases: Cases) -> Outlook {
    let (model, forms) = (evaluator.model, &evaluator.forms);
    let mut outlook = Outlook { tests: [0; ROWS], count: 0, blind: false, split: Split::Nothing, shares: [0.0; SIDES] };
    // Each term's share, and whether every run in the box has it.
    let (mut marks, mut terms) = ([(0.0, false); TERMS], evaluator.order.split_at(evaluator.length).0);
    marks[model.len - 1] = (1.0, true);
    while let [earlier @ .., (at, _, depends)] = terms {
        let (term, (mut share, needed)) = (&model.terms[*at], marks[*at]);
        let (a, b, mut first, mut second) = (&forms[term.a], &forms[term.b], needed, needed);
        // How much of the term's width comes from each operand.
        let (mut x, mut y) = (a.range.hi - a.range.lo, b.range.hi - b.range.lo);
        terms = earlier;
        match term.kind {
            Kind::Add | Kind::Sub => {}
            Kind::Mul | Kind::Div | Kind::Function(Elementary::Atan2) => {
                (x, y) = (x * (size!(b.range.lo + b.range.hi) + y), y * (size!(a.range.lo + a.range.hi) + x));
            }
            // Halving an angle of many turns gains nothing.
            Kind::Function(function) if function.is_wave() && x > 30.0 => share *= 0.001,
            Kind::Min | Kind::Max if a.range.hi > b.range.lo && b.range.hi > a.range.lo => {}
            Kind::Min | Kind::Max if (a.range.hi <= b.range.lo) != matches!(term.kind, Kind::Min) => x = 0.0,
            Kind::Either => {
                let (bit, open) = (evaluator.bits[*at], cases.open(evaluator.bits[*at], a, b));
                if open[0] && open[1] && needed && bit != 0 && matches!(outlook.split, Split::Nothing) {
                    outlook.split = Split::Case(bit);
                }
                (first, second) = (needed && !open[1], needed && !open[0]);
                (x, y) = (open[0] as u8 as f64, open[1] as u8 as f64);
            }
            Kind::Test if needed && !matches!(a.can_leave(term.range), [false, false]) => {
                (share, outlook.blind) = (share + 0.5, outlook.blind || a.rest > 0.05 * a.mass);
                if outlook.count < ROWS && a.rest < 1e100 {
                    (outlook.tests[outlook.count], outlook.count) = (*at, outlook.count + 1);
                }
            }
            Kind::Test if needed && *depends & evaluator.tied != 0 && a.rest > 0.05 * a.mass => {
                (share, outlook.blind) = (share + 0.5, true);
            }
            Kind::Min | Kind::Max | Kind::Square | Kind::Sqrt | Kind::Abs | Kind::Function(_) => y = 0.0,
            Kind::Free | Kind::Fixed | Kind::Same | Kind::Test | Kind::Given => (x, y) = (1.0, 0.0),
        }
        let part = if x + y > 0.0 && x + y < 1e300 { share * x / (x + y) } else { 0.5 * share };
        let mark = &mut marks[term.a];
        *mark = (mark.0 + part, mark.1 || first);
        let mark = &mut marks[term.b];
        *mark = (mark.0 + share - part, mark.1 || second);
    }
    let mut i = 0;
    while i < evaluator.count {
        (outlook.shares[i], i) = (marks[evaluator.free[i]].0, i + 1);
    }
    outlook
}

/// Between any two points of the box, a term changes by these times the changes of its operands.
const fn gains(kind: Kind, a: Interval, b: Interval) -> Gains {
    let op = match kind {
        Kind::Function(function) => return function::slopes(function, a, b, function::image(function, a, b)),
        Kind::Free | Kind::Fixed | Kind::Same | Kind::Test | Kind::Given | Kind::Either => Op::Scale(0),
        Kind::Add => Op::Add,
        Kind::Sub => Op::Sub,
        Kind::Mul => Op::Mul,
        Kind::Square => Op::Square,
        Kind::Div => Op::Div,
        Kind::Sqrt => Op::Sqrt,
        Kind::Abs => Op::Abs,
        Kind::Min => Op::Min,
        Kind::Max => Op::Max,
    };
    op.derivative(a, b)
}

const fn plus(sum: Interval, a: Interval, b: Interval) -> Interval {
    let product = if b.lo == 1.0 && b.hi == 1.0 { a } else { quick_image(Kind::Mul, a, b) };
    if sum.lo == 0.0 && sum.hi == 0.0 { product } else { quick_image(Kind::Add, sum, product) }
}

/// The derivatives of a term in its operands. That of a choice is in the side that is taken.
const fn partials(evaluator: &Evaluator, cases: Cases, at: usize) -> Gains {
    let term = &evaluator.model.terms[at];
    let (a, b) = (&evaluator.forms[term.a], &evaluator.forms[term.b]);
    match term.kind {
        Kind::Add => const { [Interval::ONE, Interval::ONE, Interval::ZERO] },
        Kind::Mul => [b.range, a.range, Interval::ZERO],
        Kind::Either => match cases.open(evaluator.bits[at], a, b) {
            [true, true] => const { [Interval { lo: 0.0, hi: 1.0 }; 3] },
            [true, false] => const { [Interval::ONE, Interval::ZERO, Interval::ZERO] },
            [false, _] => const { [Interval::ZERO, Interval::ONE, Interval::ZERO] },
        },
        Kind::Free | Kind::Fixed => const { [Interval::ZERO; 3] },
        Kind::Same | Kind::Sub | Kind::Square | Kind::Div | Kind::Sqrt | Kind::Abs | Kind::Min | Kind::Max => {
            gains(term.kind, a.range, b.range)
        }
        Kind::Function(_) | Kind::Test | Kind::Given => gains(term.kind, a.range, b.range),
    }
}

/// Hands a term's adjoint to its operands.
const fn hand_back(adjoints: &mut [Interval; TERMS], term: &Term, adjoint: Interval, [first, second, _]: Gains) {
    if first.lo != 0.0 || first.hi != 0.0 {
        adjoints[term.a] = plus(adjoints[term.a], adjoint, first);
    }
    if second.lo != 0.0 || second.hi != 0.0 {
        adjoints[term.b] = plus(adjoints[term.b], adjoint, second);
    }
}

/// The root's derivative in each of some sides, on a box where none of them is tied.
pub const fn gradient(evaluator: &Evaluator, cases: Cases, wanted: u16) -> Sides {
    let (mut adjoints, mut terms) = ([Interval::ZERO; TERMS], evaluator.order.split_at(evaluator.length).0);
    adjoints[evaluator.model.len - 1] = Interval::ONE;
    while let [earlier @ .., (at, _, depends)] = terms {
        let adjoint = adjoints[*at];
        if *depends & wanted != 0 && (adjoint.lo != 0.0 || adjoint.hi != 0.0) {
            hand_back(&mut adjoints, &evaluator.model.terms[*at], adjoint, partials(evaluator, cases, *at));
        }
        terms = earlier;
    }
    let (mut gradient, mut i) = ([Interval::ALL; SIDES], 0);
    while i < evaluator.count {
        (gradient[i], i) = (if wanted >> i & 1 == 1 { adjoints[evaluator.free[i]] } else { Interval::ALL }, i + 1);
    }
    gradient
}

/// The root's error on the box: each noise times the derivative of the root in its term.
/// The forms enclose both the stored run and the exact one, so the mean value theorem applies to each term.
///
/// The error of a `min` or a `max` is a mean of its operands' errors, so the extremes are where it is that of one.
pub const fn error(evaluator: &Evaluator, cases: Cases) -> Interval {
    let (mut kinks, mut count, mut at) = ([usize::MAX; 2], 0, evaluator.model.len);
    while at > 0 && count < kinks.len() {
        at -= 1;
        if let Term { kind: Kind::Min | Kind::Max, a, b, .. } = evaluator.model.terms[at]
            && !matches!(evaluator.model.terms[a].kind, Kind::Fixed)
            && !matches!(evaluator.model.terms[b].kind, Kind::Fixed)
            && evaluator.forms[a].range.hi > evaluator.forms[b].range.lo
            && evaluator.forms[b].range.hi > evaluator.forms[a].range.lo
        {
            (kinks[count], count) = (at, count + 1);
        }
    }
    let (mut all, mut sides) = (sum(evaluator, cases, kinks, 0), 1);
    while sides < 1 << count {
        (all, sides) = (all.hull(sum(evaluator, cases, kinks, sides)), sides + 1);
    }
    all
}

/// The error if each of the `kinks` takes the operand that a bit of `sides` names.
const fn sum(evaluator: &Evaluator, cases: Cases, kinks: [usize; 2], sides: u32) -> Interval {
    let (model, mut total) = (evaluator.model, Interval::ZERO);
    let (mut adjoints, mut at) = ([Interval::ZERO; TERMS], model.len);
    adjoints[at - 1] = Interval::ONE;
    while at > 0 {
        at -= 1;
        let (term, adjoint) = (&model.terms[at], adjoints[at]);
        if (adjoint.lo == 0.0 && adjoint.hi == 0.0) || (term.error.lo == 0.0 && term.error.hi == 0.0) {
            continue;
        }
        let mut local = partials(evaluator, cases, at);
        if at == kinks[0] || at == kinks[1] {
            local = [Interval::ZERO; 3];
            local[(sides >> (at == kinks[1]) as u32 & 1) as usize] = Interval::ONE;
        }
        if local[0].hi - local[0].lo + local[1].hi - local[1].lo < 1e300 {
            total = if term.noise.lo == 0.0 && term.noise.hi == 0.0 { total } else { plus(total, adjoint, term.noise) };
            hand_back(&mut adjoints, term, adjoint, local);
        } else {
            // As at a root of zero, where the term's own bound is the better one.
            total = plus(total, adjoint, term.error);
        }
    }
    total
}
