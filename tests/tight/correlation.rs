//! Code that plain intervals would refuse. Each result type is as narrow as the true range.

use surefix::prelude::*;

type W = Word<U1, U6>;
type Signed = Fix<W, range!(-1, 1)>;
type Unit = Fix<W, range!(0, 1)>;

proved! {
    fn nothing(x: Signed) -> Fix<W, range!(0, 0)> {
        x - x
    }

    fn square(x: Signed) -> Unit {
        x * x
    }

    fn hump(x: Unit) -> Fix<W, range!(0, 0.25)> {
        x * (k!(1) - x)
    }

    fn linear(x: Fix<W, range!(0, 0.5)>, y: Fix<W, range!(0, 0.5)>) -> Unit {
        (x + y) - (x - y)
    }

    /// By intervals, the inner product reaches 7.
    fn inner_step(x: Unit) -> Fix<W, range!(0, 0.4375)> {
        (x * (k!(1) - x) * k!(7, Word<U3, U4>)).shr::<U2>()
    }

    /// By intervals, the divisor reaches zero.
    fn divisor(x: Unit) -> Fix<W, range!(1, 1.33)> {
        (k!(1) - x + x * x).recip()
    }

    /// By intervals, the radicand is negative.
    fn radicand(x: Unit) -> Fix<W, range!(0.5, 0.71)> {
        (k!(0.25) + x - x * x).sqrt()
    }
}

#[test]
fn each_range_is_attained() {
    let proofs =
        [nothing::PROOF, square::PROOF, hump::PROOF, linear::PROOF, inner_step::PROOF, divisor::PROOF, radicand::PROOF];
    for proof in proofs {
        let report = proof.verify();
        assert!(report.is_exhaustive() && report.range() == proof.range(), "{report}");
    }
}

#[test]
fn the_error_bound_uses_the_tight_range() {
    type Fine = Word<U3, U12>;
    proved! {
        fn scaled(x: Fix<Fine, range!(0, 2)>) -> Fix<Fine> {
            k!(0.3) * (x * (k!(2) - x))
        }

        fn cancelled(x: Fix<Fine, range!(0, 2)>) -> Fix<Fine> {
            let rounded = k!(0.3) * x;
            (rounded + x) - rounded
        }
    }
    // In steps: the last rounding, 0.3 of the first, and the constant's 0.2 times 1, not times 4.
    let steps = scaled::PROOF.error().unwrap() * 4096.0;
    assert!((0.5..0.86).contains(&steps), "{steps}");
    scaled::PROOF.verify();
    assert_eq!((cancelled::PROOF.range(), cancelled::PROOF.error()), ((0.0, 2.0), Some(0.0)));
}

/// Results share the work that tightens a certificate, but not the work that proves them safe.
#[test]
fn each_element_of_a_long_result_is_searched() {
    type W = Word<U3, U12>;
    proved! {
        fn blend(v: Vector<W, U20, range!(0, 1)>, x: Fix<W, range!(0.5, 2)>) -> Vector<W, U20, range!(0, 0.55)> {
            v * (x / (k!(1) + x * x))
        }
    }
    assert_eq!(blend::PROOF.verify().range().0, 0.0);
    assert_eq!(blend(Vector::from_elements([Fix::MAX; 20]), Fix::new(k!(1))).at::<U19>().to_f64(), 0.5);
}
