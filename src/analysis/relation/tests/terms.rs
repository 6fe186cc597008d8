//! Building a model, and the changes to one that are to keep every run.

use super::super::model::{ALWAYS, Kind, Model, NEVER, Term};
use super::formula::formula;
use super::runs::{ALGEBRAIC, ALL, OTHERS, PIECEWISE, Sample, WAVES, operation};
use super::std::vec::Vec;
use super::{Dice, holds, span};
use crate::arith::interval::Interval;

fn with_variables() -> (Model, [usize; 3]) {
    let mut model = Model::new(false);
    let variables = [(); 3].map(|()| model.push(Term::new(Kind::Free, 0, 0, span(0.0, 9.0))));
    (model, variables)
}

#[test]
fn terms_are_one_only_if_their_values_are() {
    let ((mut model, variables), mut seen) = (with_variables(), Vec::new());
    let value = |at: usize| [0.7, 1.9, 3.1][at - variables[0]];
    for &kind in [&[Kind::Add, Kind::Sub, Kind::Mul], ALGEBRAIC, PIECEWISE, WAVES, OTHERS].concat().iter() {
        for (a, b) in variables.into_iter().flat_map(|a| variables.map(|b| (a, b))) {
            let (at, wanted) = (model.apply(kind, a, b), operation(kind, value(a), value(b)));
            let term = model.terms[at];
            assert_eq!(operation(term.kind, value(term.a), value(term.b)), wanted, "{kind:?} {a} {b}");
            assert_eq!(matches!(term.kind, Kind::Square), matches!(kind, Kind::Mul) && a == b);
            seen.push((kind, a, b, at));
        }
    }
    assert!(seen.into_iter().all(|(kind, a, b, at)| model.apply(kind, a, b) == at));
    let noisy = Term { noise: span(0.0, 1.0), ..Term::new(Kind::Add, variables[0], variables[1], Interval::ALL) };
    for term in [noisy, Term::new(Kind::Test, 2, 2, span(0.0, 1.0)), Term::new(Kind::Either, 2, 3, Interval::ALL)] {
        let len = model.len;
        assert_eq!([model.push(term), model.push(term)], [len, len + 1]);
    }
}

#[test]
fn a_shared_term_keeps_only_the_ranges_that_hold_on_every_run() {
    let (one, other) = (span(0.0, 2.0), span(1.0, 3.0));
    for (sure, wanted) in
        [([true, true], span(1.0, 2.0)), ([true, false], one), ([false, true], other), ([false, false], span(0.0, 3.0))]
    {
        let (mut model, [x, y, _]) = with_variables();
        model.push(Term { sure: sure[0], error: one, ..Term::new(Kind::Add, x, y, one) });
        model.push(Term { sure: sure[1], error: other, ..Term::new(Kind::Add, y, x, other) });
        let root = model.root();
        assert_eq!((root.range, root.error, root.sure), (wanted, span(0.0, 3.0), sure != [false; 2]));
    }
}

#[test]
fn conditions_that_are_settled_add_no_term() {
    let (mut model, [x, ..]) = with_variables();
    let pairs = [(x, ALWAYS), (ALWAYS, x), (x, NEVER), (NEVER, x)];
    assert_eq!(pairs.map(|(a, b)| model.given(a, b)), [x, x, NEVER, NEVER]);
    assert_eq!(pairs.map(|(a, b)| model.either(a, b)), [ALWAYS, ALWAYS, x, x]);
}

#[test]
fn narrowing_keeps_every_run_that_it_is_to_keep() {
    for (seed, mut dice) in Dice::each(300) {
        let sample = Sample::new(&mut dice, ALL, false);
        let (propagated, root) = (sample.model.propagated(), sample.model.len - 1);
        for run in sample.runs.iter().take(6) {
            let Some([value, _]) = run[root].values else { continue };
            let (mut model, [below, above]) = (propagated, [(); 2].map(|()| dice.pick(&[1e-11, 0.1, f64::INFINITY])));
            model.narrow(root, span(value - below, value + above), 1);
            for (at, point) in run.iter().enumerate() {
                let range = model.terms[at].range;
                assert!(point.values.is_none_or(|[value, _]| holds(range, value)), "seed {seed}, term {at}: {range:?}");
            }
        }
    }
}

#[test]
fn a_product_or_a_quotient_of_zero_leaves_an_operand_free() {
    let ranges = |text, ranges| {
        let model = formula(text, ranges).propagated();
        [model.terms[0].range, model.terms[1].range]
    };
    assert_eq!(ranges("a 0 a b * >= if", &[(0.0, 1.0); 2]), [span(0.0, 1.0); 2]);
    assert_eq!(ranges("a a b * 0 == if", &[(-1.0, 1.0), (1.0, 2.0)]), [Interval::ZERO, span(1.0, 2.0)]);
    assert_eq!(ranges("b a b / 1 + 1 == if", &[(0.0, 0.0), (-1.0, 2.0)])[1], span(-1.0, 2.0));
    let mut model = formula("a b /", &[(0.0, 0.0), (-1.0, 2.0)]);
    model.narrow(2, span(-1.0, 1.0), 1);
    assert_eq!(model.terms[1].range, span(-1.0, 2.0));
}

#[test]
fn a_test_on_one_side_of_a_choice_narrows_nothing() {
    let model = formula("a a 0 >= if 2 or", &[(-1.0, 1.0)]).propagated();
    assert_eq!(model.terms[0].range, span(-1.0, 1.0));
}

#[test]
fn a_term_that_is_cut_has_its_whole_error_for_noise() {
    let (noise, error) = (span(0.0, 0.1), span(-1.0, 1.0));
    for (of_errors, range, error, wanted) in [
        (true, span(0.0, 9.0), error, Some(error)),
        (false, span(0.0, 9.0), Interval::ALL, Some(Interval::ZERO)),
        (true, span(0.0, 9.0), Interval::ALL, None),
        (false, Interval::ALL, error, None),
    ] {
        let (mut model, [x, y, _]) = with_variables();
        let at = model.push(Term { noise, error, ..Term::new(Kind::Add, x, y, range) });
        model.of_errors = of_errors;
        model.cut(at, Kind::Free);
        assert_eq!(model.root().kind.is_leaf().then_some(model.root().noise), wanted);
    }
}
