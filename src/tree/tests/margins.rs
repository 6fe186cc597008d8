//! Margins and capacities, which ordinary programs do not come near.

use super::build::*;
use super::model::sound;
use super::std::vec::Vec;
use crate::analysis::polynomial::Polynomials;
use crate::analysis::search::Search;
use crate::analysis::{bernstein, counterexample, refine};
use crate::arith::int_interval::IntInterval;
use crate::arith::interval::{Interval, pow2};
use crate::arith::layout::Layout;
use crate::kernel::elementary::{exp, trig};
use crate::ops::elementary;
use crate::ops::elementary::Elementary::*;
use crate::ops::fault::Fault;
use crate::ops::limits::Declared;
use crate::ops::op::Op;
use crate::tree::flatten::WHOLE;

/// The polynomials of a value's steps, and the index of its own.
fn expanded(root: V) -> (Polynomials, usize) {
    let (mut steps, mut polynomials) = (flatten(root, WHOLE), Polynomials::new());
    let last = steps.len() - 1;
    refine::expand(&mut steps, last, &mut polynomials);
    (polynomials, last)
}

fn sum(values: impl IntoIterator<Item = V>) -> V {
    values.into_iter().reduce(|sum, value| sum + value).unwrap()
}

/// An end may lie anywhere in its step of the kernel's grid, and the kernel has an error of its own.
#[test]
fn enclosures_allow_for_the_grid_and_the_kernel() {
    for raw in -300..300 {
        let sine = |raw: i128| i128::from(trig::sine62(raw as u64));
        let wanted = Interval::of(IntInterval { lo: sine(raw - 1) - 16, hi: sine(raw + 1) + 16 }, 62);
        assert_eq!(elementary::sine(Interval::of(IntInterval::point(raw), 64)), wanted);

        let exp = |raw: i128, by| Interval::of(IntInterval::point(i128::from(exp::parts(raw as i64, 54).0) + by), 62);
        let wanted = Interval { lo: exp(raw - 1, -256).lo, hi: exp(raw + 1, 256).hi };
        assert_eq!(Exp.image(Layout::word(0, 0), Interval::of(IntInterval::point(raw), 54), Interval::ZERO), wanted);
    }
    let nothing = bernstein::bound(&Polynomials::new(), 0);
    assert!(nothing.lo < 0.0 && nothing.hi > 0.0);
}

#[test]
fn a_budget_below_every_grid_is_not_zero() {
    let budget = Declared { ends: None, budget: Some(number("1e-35")) }.budget().unwrap();
    assert!(0.0 < budget.lo && budget.lo <= 1e-35 && 1e-35 <= budget.hi, "{budget:?}");
}

#[test]
fn a_sum_of_products_is_exact_and_keeps_the_fault_of_any() {
    let list = |layout, slot, ends: [f64; 2]| list(&[0, 1].map(|i| input(slot + i as u32, layout, 0.0, ends[i])));
    let long = Layout::word(100, 0);
    for ends in [[1.0, pow2(70)], [pow2(70), 1.0]] {
        assert_eq!(dot(long, list(long, 0, ends), list(long, 2, ends)).fault(), Fault::IntermediateTooWide);
    }

    let (coarse, fine) = (wide(2, 1), wide(2, 3));
    let dot = dot(Layout::word(3, 2), list(coarse, 0, [1.0; 2]), list(fine, 2, [1.0; 2]));
    let steps = flatten(sound(dot), WHOLE);
    assert_eq!((steps[steps.len() - 2].facts.layout.p, steps[steps.len() - 2].facts.error), (4, Interval::ZERO));
    let cut = flatten(dot * dot, 2);
    assert_eq!(cut.iter().map(|step| step.args[0]).collect::<Vec<_>>(), [0, 0, 0, 2, 1]);
}

#[test]
fn variables_never_make_a_clamp_empty() {
    let [x, low, high] = inputs(Layout::word(3, 1), [(-2.0, 2.0), (1.0, 2.0), (-2.0, -1.0)]);
    assert_eq!(sound(x.with(Op::Max, low).with(Op::Min, high)).ends(), (-2.0, -1.0));
}

#[test]
fn a_cancelled_value_has_nothing_to_round() {
    let x = input(0, Layout::word(3, 2), -1.0, 1.0);
    assert_eq!(sound((x - x).then(Op::Scale(-1)).then(Op::Sqrt).result()).ends(), (0.0, 0.0));
    let mut steps = flatten(x - x, WHOLE);
    refine::expand(&mut steps, 1, &mut Polynomials::new());
    assert_eq!(steps[1].facts.zeros, 128);
}

#[test]
fn the_search_goes_on_to_a_positive_lower_limit() {
    let y = input(0, Layout::word(3, 8), 0.5, 2.0);
    sound((y + 1.0 / y).limit(Op::Narrow, range(1.98, 4.0)));
}

#[test]
fn a_polynomial_that_is_too_large_is_still_bounded() {
    let layout = Layout::word(20, 1);
    let [x, y] = inputs(layout, [(-1.0, 1.0); 2]);
    let cube = |v: V| v.then(Op::Square) * v;
    // Each sum copies some thirty terms, until the pool has no room.
    let dense = cube(x + y + 1.0).then(Op::Square);
    let long = (0..300).fold(dense, |sum, _| sum + x);
    let (polynomials, last) = expanded(long);
    let used = polynomials.forms[..=last].iter().map(|form| form.end).max().unwrap();
    assert!((5970..=6000).contains(&used), "{used}");
    sound((long - x).result());

    let eight: [V; 8] = inputs(layout, [(-1.0, 2.0); 8]);
    let (polynomials, last) = expanded(sum(eight.map(|x| x * x)));
    assert_eq!(bernstein::bound(&polynomials, last), Interval::ALL);
}

#[test]
fn a_form_that_lost_a_power_or_hides_a_function_is_not_linear() {
    let x = input(0, Layout::word(3, 8), -1.0, 1.0);
    for value in [x.then(Op::Square).then(Op::Square).then(Op::Square) + x, 0.5 * x.then(Op::Elementary(Sin))] {
        let (polynomials, last) = expanded(value);
        assert!(!polynomials.is_linear(last));
    }
}

#[test]
fn a_product_is_expanded_up_to_256_terms() {
    let many: [V; 17] = inputs(Layout::word(9, 2), [(-1.0, 1.0); 17]);
    let terms = |count| {
        let (polynomials, last) = expanded(sum(many[..count].iter().copied()).then(Op::Square));
        polynomials.forms[last].end - polynomials.forms[last].start
    };
    assert_eq!([16, 17].map(terms), [136, 2]);
}

#[test]
fn every_input_gets_a_variable_while_there_are_enough() {
    let many: [V; 32] = inputs(Layout::word(9, 2), [(-1.0, 1.0); 32]);
    let (polynomials, last) = expanded(sum(many.map(|x| x * 2.0)));
    let form = polynomials.forms[last];
    assert_eq!(form.end - form.start, 32);
}

#[test]
fn a_failing_input_is_found_at_a_corner_and_inside() {
    let found = |root: V| {
        let mut steps = flatten(root, WHOLE);
        let last = steps.len() - 1;
        assert!(counterexample::find(&mut steps, last));
        steps
            .iter()
            .filter(|step| matches!(step.op, Op::Input(..)))
            .map(|step| step.facts.values().lo)
            .collect::<Vec<_>>()
    };
    // There are more inputs than a box has sides, so the slopes choose the last ones.
    let many: [V; 18] = inputs(Layout::word(6, 2), [(-1.0, 1.0); 18]);
    let alternating = sum(many.iter().enumerate().map(|(i, x)| if i % 2 == 0 { *x } else { -*x }));
    assert_eq!(found(alternating.limit(Op::Narrow, range(-18.0, 17.75))), [1.0, -1.0].repeat(9));
    let x = input(0, Layout::word(3, 1), 0.0, 4.0);
    assert_eq!(found((x * (4.0 - x) - (x - 2.0).then(Op::Abs)).limit(Op::Narrow, range(-4.0, 3.5))), [2.0]);
}

#[test]
fn the_pool_of_terms_is_used_to_its_end() {
    let many: [V; 30] = inputs(Layout::word(20, 1), [(-1.0, 1.0); 30]);
    let terms = |root: V| {
        let (polynomials, last) = expanded(root);
        (polynomials.forms[last].start, polynomials.forms[last].end - polynomials.forms[last].start)
    };
    // The partial sums take 494 places, and each negation 30.
    let negated = |times| (0..times).fold(sum(many), |value, _| -value);
    assert_eq!(terms(negated(183)), (5954, 30));
    assert_eq!(terms(negated(183).then(Op::Scale(0))), (5954, 30));
    assert_eq!(terms(negated(183).then(Op::Abs)), (5984, 2));
    let constant = |times| (0..times).fold(negated(183).with(Op::Min, many[0].k(-40.0)), |value, _| -value);
    assert_eq!([14, 15].map(|times| terms(constant(times))), [(5999, 1), (6000, 0)]);
}

#[test]
fn coefficients_neither_overflow_nor_underflow_unseen() {
    let x = input(0, Layout::word(60, 0), 1e17, 2e17);
    let (polynomials, last) = expanded((0..5).fold(x, |x, _| x.then(Op::Square)));
    let mut terms = polynomials.forms[..=last].iter().flat_map(|form| &polynomials.coefficients[form.start..form.end]);
    assert!(terms.all(|coefficient| coefficient.abs() < 1e220));
    assert_eq!(polynomials.bound(last), Interval::ALL);

    let zero = input(0, Layout::word(3, 2), 0.0, 0.0);
    let (polynomials, last) = expanded(-zero);
    assert!(polynomials.bound(last).lo < 0.0 && polynomials.bound(last).hi > 0.0);
}

#[test]
fn a_sine_that_stops_short_of_one_keeps_its_error() {
    let sine = apply(Op::Elementary(SinPi), Layout::word(0, 4), &[input(0, Layout::word(0, 3), 0.0, 0.375)]);
    assert_eq!((sound(sine).ends().1, sine.error()), (15.0 / 16.0, 0.75 / 16.0));
}

#[test]
fn a_step_that_is_refined_for_its_budget_gets_a_tighter_range_too() {
    let [x, y] = inputs(Layout::word(5, 3), [(-1.0, 1.0), (-8.0, 8.0)]);
    let kept = (x + y * 0.3 - y * 0.3).limit(Op::Narrow, budgeted(-20.0, 20.0, 0.001));
    assert_eq!(sound(kept).ends(), (-1.0, 1.0));
}

#[test]
fn a_search_stops_when_its_cells_run_out() {
    let [x, y] = inputs(Layout::word(3, 40), [(-1.0, 1.0); 2]);
    let ridge = (x * y).then(Op::Abs) - x.then(Op::Abs) * y.then(Op::Abs);
    let steps = flatten(ridge, WHOLE);
    let highest = Search::new(&steps, steps.len() - 1).highest(false, 1.0, f64::MIN, u32::MAX);
    assert!(0.0 < highest && highest < 0.1, "{highest}");
}

#[test]
fn halving_spends_its_budget_on_both_halves() {
    let [a, b, c, d] = inputs(Layout::word(7, 40), [(-1.0, 1.5), (-2.0, 1.0), (-1.0, 1.0), (-0.5, 2.0)]);
    let (polynomials, last) = expanded(sum([a - b, b * c - d, c + a * d].map(|x| x.then(Op::Square))));
    let Interval { lo, hi } = bernstein::bound(&polynomials, last);
    assert_eq!(super::std::format!("{lo:.6} {hi:.6}"), "-1.031250 44.250000");
}
