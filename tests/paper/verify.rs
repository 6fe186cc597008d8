//! The one-line test, on functions that use every operation.

use surefix::prelude::*;

type W = Word<U3, U12>;
type X = Fix<W, range!(-2, 2)>;
type Small = Fix<Word<U3, U4>, range!(-2, 2)>;

proved! {
    fn law(target: X, speed: X) -> Fix<W, range!(-7, 7)> {
        k!(1.5) * (target - speed) + k!(0.3) * target
    }

    fn square(x: Small) -> Fix<Word<U3, U4>> {
        x * x
    }

    fn pieces(a: X, b: X) -> (Fix<W>, Fix<W>, Fix<W, range!(-0.3, 0.7)>) {
        (select(a.below(b), -a.abs(), a.min(b)), a / b.max(k!(0.7)), (a * b).saturate::<Fix<W, range!(-0.3, 0.7)>>())
    }

    #[allow(deprecated, reason = "the error is gross on purpose")]
    fn functions(a: X, b: X) -> (Fix<W>, Fix<W>, Fix<W>, Fix<W>) {
        ((k!(0.3) * a).sin() + b.cos(), a.exp(), a.atan2(b), (k!(0.1) * a).abs().sqrt())
    }

    fn table(x: X) -> Fix<W> {
        x.lookup(k!([0.1, -3, 2.7, 0.4]), k!(-2), k!(2))
    }

    fn turn(phase: Angle<i16>, x: X) -> (Angle<i16>, Fix<W>, Fix<W>) {
        let next = phase + Angle::<i16>::from_radians(x);
        (next, next.sin::<W>(), phase.to_radians::<W>())
    }

    fn chosen(flag: bool, x: X) -> X {
        select(flag, x, -x)
    }
}

#[test]
fn the_worst_error_is_near_the_bound() {
    let (report, bound) = (law::PROOF.verify(), law::PROOF.error().unwrap());
    assert!(!report.is_exhaustive());
    assert_eq!(report.range(), law::PROOF.range());
    assert!((0.9 * bound..=bound).contains(&report.worst_error().unwrap()), "{report}");
}

#[test]
fn few_inputs_are_all_tried() {
    let report = square::PROOF.verify();
    assert_eq!((report.input_count(), report.is_exhaustive()), (65, true));
    assert_eq!(report.worst_error(), Some(7.0 / 256.0));
}

#[test]
fn every_operation_has_an_exact_value() {
    for proof in [pieces::PROOF, functions::PROOF, table::PROOF, turn::PROOF] {
        let report = proof.try_verify(600, 1).unwrap();
        let worst = report.worst_error().unwrap();
        assert!(0.0 < worst && worst <= proof.error().unwrap(), "{report}");
    }
}

#[test]
fn a_lost_history_is_reported() {
    let report = chosen::PROOF.verify();
    assert_eq!((report.worst_error(), report.range()), (None, (-2.0, 2.0)));
    assert!(report.to_string().contains("only the range checked"), "{report}");
}
