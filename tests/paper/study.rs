//! Algorithms as values: the compiler's verdicts, wrapping runs, the searches, and bad input.

use crate::model::ratio;
use surefix::Layout;
use surefix::prelude::*;
use surefix::study::{Algorithm, Refusal};

type W = Word<U3, U12>;
type X = Fix<W, range!(-2, 2)>;

proved! {
    fn typed(target: X, speed: X) -> Fix<W> {
        k!(1.3) * (target - speed) + k!(0.25) * target * target
    }

    fn mixed(v: Vector<W, U2, range!(-1, 1)>, x: X) -> Fix<W> {
        v.dot(k!([0.3, -0.7])).wide() * x + k!(0.1)
    }

    fn branching(x: X) -> X {
        if x > k!(0) { x.narrow::<X>() } else { X::default() }
    }
}

fn law(gain: f64) -> Algorithm {
    let algorithm = Algorithm::build("law", Layout::of::<W>(), |b| {
        let (target, speed) = (b.input("target", -2, 2), b.input("speed", -2, 2));
        [b.constant(gain) * (target - speed) + b.constant(0.25) * target * target]
    });
    algorithm.unwrap()
}

fn text<T>(result: Result<T, Refusal>) -> String {
    result.err().expect("it should be refused").to_string()
}

#[test]
fn the_bounds_are_the_compilers() {
    assert_eq!(law(1.3).check().unwrap(), [typed::PROOF.result(0)]);
    for proof in [typed::PROOF, mixed::PROOF] {
        assert_eq!(proof.algorithm().unwrap().check().unwrap(), [proof.result(0)]);
    }
}

#[test]
fn the_refusal_is_the_compilers() {
    let algorithm = Algorithm::build("law", Layout::of::<W>(), |b| {
        let (target, speed) = (b.input("target", -2, 2), b.input("speed", -2, 2));
        [(b.constant(2.5) * (target - speed) + b.constant(0.25) * target).within(-7, 7)]
    });
    let (refusal, compiler) = (text(algorithm.unwrap().check()), include_str!("../../ui-tests/check/law.stderr"));
    assert!(refusal.lines().count() >= 3 && refusal.lines().all(|line| compiler.contains(line)), "{refusal}");
}

#[test]
fn a_run_wraps_and_names_the_first_dirty_step() {
    let (clean, dirty) = (law(2.5).run(&[1.0, -1.0]).unwrap(), law(2.5).run(&[2.0, -2.0]).unwrap());
    assert_eq!((clean.results(), clean.first_dirty()), (&[5.25][..], None));
    assert_eq!((dirty.steps(), dirty.first_dirty()), (&[4.0, -6.0, 0.5, 1.0, -5.0, -5.0][..], Some(2)));
    assert_eq!(dirty.raw_results(), [-5 << 12]);
    assert_eq!(law(2.5).in_format(Layout::word(4, 3)).run(&[2.0, -2.0]).unwrap().results(), [11.0]);
}

#[test]
fn an_imported_function_runs_as_it_ships_and_in_rationals() {
    let algorithm = mixed::PROOF.algorithm().unwrap();
    let shipped = mixed(Vector::try_from_f64([1.0, -0.5]).unwrap(), X::MIN);
    assert_eq!(algorithm.run(&[1.0, -0.5, -2.0]).unwrap().results(), [shipped.to_f64()]);
    let exact = algorithm.run_exact(&[ratio(1, 1), ratio(-1, 2), ratio(-2, 1)]).unwrap();
    assert_eq!(exact, [Some(ratio(-6, 5)..=ratio(-6, 5))]);
    let coarse = algorithm.in_format(Layout::word(2, 3));
    assert!(coarse.try_verify(10_000, 0).unwrap().unwrap().is_exhaustive());
}

#[test]
fn the_searches_agree_with_trying_every_format() {
    let law = law(2.3);
    assert_eq!(law.smallest_safe_format(), Some(Layout::word(4, 12)));
    for budget in [0.5, 0.03, 0.002] {
        let meets = |format| law.in_format(format).check().is_ok_and(|bounds| bounds[0].error().unwrap() <= budget);
        let fewest = (0..20).find(|&bits| (0..=bits.min(6)).any(|q| meets(Layout::word(q, bits - q))));
        let found = law.smallest_format_within(budget).unwrap();
        assert!(meets(found) && Some(found.integer_bits() + found.fraction_bits()) == fewest, "{budget}: {found}");
    }
}

#[test]
fn a_search_can_find_nothing() {
    let inverse = Algorithm::build("inverse", Layout::word(3, 4), |b| [b.constant(1) / b.input("x", -1, 1)]).unwrap();
    assert_eq!((inverse.smallest_safe_format(), inverse.smallest_format_within(1.0)), (None, None));
    let third = Algorithm::build("third", Layout::word(3, 4), |b| [b.input("x", -1, 1) / b.constant(3)]).unwrap();
    assert_eq!([0.0, -1.0, f64::NAN].map(|budget| third.smallest_format_within(budget)), [None; 3]);
}

#[test]
fn bad_input_is_refused() {
    let law = law(1.3);
    assert_eq!(text(law.run(&[1.0])), "`law` takes 2 inputs, but was given 1");
    assert_eq!(text(law.run(&[0.0, 2.5])), "speed = 2.5 is outside the range [-2, 2]");
    assert_eq!(text(law.run(&[f64::NAN, 0.0])), "target = NaN is outside the range [-2, 2]");
    assert_eq!(text(law.run_raw(&[3 << 12, 0])), "target = 3 is outside the range [-2, 2]");
    assert!(text(law.in_format(Layout::word(3, 0)).run(&[0.0, 0.0])).contains("0.25 rounds to zero"));
    assert!(text(law.in_format(Layout::word(u32::MAX, u32::MAX)).domain()).contains("128"));
    assert!(text(Algorithm::build("f", Layout::word(3, 4), |b| [b.input("x", "one", 2)])).contains("malformed"));
    assert!(text(Algorithm::build("f", Layout::word(3, 4), |b| [b.constant(1)])).contains("at least one input"));
    assert!(text(branching::PROOF.algorithm()).contains("it has a branch"));
}
