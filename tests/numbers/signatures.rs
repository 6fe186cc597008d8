//! What `proved!` accepts.

use static_assertions::const_assert;
use surefix::prelude::*;

type W = Word<U7, U8>;
type X = Fix<W, range!(0, 1)>;

proved! {
    /// Each argument has its own weight.
    #[inline]
    #[must_use]
    pub(crate) fn sixteen(
        a: X, b: X, c: X, d: X, e: X, f: X, g: X, h: X, i: X, j: X, k: X, l: X, m: X, n: X, o: X, p: X,
    ) -> (Fix<W>, Fix<W, range!(0, 0)>) {
        let low = a + k!(2) * b + k!(3) * c + k!(4) * d + k!(5) * e + k!(6) * f + k!(7) * g + k!(8) * h;
        (low - i - k!(2) * j - k!(3) * k - k!(4) * l - k!(5) * m - k!(6) * n - k!(7) * o - k!(8) * p, p - p)
    }

    #[cfg(any())]
    fn absent(x: X) -> X {
        x + x
    }

    fn kinds(on: bool, v: Vector<W, U2, range!(-1, 1)>, turn: Angle<i16>, x: X) -> (bool, Vector<W, U2>, Angle<i16>, X) {
        (!on, v * x, -turn, select(on, x, k!(0)))
    }

    fn branches(x: X, rounds: Fix<Word<U3, U0>, range!(0, 5)>) -> X {
        let mut power: X = x.narrow();
        for _ in 0..rounds.to_int::<u8>() {
            power = (power * x).narrow();
        }
        if power < k!(0.1) { X::MIN } else { power }
    }

    #[allow(dead_code)]
    fn never_called(x: X) -> Fix<W, range!(0, 0.5, error = 0.001953125)> {
        x * k!(0.5)
    }
}

const_assert!(never_called::PROOF.range().1 == 0.5 && never_called::PROOF.integer_bits().unwrap() == 1);

#[test]
fn sixteen_arguments_keep_their_places() {
    for place in 0..16 {
        let [a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p] =
            core::array::from_fn(|i| if i == place { X::MAX } else { X::MIN });
        let weight = if place < 8 { place as f64 + 1.0 } else { 7.0 - place as f64 };
        assert_eq!(sixteen(a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p).0.to_f64(), weight);
    }
    let proof = sixteen::PROOF;
    assert_eq!((proof.range(), proof.error(), proof.integer_bits()), ((-36.0, 36.0), Some(0.0), Some(6)));
    assert_eq!((proof.result_count(), proof.result(1).range()), (2, (0.0, 0.0)));
    proof.verify();
}

#[test]
fn every_kind_of_value_goes_in_and_out() {
    let (half, v) = (X::new(k!(0.5)), Vector::try_from_f64([1.0, -0.5]).unwrap());
    let (off, scaled, turn, x) = kinds(true, v, Angle::from_raw(100), half);
    assert_eq!((off, scaled.as_raw(), turn.to_raw(), x), (false, &[128, -64][..], -100, half));
    kinds::PROOF.verify();
}

#[test]
fn a_body_may_loop_and_branch_through_declared_types() {
    let power = |rounds| branches(X::new(k!(0.5)), Fix::try_from_raw(rounds).unwrap()).to_f64();
    assert_eq!([0, 2, 3].map(power), [0.5, 0.125, 0.0]);
    assert_eq!((branches::PROOF.range(), branches::PROOF.error()), ((0.0, 1.0), None));
}
