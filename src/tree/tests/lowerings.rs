//! The machine arithmetic that is chosen for a step, against the exact rules on single values.

use super::build::*;
use super::std::vec::Vec;
use crate::arith::int_interval::IntInterval;
use crate::arith::layout::Layout;
use crate::graph::step::Step;
use crate::kernel::elementary::Routine;
use crate::kernel::target::{Core, NATIVE};
use crate::kernel::{Kind, Lowering, Width, execute, ring};
use crate::ops::elementary::Elementary::*;
use crate::ops::facts::Facts;
use crate::ops::fault::Fault;
use crate::ops::op::Op;
use crate::ops::product::{fused, lower_sum};

fn operand(layout: Layout, span: IntInterval) -> Facts {
    Facts::exact(layout, span)
}

fn at(facts: &Facts, raw: i128) -> Facts {
    operand(facts.layout, IntInterval::point(raw))
}

fn lower(step: &Step, operands: [&Facts; 3]) -> Lowering {
    step.op.lower(&step.facts, operands)
}

fn values(facts: &Facts) -> [i128; 3] {
    let IntInterval { lo, hi } = facts.span;
    [lo, lo + (hi - lo) / 3, hi]
}

/// Ranges that end at the edges of the widths, and constants.
fn operands() -> Vec<Facts> {
    let full = |bits: u32| IntInterval { lo: -1 << bits, hi: (1 << bits) - 1 };
    let spans = [full(15), full(30), full(31), full(62), IntInterval { lo: 3, hi: 1 << 31 }, IntInterval::point(-24)];
    spans.iter().flat_map(|span| [0, 5].map(|p| operand(wide(70, p), *span))).collect()
}

/// Wider widths give the same bits, so a tally of the widths shows that none is wider than it was.
#[test]
fn a_plan_gives_the_exact_result_in_a_lane_no_wider_than_pinned() {
    let limits = |p| range(-1e3, 1e10).on(wide(100, p));
    let (operands, mut widths, mut turn) = (operands(), [0; 3], 0);
    for (a, b, p) in operands.iter().flat_map(|a| operands.iter().flat_map(move |b| [3, 5, 8].map(|p| (a, b, p)))) {
        let binary = [Op::Add, Op::Sub, Op::Mul, Op::Div, Op::Min, Op::Max, Op::LESS, Op::LESS_OR_EQUAL, Op::Select];
        let unary = [Op::Square, Op::Neg, Op::Abs, Op::Sqrt, Op::Scale(-1), Op::Saturate(limits(p)), Op::Wrap];
        for op in binary.into_iter().chain(unary.into_iter().filter(|_| core::ptr::eq(a, b))) {
            turn += 1;
            let layout = if let Op::Wrap = op { Layout::word(0, p) } else { wide(100, p) };
            let (layout, truth) =
                (layout.with_rounding(MODES[turn % 7 % 4]), operand(wide(1, 0), IntInterval { lo: 0, hi: 1 }));
            let given = if let Op::Select = op { [&truth, a, b] } else { [a, b, &truth] };
            let step = Step::new(op, layout, given);
            if !step.facts.fault.is_none() {
                continue;
            }
            let lowering = lower(&step, given);
            widths[lowering.width as usize] += 1;
            for i in 0..9 {
                let [x, y, z] = [(0, i % 3), (1, i / 3), (2, (i + i / 3) % 3)].map(|(k, i)| values(given[k])[i]);
                let exact = Step::new(op, layout, [&at(given[0], x), &at(given[1], y), &at(given[2], z)]).facts.span;
                let (y, z) = if let Op::Saturate(limits) = op { (limits.span.lo, limits.span.hi) } else { (y, z) };
                assert_eq!(IntInterval::point(execute(&lowering, x, y, z)), exact, "{x} {y} {z} {lowering:?}");
            }
        }
    }
    assert_eq!(widths, [834, 2240, 730]);
}

#[test]
fn products_are_summed_and_fused_exactly() {
    const CONSTANT: i128 = -3 << 30;
    let (operands, mut count) = (operands(), 0);
    for (a, b, p) in operands.iter().flat_map(|a| operands.iter().flat_map(move |b| [2, 5, 12].map(|p| (a, b, p)))) {
        let (layout, constant) = (wide(100, p), operand(wide(100, p), IntInterval::point(CONSTANT)));
        let product = Step::new(Op::Mul, layout, [a, b, b]);
        let sum = Step::new(Op::Add, layout, [&product.facts, &constant, b]);
        if !product.facts.fault.is_none() {
            continue;
        }
        let both = fused(&lower(&product, [a, b, b]), &lower(&sum, [&product.facts, &constant, b]), sum.facts.span);
        count += u32::from(both.is_some());
        for (x, y) in values(a).into_iter().flat_map(|x| values(b).map(|y| (x, y))) {
            let exact = Step::new(Op::Mul, layout, [&at(a, x), &at(b, y), b]).facts.span.lo;
            assert_eq!(ring::dot(&lower_sum(&product.facts, a, b), [(x, y)].into_iter()), exact);
            assert!(both.is_none_or(|both| execute(&both, x, y, CONSTANT) == exact + CONSTANT), "{both:?}");
        }
    }
    assert_eq!(count, if NATIVE == Core::Wide { 84 } else { 0 });
}

#[test]
fn an_elementary_function_has_the_method_that_its_format_needs() {
    let lowering = |op, (q, p), [y, x]: [(u32, u32); 2]| {
        let [y, x] = [y, x].map(|(q, p)| operand(wide(q, p), IntInterval::ZERO));
        Op::lower(&op, &operand(Layout::word(q, p), IntInterval::ZERO), [&y, &x, &x])
    };
    let short = [(6, 16), (7, 16)].map(|format| {
        matches!(
            lowering(Op::Elementary(Exp), format, [format; 2]).kind,
            Kind::Elementary(Routine::Exp { short: true, .. })
        )
    });
    assert_eq!(short, [true, false]);
    let width = |p, sides| lowering(Op::Elementary(Atan2), (2, p), sides).width;
    assert_eq!([width(16, [(20, 3), (1, 11)]), width(16, [(1, 11), (20, 3)])], [Width::I32; 2]);
    assert_eq!([width(16, [(21, 3), (1, 11)]), width(16, [(1, 11), (21, 3)]), width(17, [(1, 1); 2])], [Width::I64; 3]);
    assert_eq!(width(17, [(40, 3), (1, 30)]), Width::I128);
}

#[test]
fn a_table_with_long_entries_is_read_at_a_short_position() {
    let (layout, position) = (Layout::word(40, 2), operand(Layout::word(1, 3), IntInterval { lo: 0, hi: 8 }));
    let step = Step::new(Op::Lookup(table(layout, &[-4e10, 12e10])), layout, [&position; 3]);
    assert_eq!(execute(&lower(&step, [&position; 3]), -160_000_000_000, 480_000_000_000, 3), 80_000_000_000);
}

/// `guarded!` runs such a step, on the inputs for which it fits.
#[test]
fn a_step_that_can_overflow_has_a_plan() {
    let x = operand(Layout::word(7, 0), IntInterval { lo: -128, hi: 127 });
    let step = Step::new(Op::Mul, x.layout, [&x; 3]);
    assert_eq!((step.facts.fault, execute(&lower(&step, [&x; 3]), 11, -7, 0)), (Fault::Overflow, -77));
}

/// Sweeps across the widths at which a constant has room to join a product.
#[test]
fn a_fused_product_is_exact_at_the_edge_of_its_lane() {
    let factor = |bits: u32, p| operand(wide(70, p), IntInterval { lo: 0, hi: 5 << (bits - 3) });
    let (layout, mut widest) = (wide(100, 0), 0);
    for (a, b) in [(28, 28), (27, 29), (31, 24), (20, 30)] {
        for (a, b) in (20..=33).map(|down| (factor(a, down), factor(b, 0))) {
            let product = Step::new(Op::Mul, layout, [&a, &b, &b]);
            let (lowering, x, y) = (lower(&product, [&a, &b, &b]), a.span.hi, b.span.hi);
            assert_eq!(execute(&lowering, x, y, 0), product.facts.span.hi, "{lowering:?}");
            for constant in (28..=45).map(|bits| 1 << bits) {
                let given = [&product.facts, &operand(layout, IntInterval::point(constant)), &b];
                let sum = Step::new(Op::Add, layout, given);
                if let Some(both) = fused(&lowering, &lower(&sum, given), sum.facts.span) {
                    assert_eq!(execute(&both, x, y, constant), sum.facts.span.hi, "{both:?}");
                    widest = widest.max(sum.facts.span.bits() + lowering.down);
                }
            }
        }
    }
    assert_eq!(widest, if NATIVE == Core::Wide { 63 } else { 0 });
}

#[test]
fn an_elementary_step_is_planned_as_its_function() {
    let x = operand(Layout::word(2, 12), IntInterval::ZERO);
    let run = |op| execute(&lower(&Step::new(op, x.layout, [&x; 3]), [&x; 3]), 0, 1, 0);
    assert_eq!(
        [Op::Elementary(Sin), Op::Elementary(Cos), Op::Elementary(Exp), Op::Elementary(Atan2)].map(run),
        [0, 4096, 4096, 0]
    );
}
