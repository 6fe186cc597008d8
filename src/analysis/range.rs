//! The interval rules, in exact integers: compute exactly, then round.
//!
//! On single values they are exact, so they also evaluate an algorithm.

#![deny(clippy::arithmetic_side_effects)]

use super::fault::Fault;
use super::op::Op;
use super::step::{Facts, Operands, Step};
use super::{enclose, plan};
use crate::arith::layout::{Layout, Rounding};
use crate::arith::real::{Real, pow2};
use crate::arith::span::{Span, max, min, some};
use crate::kernel;

/// Raw values with `p` fraction bits, all multiples of 2^zeros, before any rounding.
#[derive(Clone, Copy)]
pub struct Exact {
    pub span: Span,
    pub p: i32,
    pub zeros: u32,
}

impl Exact {
    const fn of(step: &Step) -> Self {
        Self { span: step.facts.span, p: step.layout.p as i32, zeros: step.facts.zeros }
    }

    /// The same values with `p >= self.p` fraction bits.
    pub const fn at(self, p: i32) -> Option<Self> {
        let by = some!(p.checked_sub(self.p));
        let span = some!(self.span.shift(by, Rounding::Floor));
        Some(Self { span, p, zeros: self.zeros.saturating_add(by as u32) })
    }
}

/// Two operands on the finer of their grids.
pub const fn aligned(a: &Step, b: &Step) -> Option<(Exact, Exact)> {
    let (a, b) = (Exact::of(a), Exact::of(b));
    let p = if a.p > b.p { a.p } else { b.p };
    Some((some!(a.at(p)), some!(b.at(p))))
}

/// The exact result of an operation that has one on some grid.
pub const fn exact(op: &Op, [a, b, c]: Operands) -> Option<Exact> {
    let x = Exact::of(a);
    Some(match op {
        Op::Mul | Op::Square => {
            let y = if matches!(op, Op::Mul) { Exact::of(b) } else { x };
            let span = match op {
                Op::Mul => some!(x.span.mul(y.span)),
                _ => some!(some!(x.span.abs()).mul(some!(x.span.abs()))),
            };
            Exact { span, p: some!(x.p.checked_add(y.p)), zeros: x.zeros.saturating_add(y.zeros) }
        }
        Op::Neg => Exact { span: some!(x.span.neg()), ..x },
        Op::Abs => Exact { span: some!(x.span.abs()), ..x },
        Op::Scale(by) => Exact { p: some!(x.p.checked_sub(*by)), ..x },
        Op::Add | Op::Sub | Op::Min | Op::Max | Op::Select | Op::Less | Op::LessEq => {
            let (u, v) = some!(if matches!(op, Op::Select) { aligned(b, c) } else { aligned(a, b) });
            let (s, t) = (u.span, v.span);
            let span = match op {
                Op::Add => some!(s.add(t)),
                Op::Sub => some!(s.sub(t)),
                Op::Min => Span { lo: min(s.lo, t.lo), hi: min(s.hi, t.hi) },
                Op::Max => Span { lo: max(s.lo, t.lo), hi: max(s.hi, t.hi) },
                Op::Less => return Some(truth(s.hi < t.lo, s.lo < t.hi)),
                Op::LessEq => return Some(truth(s.hi <= t.lo, s.lo <= t.hi)),
                _ if x.span.lo == 1 => s,
                _ if x.span.hi == 0 => t,
                _ => s.hull(t),
            };
            Exact { span, p: u.p, zeros: if u.zeros < v.zeros { u.zeros } else { v.zeros } }
        }
        Op::Lookup(table) => {
            let p = some!(x.p.checked_add(table[0].step.layout.p as i32));
            Exact { span: some!(enclose::table(table, x.span, a.layout.p)), p, zeros: 0 }
        }
        _ => x,
    })
}

const fn truth(always: bool, ever: bool) -> Exact {
    Exact { span: Span { lo: always as i128, hi: ever as i128 }, p: 0, zeros: 0 }
}

/// What rounding into a format adds to a number that is a multiple of `grain` units in the last
/// place. `sign` has the signs that the number can have.
pub const fn noise(layout: Layout, grain: f64, sign: Span) -> Real {
    // 1 - grain and 1/2 - grain are exact, or round away from zero.
    let ulps = match layout.rounding {
        Rounding::Nearest => Real { lo: grain - 0.5, hi: 0.5 },
        Rounding::NearestEven => Real::around(0.5),
        Rounding::Floor => Real { lo: grain - 1.0, hi: 0.0 },
        Rounding::TowardZero => {
            Real { lo: if sign.hi > 0 { grain - 1.0 } else { 0.0 }, hi: if sign.lo < 0 { 1.0 - grain } else { 0.0 } }
        }
    };
    ulps.scale((layout.p as i32).wrapping_neg())
}

/// Rounds exact values into a format.
const fn rounded(exact: Exact, layout: Layout) -> Option<Facts> {
    let by = some!((layout.p as i32).checked_sub(exact.p));
    if by.unsigned_abs() > 127 {
        return None;
    }
    let span = some!(exact.span.shift(by, layout.rounding));
    let mut facts = Facts { span, ..Step::NIL.facts };
    match exact.zeros.checked_add_signed(by) {
        Some(zeros) => facts.zeros = if zeros < 128 { zeros } else { 128 },
        None => {
            let grain = pow2(some!(by.checked_add_unsigned(exact.zeros)));
            facts.noise = noise(layout, grain, exact.span);
            // A single value has a single rounding error.
            if exact.span.lo == exact.span.hi
                && let Some(back) = span.shift(some!(by.checked_neg()), Rounding::Floor)
                && let Some(error) = back.sub(exact.span)
            {
                facts.noise = Real::of(error, exact.p as u32);
            }
        }
    }
    Some(facts)
}

/// The numerator and denominator whose quotient is the raw result.
pub const fn fraction(layout: Layout, a: &Step, b: &Step) -> Option<(Exact, Exact)> {
    let (n, d) = (Exact::of(a), Exact::of(b));
    let wanted = some!(d.p.checked_add(layout.p as i32));
    let (n, d) = if wanted >= n.p {
        (some!(n.at(wanted)), d)
    } else {
        (n, some!(d.at(some!(n.p.checked_sub(layout.p as i32)))))
    };
    // The kernel negates both and adds an offset below |d|.
    some!(some!(n.span.abs()).add(some!(d.span.abs())));
    Some((n, d))
}

const fn quotient(layout: Layout, a: &Step, b: &Step) -> Option<Facts> {
    let (n, d) = some!(fraction(layout, a, b));
    let mut facts = Facts { noise: noise(layout, 0.0, Span::ALL), ..Step::NIL.facts };
    if d.span.contains(0) {
        // Any other divisor is at least one unit.
        let most = some!(n.span.abs()).hi;
        return Some(Facts {
            span: Span { lo: some!(most.checked_neg()), hi: most },
            fault: Fault::ZeroDivisor,
            ..facts
        });
    }
    facts.span = some!(n.span.div(d.span, layout.rounding));
    facts.noise = noise(layout, 0.0, if d.span.lo > 0 { n.span } else { some!(n.span.neg()) });
    let divisor = d.span.lo.unsigned_abs();
    if d.span.lo == d.span.hi && divisor.is_power_of_two() && divisor.trailing_zeros() <= n.zeros {
        facts.noise = Real::ZERO;
    }
    Some(facts)
}

/// The radicand whose root is the raw result. The operand has at most twice the result's bits.
pub const fn radicand(layout: Layout, a: &Step) -> Option<Exact> {
    Exact::of(a).at(some!((layout.p as i32).checked_mul(2)))
}

const fn root(layout: Layout, a: &Step) -> Option<Facts> {
    let n = some!(radicand(layout, a)).span;
    let ends = n.clamp(Span { lo: 0, hi: i128::MAX });
    let span = Span { lo: integer_root(ends.lo, layout), hi: integer_root(ends.hi, layout) };
    let fault = if n.lo < 0 { Fault::NegativeRoot } else { Fault::None };
    Some(Facts { span, noise: noise(layout, 0.0, span), fault, ..Step::NIL.facts })
}

const fn integer_root(n: i128, layout: Layout) -> i128 {
    let floor = n.isqrt();
    let nearest = matches!(layout.rounding, Rounding::Nearest | Rounding::NearestEven);
    // floor^2 <= n, and floor < 2^64
    floor.wrapping_add((nearest && n.wrapping_sub(floor.wrapping_mul(floor)) > floor) as i128)
}

/// sin, cos, exp and atan2 come within 1/4 ulp and then round to nearest.
const fn elementary(op: &Op, layout: Layout, operands: Operands) -> Option<Facts> {
    let [a, b, _] = operands;
    let Some(plan) = plan::elementary(op, layout, operands) else {
        return Some(Facts::faulty(Span::ZERO, Fault::TooPrecise));
    };
    let ulp = pow2((layout.p as i32).wrapping_neg());
    let mut facts = Facts { noise: Real::around(0.75 * ulp), ..Step::NIL.facts };
    let values = match op {
        Op::Atan2 => {
            let (y, x) = some!(aligned(a, b));
            enclose::atan2(y.span, x.span)
        }
        _ => enclose::function(op, a.values()),
    };
    facts.span = values.add(facts.noise).grid(layout.p);
    if matches!(op, Op::Sin { .. } | Op::Cos { .. }) && layout.q == 0 && facts.span.hi > layout.span().hi {
        // The kernel gives the largest value for 1.
        (facts.span, facts.noise.lo) = (facts.span.clamp(layout.span()), -ulp);
    }
    let single = a.facts.span.lo == a.facts.span.hi && (op.arity() == 1 || b.facts.span.lo == b.facts.span.hi);
    // The kernel of exp is right a little past its limits, which is all that this needs.
    if single && facts.span.lo <= min(layout.span().hi, 1 << 52) {
        facts.span = Span::point(kernel::execute(&plan, a.facts.span.lo, b.facts.span.lo, 0));
    }
    Some(facts)
}

const fn try_derive(op: &Op, layout: Layout, operands: Operands) -> Option<Facts> {
    let [a, b, _] = operands;
    let mut facts = match op {
        Op::Div => return quotient(layout, a, b),
        Op::Sqrt => return root(layout, a),
        Op::Sin { .. } | Op::Cos { .. } | Op::Exp | Op::Atan2 => return elementary(op, layout, operands),
        _ => some!(rounded(some!(exact(op, operands)), layout)),
    };
    match op {
        Op::Saturate(limits) => {
            // Past an end, the exact result stops at the declared end and ours at the snapped one.
            if facts.span.lo <= limits.span.lo || facts.span.hi >= limits.span.hi {
                facts.noise = facts.noise.hull(limits.gaps);
            }
            (facts.span, facts.zeros) = (facts.span.clamp(limits.span), 0);
        }
        Op::Wrap => facts.span = wrapped(facts.span, layout),
        Op::Lookup(table) => {
            let last = Span { lo: 0, hi: (table.len() as i128).wrapping_sub(1) };
            if !a.facts.span.within(some!(last.shift(a.layout.p as i32, Rounding::Floor))) {
                facts.fault = Fault::OutsideTable;
            }
            facts.noise = facts.noise.add(enclose::table_error(table));
        }
        _ => {}
    }
    Some(facts)
}

/// The values modulo the format's size.
pub const fn wrapped(span: Span, layout: Layout) -> Span {
    let spare = 128u32.saturating_sub(layout.bits());
    let ends = Span { lo: (span.lo << spare) >> spare, hi: (span.hi << spare) >> spare };
    let unbroken = !ends.is_empty() && span.hi.abs_diff(span.lo) == ends.hi.abs_diff(ends.lo);
    if unbroken { ends } else { layout.span() }
}

/// The span and noise of a step that has operands. The span may exceed the format.
pub const fn derive(op: &Op, layout: Layout, operands: Operands) -> Facts {
    match try_derive(op, layout, operands) {
        Some(facts) => facts,
        None => Facts::faulty(Span::ZERO, Fault::IntermediateTooWide),
    }
}
