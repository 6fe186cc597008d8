//! Quotients, powers, polynomials, tables and angles.

use surefix::prelude::*;

type W = Word<U3, U8>;
type X = Fix<W, range!(-1.5, 1.5)>;

proved! {
    fn powers(x: X) -> (Fix<W>, Fix<W>, Fix<W>, Fix<W>) {
        (x.pow::<U1>(), x.pow::<U3>(), x.pow::<U4>(), x.pow::<U5>())
    }

    /// The Chebyshev polynomial of degree 5, whose intervals would reach 41.
    fn chebyshev(x: Fix<Word<U5, U10>, range!(-1, 1)>) -> Fix<Word<U5, U10>, range!(-1.01, 1.01)> {
        x.polyval(k!([16, 0, -20, 0, 5, 0]))
    }

    fn table(x: X) -> Fix<Word<U7, U4>> {
        x.lookup(k!([90, 40.1, 10, 25], Word<U7, U4>), k!(-1.5), k!(1.5))
    }

    fn table_backward(x: X) -> Fix<Word<U7, U4>> {
        x.lookup(k!([25, 10, 40.1, 90], Word<U7, U4>), k!(1.5), k!(-1.5))
    }

    #[allow(deprecated, reason = "the error is gross on purpose")]
    fn around(angle: Angle<i8>, turns: Fix<Word<U2, U1>>) -> (Angle<i8>, Angle<i8>, Fix<W>, Fix<W>) {
        let step = Angle::<i8>::from_turns(turns.shr::<U1>());
        (angle + step, -angle - Angle::<i8>::from_radians(turns), angle.to_radians::<W>(), angle.to_turns::<W>())
    }
}

#[test]
fn each_holds_on_every_input() {
    for proof in [powers::PROOF, chebyshev::PROOF, table::PROOF, table_backward::PROOF, around::PROOF] {
        let report = proof.try_verify(5000, 0).unwrap();
        assert!(report.is_exhaustive() && report.worst_error().is_some() && proof.error().is_some(), "{report}");
    }
}

#[test]
fn powers_and_polynomials_have_the_right_values() {
    let (first, third, fourth, fifth) = powers(X::MIN);
    assert_eq!([first, third, fourth, fifth].map(Fix::to_f64), [-1.5, -3.375, 5.0625, -7.59375]);
    assert_eq!(powers::PROOF.result(2).range(), (0.0, 5.0625));
    for raw in -1024..=1024 {
        let x = Fix::try_from_raw(raw).unwrap();
        let error = chebyshev(x).to_f64() - (5.0 * x.to_f64().acos()).cos();
        assert!(Some(error.abs()) <= chebyshev::PROOF.error(), "{x}");
    }
}

#[test]
fn a_table_is_read_at_its_entries_and_between_them() {
    for (x, wanted) in [(-1.5, 90.0), (-0.5, 40.125), (0.0, 25.0625), (0.5, 10.0), (1.25, 21.25), (1.5, 25.0)] {
        let x = X::try_from_f64(x).unwrap();
        assert_eq!([table(x).to_f64(), table_backward(x).to_f64()], [wanted; 2]);
    }
    assert_eq!(table::PROOF.range(), (10.0, 90.0));
}

#[test]
fn an_angle_wraps() {
    let half = Fix::new(k!(1));
    let (opposite, _, radians, turns) = around(Angle::from_raw(96), half);
    assert_eq!((opposite.to_string(), radians.to_f64(), turns.to_f64()), ("-45°".into(), 2.35546875, 0.375));
    assert_eq!((-Angle::from_raw(i32::MIN)).to_raw(), i32::MIN);
    assert_eq!((Angle::from_raw(i64::MAX) + Angle::from_raw(1)).to_raw(), i64::MIN);
    // 100 radians are 15.915494 turns.
    assert_eq!(Angle::<i16>::from_radians(Fix::<Word<U7, U8>>::new(k!(100))).to_raw(), -5538);
}

/// A constant divisor becomes a product and a shift, which must give the same bits.
macro_rules! divisors {
    ($format:ty, $raw:expr, $($divisor:literal)*) => {$(
        let x = Fix::<$format>::try_from_raw($raw).unwrap();
        assert_eq!(x / k!($divisor), x / Fix::<$format, range!(1, 32767)>::new(k!($divisor)), "{x} / {}", $divisor);
    )*};
}

#[test]
fn a_constant_divisor_gives_what_a_variable_one_does() {
    for raw in i16::MIN..=i16::MAX {
        divisors!(Word<U15, U0, NearestEven>, raw, 3 6 7 10 641 1024 32767);
        divisors!(Word<U15, U48, TowardZero>, i64::from(raw) * 0xffff_fffe_c001, 1.1 7 32766.9);
    }
}
