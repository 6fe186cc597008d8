//! The backward sweeps over a model that has been evaluated on a box.

use super::affine::SIDES;
use super::evaluate::{Cases, Evaluator};
use super::function;
use super::model::{Kind, TERMS};
use super::simplex::ROWS;
use crate::arith::interval::Interval;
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
    pub split: Split,
    /// How much of the root's width each side accounts for. It is only a guide.
    pub shares: [f64; SIDES],
}

const fn width(range: Interval) -> f64 {
    if range.hi - range.lo < 1e100 { range.hi - range.lo } else { 1e100 }
}

/// How much of a term's width comes from each operand, in any unit.
const fn parts(kind: Kind, a: Interval, b: Interval) -> [f64; 2] {
    match kind {
        Kind::Add | Kind::Sub | Kind::Either => [width(a), width(b)],
        Kind::Mul | Kind::Div | Kind::Function(_) => [width(a) * b.magnitude().min(1e100), width(b) * a.magnitude().min(1e100)],
        Kind::Min | Kind::Max if a.hi > b.lo && b.hi > a.lo => [width(a), width(b)],
        Kind::Min | Kind::Max if (a.hi <= b.lo) != matches!(kind, Kind::Min) => [0.0, 1.0],
        Kind::Min | Kind::Max | Kind::Square | Kind::Sqrt | Kind::Abs => [1.0, 0.0],
        Kind::Free | Kind::Fixed | Kind::Same | Kind::Test | Kind::Given => [1.0, 0.0],
    }
}

pub const fn outlook(evaluator: &Evaluator, cases: Cases) -> Outlook {
    let (model, forms) = (evaluator.model, &evaluator.forms);
    let mut outlook = Outlook { tests: [0; ROWS], count: 0, split: Split::Nothing, shares: [0.0; SIDES] };
    let (mut shares, mut needed, mut at) = ([0.0; TERMS], [false; TERMS], model.len);
    (shares[at - 1], needed[at - 1]) = (1.0, true);
    while at > 0 {
        at -= 1;
        let (term, mut share) = (&model.terms[at], shares[at]);
        if matches!(term.kind, Kind::Free | Kind::Fixed) || (share == 0.0 && !needed[at]) {
            continue;
        }
        let (a, b) = (&forms[term.a], &forms[term.b]);
        let mut open = [true; 2];
        if let Kind::Either = term.kind {
            open = cases.open(evaluator.bits[at], a, b);
            if open[0] && open[1] && needed[at] && evaluator.bits[at] != 0 && matches!(outlook.split, Split::Nothing) {
                outlook.split = Split::Case(evaluator.bits[at]);
            }
            needed[term.a] |= needed[at] && !open[1];
            needed[term.b] |= needed[at] && !open[0];
        } else if needed[at] {
            (needed[term.a], needed[term.b]) = (true, true);
        }
        if let Kind::Test = term.kind
            && needed[at]
            && !matches!(a.can_leave(term.range), [false, false])
        {
            share += 0.5;
            if outlook.count < ROWS && a.rest < 1e200 {
                (outlook.tests[outlook.count], outlook.count) = (at, outlook.count + 1);
            }
        }
        // Halving an angle of many turns gains nothing.
        if matches!(term.kind, Kind::Function(function) if function.is_wave()) && width(a.range) > 30.0 {
            share *= 0.001;
        }
        let [x, y] = parts(term.kind, a.range, b.range);
        let (x, y) = (if open[0] { x + 1e-200 } else { 0.0 }, if open[1] { y } else { 0.0 });
        let first = if x + y > 0.0 { share * x / (x + y) } else { 0.0 };
        shares[term.a] += first;
        shares[term.b] += share - first;
    }
    while at < evaluator.count {
        (outlook.shares[at], at) = (shares[evaluator.free[at]], at + 1);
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

/// The root's error on the box: each noise times the derivative of the root in its term, which is left in `adjoints`.
/// The forms enclose both the stored run and the exact one, so the mean value theorem applies to each term.
pub const fn error(evaluator: &Evaluator, cases: Cases, adjoints: &mut [Interval; TERMS]) -> Interval {
    let (model, forms, mut total) = (evaluator.model, &evaluator.forms, Interval::ZERO);
    let mut at = model.len;
    *adjoints = [Interval::ZERO; TERMS];
    adjoints[at - 1] = Interval::ONE;
    while at > 0 {
        at -= 1;
        let (term, adjoint) = (&model.terms[at], adjoints[at]);
        if adjoint.is_zero() || term.error.is_zero() {
            continue;
        }
        let (a, b) = (&forms[term.a], &forms[term.b]);
        let mut local = [Interval::ZERO; 3];
        if let Kind::Either = term.kind {
            // The error is that of the side that is taken.
            let [first, second] = cases.open(evaluator.bits[at], a, b);
            let weight = Interval { lo: if first && second { 0.0 } else { 1.0 }, hi: 1.0 };
            local[0] = if first { weight } else { Interval::ZERO };
            local[1] = if second { weight } else { Interval::ZERO };
        } else if !term.kind.is_leaf() {
            local = gains(term.kind, a.range, b.range);
        }
        if !(local[0].is_bounded() && local[1].is_bounded()) {
            // As at a root of zero, where the term's own bound is the better one.
            total = total.add(adjoint.mul(term.error));
            continue;
        }
        if !term.noise.is_zero() {
            total = total.add(adjoint.mul(term.noise));
        }
        if !local[0].is_zero() {
            adjoints[term.a] = adjoints[term.a].add(adjoint.mul(local[0]));
        }
        if !local[1].is_zero() {
            adjoints[term.b] = adjoints[term.b].add(adjoint.mul(local[1]));
        }
    }
    total
}
