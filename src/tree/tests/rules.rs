//! Single rules: their ranges are attained, and their refusals fall exactly at the edge.

use super::build::*;
use super::model::{exhaust, sound};
use crate::arith::layout::Layout;
use crate::ops::elementary::Elementary::*;
use crate::ops::fault::Fault;
use crate::ops::limits::Declared;
use crate::ops::op::Op;
use crate::tree::node::Node;

const W: Layout = Layout::word(3, 4);
const ENDS: [(f64, f64); 6] = [(-2.0, -0.75), (-1.25, 0.0), (-0.75, 1.25), (0.0, 0.5), (0.5, 1.75), (-0.75, -0.75)];

#[test]
fn one_operation_attains_its_range_and_is_refused_only_if_it_can_fail() {
    let unary = [Op::Neg, Op::Abs, Op::Square, Op::Sqrt, Op::Scale(1), Op::Scale(-2)];
    let binary = [Op::Add, Op::Sub, Op::Mul, Op::Div, Op::Min, Op::Max, Op::LESS, Op::LESS_OR_EQUAL];
    for layout in MODES.map(|mode| Layout::word(1, 2).with_rounding(mode)) {
        let (xs, ys) = (ENDS.map(|(a, b)| input(0, layout, a, b)), ENDS.map(|(a, b)| input(1, layout, a, b)));
        let singles = xs.iter().flat_map(|x| unary.map(|op| x.then(op)));
        let pairs = xs.iter().flat_map(|x| ys.iter().flat_map(|y| binary.map(|op| x.with(op, *y))));
        for value in singles.chain(pairs) {
            let seen = exhaust(value).unwrap();
            assert_eq!(value.0.is_broken(), seen.failed, "{:?}", value.0.step);
            assert!(seen.failed || seen.ends == value.ends(), "{seen:?} {:?}", value.0.step);
        }
    }
}

#[test]
fn operands_on_different_grids() {
    for (pa, pb, p) in [(0, 3, 3), (3, 0, 3), (3, 1, 1), (4, 0, 1), (1, 1, 3)] {
        let (x, y) = (input(0, wide(2, pa), -2.0, 1.0), input(1, wide(2, pb), 1.0, 3.0));
        for op in [Op::Add, Op::Sub, Op::Mul, Op::Div, Op::Min, Op::Max] {
            let value = apply(op, wide(5, p), &[x, y]);
            assert_eq!(exhaust(value).unwrap().ends, value.ends());
        }
        sound(apply(Op::Elementary(Atan2), wide(5, p), &[x, y]));
    }
}

#[test]
fn what_has_nothing_to_round_is_exact() {
    let x = input(0, W, -1.0, 1.0);
    for value in
        [x * 2.0, x * 4.0 * 0.25, x * 4.0 / 4.0, x / 0.5, x / -1.0, x.k(0.5) * 0.25, x.then(Op::Scale(2)) / 2.0]
    {
        assert_eq!(sound(value).error(), 0.0);
    }
    assert_eq!(sound(x * 2.0 / 4.0).error(), 1.0 / 32.0);
}

#[test]
fn constants_round_to_nearest_with_ties_away_from_zero() {
    for (value, stored) in [(0.09375, 0.125), (-0.09375, -0.125), (-0.09, -0.0625), (0.03125, 0.0625), (-8.03, -8.0)] {
        assert_eq!(sound(constant(W.with_rounding(MODES[2]), value)).ends(), (stored, stored));
    }
    assert_eq!(constant(W, 0.0).fault(), Fault::None);
    assert_eq!(constant(W, 0.031).fault(), Fault::ConstantVanishes);
    assert_eq!([7.97, -8.04, 1e60].map(|value| constant(W, value).fault()), [Fault::ConstantTooLarge; 3]);
    assert_eq!([false, true].map(|inverse| sound(keep(Node::leaf(Op::Pi { inverse }, W))).ends().0), [3.125, 0.3125]);
}

#[test]
fn declarations() {
    let fault = |layout, range| declared(0, layout, range).fault();
    assert_eq!(input(0, W, -0.1, 0.2).ends(), (-0.0625, 0.1875));
    assert_eq!(fault(W, range(-8.06, 7.99)), Fault::None);
    assert_eq!([range(-8.07, 0.0), range(0.0, 8.0)].map(|range| fault(W, range)), [Fault::RangeOutsideFormat; 2]);
    assert_eq!([range(1.0, 0.0), range(0.01, 0.02)].map(|range| fault(W, range)), [Fault::EmptyRange; 2]);
    assert_eq!([0.0, -0.1].map(|budget| fault(W, budgeted(0.0, 1.0, budget))), [Fault::None, Fault::NegativeBudget]);
    assert_eq!([63, 64].map(|q| fault(Layout::word(q, 64), range(0.0, 1.0))), [Fault::None, Fault::FormatTooWide]);
    assert_eq!([63, 64].map(|q| constant(Layout::word(q, 64), 1.0).fault()), [Fault::None, Fault::FormatTooWide]);
}

#[test]
fn budgets_hold_to_the_last_bit() {
    let half = input(0, W, -1.0, 1.0) * 0.5;
    for op in [Op::Narrow, Op::Saturate] {
        let fault = |budget| half.limit(op, budgeted(-2.0, 2.0, budget)).fault();
        assert_eq!([fault(0.03125), fault(0.031249)], [Fault::None, Fault::Budget]);
    }
}

#[test]
fn the_limits_of_128_bits() {
    let product = |p| {
        let [x, y] = inputs(Layout::word(1, p), [(-1.0, 1.0); 2]);
        (x * y).fault()
    };
    assert_eq!([product(63), product(64)], [Fault::None, Fault::IntermediateTooWide]);
    let x = input(0, W, -1.0, 1.0);
    assert_eq!([-127, -128].map(|by| x.then(Op::Scale(by)).fault()), [Fault::None, Fault::IntermediateTooWide]);
    let (widest, beyond) = (input(1, wide(63, 64), 0.0, 1.0), input(1, wide(64, 64), 0.0, 1.0));
    let test = x.with(Op::LESS, -x);
    for (y, fault) in [(widest, Fault::None), (beyond, Fault::FormatTooWide)] {
        for (op, operands) in [(Op::Add, &[y, x][..]), (Op::Add, &[x, y]), (Op::Select, &[test, x, y])] {
            assert_eq!(apply(op, W, operands).fault(), fault);
        }
    }
}

#[test]
fn the_limits_of_the_elementary_functions() {
    let fault = |op, q, p, hi| input(0, Layout::word(q, p), 0.0, hi).then(op).fault();
    let sin = Op::Elementary(Sin);
    assert_eq!([fault(sin, 3, 48, 1.0), fault(sin, 3, 49, 1.0)], [Fault::None, Fault::TooPrecise]);
    assert_eq!(
        [fault(Op::Elementary(Exp), 23, 40, 5.5), fault(Op::Elementary(Exp), 23, 40, 5.6)],
        [Fault::None, Fault::TooPrecise]
    );
    assert_eq!(input(0, Layout::word(7, 8), 100.0, 100.0).then(Op::Elementary(Exp)).fault(), Fault::Overflow);
    // Without an integer bit, 1 is stored as the greatest value.
    let angle = declared(0, Layout::word(0, 5), Declared::WHOLE);
    let cosine = sound(angle.then(Op::Elementary(CosPi)));
    assert_eq!((cosine.ends(), cosine.error()), ((-1.0, 0.96875), 0.03125));
    let small = input(0, Layout::word(0, 5), 0.0, 0.25).then(Op::Elementary(SinPi));
    assert_eq!(sound(small).error(), 0.75 / 32.0);
    assert_eq!(input(0, Layout::word(0, 5), 0.0, 0.5).then(Op::Elementary(Exp)).fault(), Fault::Overflow);
    for value in [1.0, -2.5, 0.3125] {
        let x = input(0, W, value, value);
        for value in [x.then(sin), (x * 0.5).then(Op::Elementary(Exp)), x.with(Op::Elementary(Atan2), x.k(-1.0))] {
            assert_eq!(exhaust(value).unwrap().ends, value.ends());
        }
    }
}

#[test]
fn a_logarithm_needs_one_unit_and_carries_its_error() {
    let ln = |x: V| x.then(Op::Elementary(Ln));
    let logs = [0.0, 0.0625].map(|lo| ln(input(0, W, lo, 7.0)));
    assert_eq!(
        logs.map(|log| (log.fault(), exhaust(log).unwrap().failed)),
        [(Fault::Precondition, true), (Fault::None, false)]
    );
    let x = input(0, W, -1.0, 2.0);
    assert!(sound((ln(x * x - x + 0.7) - x * 0.3).result()).error() < 0.3);
    // The stored argument is positive, but the exact one is not.
    let x = input(0, W, 1.0, 1.0);
    assert_eq!(sound(ln(x * 0.04 + x * 0.04 + x * 0.04 - 0.125)).error(), f64::INFINITY);
}

#[test]
fn formats_mix_only_through_constants_and_wide() {
    let (x, y) = (input(0, W, 0.0, 1.0), input(1, Layout::word(4, 3), 0.0, 1.0));
    let test = sound(x.with(Op::LESS, y));
    assert_eq!([(x + y).fault(), test.select(x, y).fault()], [Fault::MixedFormats; 2]);
    sound(x + y.k(0.5));
    sound(x + apply(Op::Scale(0), wide(4, 3), &[y]));
}

#[test]
fn a_clamp_is_empty_only_between_crossed_constants() {
    let [x, y] = inputs(W, [(-2.0, 2.0), (1.5, 2.0)]);
    let clamp = |lo, hi| x.with(Op::Max, lo).with(Op::Min, hi).fault();
    assert_eq!(clamp(x.k(1.0), x.k(0.5)), Fault::EmptyClamp);
    assert_eq!(
        [clamp(x.k(1.0), x.k(1.0)), clamp(y, x.k(1.0)), clamp(x.k(3.0), y), clamp(y, y - 1.0)],
        [Fault::None; 4]
    );
}

#[test]
fn tables() {
    let entries = table(W, &[1.0, -0.3, 2.0, 0.7]);
    for (lo, hi) in [(0.0, 3.0), (0.25, 0.75), (0.5, 2.0), (1.5, 2.5), (3.0, 3.0), (0.0, 3.1), (-0.1, 1.0)] {
        let value = input(0, W, lo, hi).then(Op::Lookup(entries));
        let seen = exhaust(value).unwrap();
        assert_eq!((value.0.is_broken(), value.ends()), (seen.failed, seen.ends));
    }
}

#[test]
fn only_equal_steps_are_one_value() {
    let [x, y] = inputs(W, [(-1.0, 1.0); 2]);
    let apart = |a: V, b: V| assert_ne!(sound((a - b).result()).ends(), (0.0, 0.0));
    let test = x.with(Op::LESS, y);
    apart(x, y);
    apart(x, input(64, W, -1.0, 1.0));
    apart(x * 0.5, x * 0.25);
    apart(x.then(Op::Scale(1)), x.then(Op::Scale(2)));
    apart(test.select(x, y), test.select(x, -y));
    apart(x * y, apply(Op::Scale(0), W, &[apply(Op::Mul, W.with_rounding(MODES[2]), &[x, y])]));
    apart(x.limit(Op::Saturate, range(0.0, 1.0)), x.limit(Op::Saturate, range(0.0, 0.5)));
    apart(x.limit(Op::Saturate, range(0.0, 1.0)), x.limit(Op::Saturate, range(0.5, 1.0)));
    apart(x.limit(Op::Saturate, range(0.0, 1.0)), x.limit(Op::Saturate, Declared::WHOLE));
    apart(x + opaque(W, range(0.0, 0.25)), x + opaque(W, range(0.0, 0.25)));
    let lookup = |entries: &[f64]| (x + 1.0).then(Op::Lookup(table(W, entries)));
    apart(lookup(&[0.0, 1.0, 2.0]), lookup(&[0.0, 1.0, 3.0]));
    let (short, long) = (Op::Lookup(table(W, &[0.0, 1.0])), Op::Lookup(table(W, &[0.0, 1.0, 2.0])));
    assert!(long.same(&long) && !short.same(&long) && !long.same(&short));

    let saturated = |range| x.limit(Op::Saturate, range);
    let ranges = [range(0.0, 0.5), budgeted(0.0, 0.5, 1.0), Declared::WHOLE];
    for (a, b) in ranges.map(|range| (saturated(range), saturated(range))) {
        assert_eq!(sound((a - b).result()).ends(), (0.0, 0.0));
    }
    let declarations = [ranges[0], ranges[1], ranges[2], budgeted(0.0, 0.5, 2.0)];
    for (i, a) in declarations.iter().enumerate() {
        assert!(declarations.iter().enumerate().all(|(j, b)| a.same(b) == (i == j)));
    }
}

#[test]
fn lost_history_means_unknown_error() {
    let (plain, precise) = (opaque(W, range(-1.0, 1.0)), opaque(W, budgeted(-1.0, 1.0, 0.25)));
    assert_eq!([plain.error(), precise.error(), precise.result().error()], [f64::INFINITY, 0.25, f64::INFINITY]);
    assert_eq!(precise.returned(budgeted(-1.0, 1.0, 9.0)).fault(), Fault::Budget);
    assert_eq!(precise.returned(budgeted(0.0, 1.0, 9.0)).fault(), Fault::Overflow);
    assert_eq!(precise.result().fault(), Fault::None);
    let x = input(0, W, -1.0, 1.0);
    assert!((x + plain).0.is_opaque() && !x.0.is_opaque() && !x.0.is_constant() && x.k(1.0).0.is_constant());
}

/// The stored divisor is positive and the exact one is negative, so the error has the sign that
/// the slope of the quotient denies.
#[test]
fn an_exact_divisor_may_lie_across_the_pole() {
    let x = input(0, Layout::word(6, 4), 1.0, 1.0);
    let divisor = x * 0.04 + x * 0.04 + x * 0.04 - 0.125;
    assert_eq!(divisor.ends(), (0.0625, 0.0625));
    let choice = (x / divisor).with(Op::LESS, x.k(0.0)).select(x.k(5.0), x.k(-5.0));
    assert_eq!(sound(choice.result()).error(), f64::INFINITY);
}

#[test]
fn one_fault_is_reported_once() {
    let x = input(0, W, -4.0, 4.0);
    let (first, constant) = (x * x, x.k(100.0));
    assert!(first.must_report() && !(first + x).must_report() && (first + x).0.is_broken());
    assert!((x + constant).must_report() && !((x + constant) + x).must_report() && !x.must_report());
}
