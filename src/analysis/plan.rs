//! Chooses the machine arithmetic for a step from its proved ranges.
//!
//! Ranges choose only the width of the integers, never the result's bits.

use super::op::Op;
use super::range::{self, aligned};
use super::step::{Operands, Step};
use crate::arith::layout::{Layout, Rounding};
use crate::arith::span::{Span, some};
use crate::kernel::divide::Divisor;
use crate::kernel::product::Factors;
use crate::kernel::trig::Wave;
use crate::kernel::{Kind, Lane, Plan};

/// Stands in for a step that has a fault, and so never runs.
const NONE: Plan = Plan::rounding(Span::ZERO, 0, Rounding::Floor);

const fn lanes([a, b, c]: Operands) -> [Lane; 3] {
    [Lane::holding(a.facts.span.bits()), Lane::holding(b.facts.span.bits()), Lane::holding(c.facts.span.bits())]
}

/// The plan of sin, cos, exp or atan2, if the method is precise enough for the format.
pub const fn elementary(op: &Op, layout: Layout, operands: Operands) -> Option<Plan> {
    let ([a, b, _], Layout { q, p, .. }) = (operands, layout);
    if p > 48 {
        return None;
    }
    let mut plan = Plan { operands: lanes(operands), ..NONE };
    plan.kind = match op {
        Op::Sin { angle } | Op::Cos { angle } => {
            let wave = if *angle { Wave::of_turns(a.layout.p + 1, p, q == 0) } else { some!(Wave::of_radians(q, p)) };
            if matches!(op, Op::Sin { .. }) { Kind::Sin(wave) } else { Kind::Cos(wave) }
        }
        Op::Exp => Kind::Exp { p, short: q + p <= 22 },
        _ => {
            let (y, x) = (a.layout, b.layout);
            plan.align = [x.p.saturating_sub(y.p), y.p.saturating_sub(x.p), 0];
            let bits = if y.q > x.q { y.q } else { x.q } + y.p + plan.align[0];
            plan.lane = Lane::holding(if p > 16 && bits < 32 { 32 } else { bits });
            Kind::Atan2 { p }
        }
    };
    Some(plan)
}

const fn quotient(layout: Layout, operands: Operands) -> Option<Plan> {
    let [a, b, _] = operands;
    let (n, d) = some!(range::fraction(layout, a, b));
    let mut plan = Plan { kind: Kind::Div, operands: lanes(operands), rounding: layout.rounding, ..NONE };
    plan.align = [n.p as u32 - a.layout.p, d.p as u32 - b.layout.p, 0];
    let (mut numerator, mut divisor) = (some!(n.span.abs()).hi, some!(d.span.abs()).hi);
    let constant = d.span.lo == d.span.hi && divisor != 0;
    if constant {
        // Cancel the powers of two, which changes no quotient.
        let common = if divisor.trailing_zeros() < plan.align[0] { divisor.trailing_zeros() } else { plan.align[0] };
        (numerator, divisor) = (numerator >> common, divisor >> common);
        plan.align[0] -= common;
    }
    let bits = Span::point(some!(numerator.checked_add(divisor))).bits();
    plan.lane = Lane::holding(bits);
    if constant {
        plan.kind = Kind::DivBy(Divisor::new(d.span.lo.signum() * divisor, bits));
    }
    Some(plan)
}

/// Rounds a number with `p` fraction bits into a format, where it is proved to lie in `result`.
pub const fn rescale(p: i32, layout: Layout, result: Span) -> Plan {
    let by = layout.p as i32 - p;
    let plan = Plan::rounding(result, if by < 0 { by.unsigned_abs() } else { 0 }, layout.rounding);
    Plan { up: if by > 0 { by as u32 } else { 0 }, ..plan }
}

/// Shifts the factors of a rounded product left, if they have room in 32 bits, until the result is
/// the product's upper word and so needs no shift. Scaling the product and the step alike changes
/// no rounding.
const fn to_upper_word(plan: Plan, a: Span, b: Span, result: Span) -> Plan {
    let (needed, rooms) = (32u32.saturating_sub(plan.down), [31 - a.bits(), 31 - b.bits()]);
    let lane = Plan::rounding(result, 32, plan.rounding).lane;
    if plan.down == 0 || needed == 0 || needed > rooms[0] + rooms[1] || matches!(lane, Lane::I128) {
        return plan;
    }
    // A constant shifts for nothing.
    let first = if a.lo == a.hi || b.lo == b.hi { b.lo == b.hi } else { rooms[1] > rooms[0] } as usize;
    let mut align = [0; 3];
    align[first] = if needed < rooms[first] { needed } else { rooms[first] };
    align[1 - first] = needed - align[first];
    Plan { align, down: 32, lane: Lane::I64, factors: Factors::Words, ..plan }
}

const fn ring(step: &Step, operands: Operands) -> Option<Plan> {
    let ([a, b, c], layout) = (operands, step.layout);
    let exact = some!(range::exact(&step.op, operands));
    let mut result = step.facts.span;
    // Operands that are compared must fit the lane themselves; the others may wrap.
    let (mut align, mut compared) = ([0; 3], Span::ZERO);
    let kind = match &step.op {
        Op::Mul => Kind::Mul,
        Op::Square => Kind::Square,
        Op::Neg => Kind::Neg,
        Op::Abs => {
            compared = exact.span;
            Kind::Abs
        }
        Op::Select => {
            align = [0, exact.p as u32 - b.layout.p, exact.p as u32 - c.layout.p];
            Kind::Select
        }
        Op::Add | Op::Sub | Op::Min | Op::Max | Op::Less | Op::LessEq => {
            let (x, y) = some!(aligned(a, b));
            align = [x.p as u32 - a.layout.p, y.p as u32 - b.layout.p, 0];
            if !matches!(step.op, Op::Add | Op::Sub) {
                compared = x.span.hull(y.span);
            }
            match step.op {
                Op::Add => Kind::Add,
                Op::Sub => Kind::Sub,
                Op::Min => Kind::Min,
                Op::Max => Kind::Max,
                Op::Less => Kind::Less,
                _ => Kind::LessEq,
            }
        }
        Op::Saturate(limits) => {
            result = some!(exact.span.shift(layout.p as i32 - exact.p, layout.rounding));
            compared = limits.span;
            Kind::Saturate { below: result.lo < limits.span.lo, above: result.hi > limits.span.hi }
        }
        Op::Wrap => {
            result = layout.span();
            Kind::Wrap { bits: layout.bits() }
        }
        Op::Lookup(_) => Kind::Interpolate { bits: a.layout.p },
        _ => Kind::Copy,
    };
    let mut plan = Plan { kind, align, operands: lanes(operands), ..rescale(exact.p, layout, result) };
    if (Lane::holding(compared.bits()) as u8) > plan.lane as u8 {
        plan.lane = Lane::holding(compared.bits());
    }
    match kind {
        Kind::Mul => {
            plan.factors = Factors::of(a.facts.span.bits(), b.facts.span.bits());
            if plan.is_long_mac() {
                plan = to_upper_word(plan, a.facts.span, b.facts.span, result);
            }
        }
        Kind::Square => plan.factors = Factors::of(a.facts.span.bits(), a.facts.span.bits()),
        // These two are handed limits and table entries in place of operands.
        Kind::Saturate { .. } => plan.operands = [plan.operands[0], Lane::I128, Lane::I128],
        Kind::Interpolate { .. } => plan.operands = [Lane::I128; 3],
        _ => {}
    }
    Some(plan)
}

/// The plan of a step that has operands.
pub const fn of(step: &Step, operands: Operands) -> Plan {
    let layout = step.layout;
    if !step.facts.fault.is_none() && !step.facts.fault.is_of_range() {
        return NONE;
    }
    let plan = match &step.op {
        Op::Div => quotient(layout, operands),
        Op::Sqrt => match range::radicand(layout, operands[0]) {
            Some(n) => Some(Plan {
                kind: Kind::Sqrt,
                lane: Lane::holding(n.span.bits()),
                align: [n.p as u32 - operands[0].layout.p, 0, 0],
                rounding: layout.rounding,
                ..NONE
            }),
            None => None,
        },
        Op::Sin { .. } | Op::Cos { .. } | Op::Exp | Op::Atan2 => elementary(&step.op, layout, operands),
        _ => ring(step, operands),
    };
    match plan {
        Some(plan) => plan,
        None if !step.facts.fault.is_none() => NONE,
        None => panic!("surefix: an intermediate result needs more than 128 bits"),
    }
}

/// One plan for a long product and the addition of a constant to it, which is quicker on a 64-bit
/// processor: the constant joins the rounding offset.
/// Rounding to nearest commutes with adding a whole step.
pub const fn fused(product: &Plan, sum: &Plan, result: Span) -> Option<Plan> {
    let long = matches!((product.kind, product.lane, product.rounding), (Kind::Mul, Lane::I64, Rounding::Nearest));
    let plain = matches!((sum.kind, sum.align, sum.down, sum.up), (Kind::Add, [0, 0, _], 0, 0));
    if !(long && plain && usize::BITS == 64) || product.down == 0 || result.bits() + product.down > 63 {
        return None;
    }
    let ([a, b, _], [first, second, _]) = (product.operands, product.align);
    Some(Plan { kind: Kind::MulAdd, operands: [a, b, Lane::I128], align: [first, second, product.down], ..*product })
}

/// The plan of a sum of products, whose rounded result is `step`.
pub const fn dot(step: &Step, a: &Step, b: &Step) -> Plan {
    if !step.facts.fault.is_none() {
        return NONE;
    }
    rescale((a.layout.p + b.layout.p) as i32, step.layout, step.facts.span)
        .of_factors(a.facts.span.bits(), b.facts.span.bits())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::layout::Rounding::{Floor, Nearest, NearestEven, TowardZero};
    use crate::kernel::execute;

    /// Only Arm builds take this way, so no other test on the host does.
    #[test]
    fn a_product_in_the_upper_word_has_the_same_bits() {
        let spans = [0, 9, 15, 28, 29, 30, 31].map(|bits| Span { lo: -1 << bits, hi: (1 << bits) - 1 });
        // A product of the last has a bit fewer than its factors together, so it fits before they have room.
        let spans = spans.into_iter().chain([-(1 << 20), 3, 1 << 29, 5 << 25].map(Span::point));
        let values = |span: Span| [span.lo, span.lo / 3, span.hi / 2 + 1, span.hi].map(|x| span.nearest(x));
        let mut moved = 0;
        for (a, b) in spans.clone().flat_map(|a| spans.clone().map(move |b| (a, b))) {
            for (down, rounding) in (1..34).flat_map(|d| [Floor, Nearest, NearestEven, TowardZero].map(|r| (d, r))) {
                let result = a.mul(b).unwrap().shift(-(down as i32), rounding).unwrap();
                let plain = Plan { kind: Kind::Mul, ..Plan::rounding(result, down, rounding) };
                let upper = to_upper_word(plain, a, b, result);
                assert!(a.bits() + upper.align[0] < 32 && b.bits() + upper.align[1] < 32);
                moved += u32::from(upper.down != down);
                for (x, y) in values(a).into_iter().flat_map(|x| values(b).map(|y| (x, y))) {
                    let exact = Span::point(x * y).shift(-(down as i32), rounding).unwrap().lo;
                    assert_eq!(execute(&upper, x, y, 0), exact, "{x} {y} {upper:?}");
                }
            }
        }
        assert!(moved > 1000);
    }
}
