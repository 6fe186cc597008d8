//! Conversions, against the `fixed` crate's own arithmetic. `ui-tests/build/fixed_*` has the refusals.

use fixed::types::*;
use surefix::prelude::*;

#[test]
fn every_value_comes_in_unchanged_or_is_refused() {
    type X = Fix<Word<U3, U12>, range!(-2, 3.3)>;
    macro_rules! from {
        ($($name:ident)*) => {$(
            for value in ($name::MIN.to_bits()..=$name::MAX.to_bits()).map($name::from_bits) {
                let wanted = Some(value.to_num::<f64>()).filter(|x| (-2.0..=3.3).contains(x));
                assert_eq!(X::try_from(value).ok().map(X::to_f64), wanted, "{value}");
            }
        )*};
    }
    from!(I8F0 I4F4 I0F8 U8F0 U0F8 I4F12 U4F12 I12F4 U16F0);
}

#[test]
fn every_value_goes_out_unchanged() {
    for raw in -64..=63 {
        let x = Fix::<Word<U3, U4>, range!(-4, 3.9375)>::try_from_raw(raw).unwrap();
        let wide: [f64; 3] = [I16F16::from(x).to_num(), I3F61::from(x).to_num(), I3F125::from(x).to_num()];
        assert_eq!((I3F5::from(x).to_num::<f64>(), wide), (x.to_f64(), [x.to_f64(); 3]));
        // A computed value needs only its proved range to fit, so it may go to an unsigned type.
        assert_eq!(U3F5::from(x.abs()).to_num::<f64>(), x.to_f64().abs());
        assert_eq!(U5F11::from(x.wide().pow::<U2>()).to_num::<f64>(), x.to_f64().powi(2));
    }
}

#[test]
fn the_widest_types_keep_their_ends() {
    type Whole = Fix<Word<U127, U0>>;
    assert_eq!([I128F0::from(Whole::MIN), Whole::MAX.into()], [I128F0::MIN, I128F0::MAX]);
    assert_eq!(Whole::try_from(I128F0::MIN), Ok(Whole::MIN));
    assert_eq!(Whole::try_from(U128F0::MAX >> 1u32), Ok(Whole::MAX));
    assert_eq!(Whole::try_from(U128F0::MAX).unwrap_err().value(), 2f64.powi(128));
    assert_eq!(Fix::<Word<U63, U64>>::try_from(I128F0::MIN).unwrap_err().value(), -(2f64.powi(127)));
    // Twice the greatest i128.
    assert_eq!(U0F128::from(Fix::<Word<U0, U127>, range!(0, 0.75)>::MAX), 0.75);
    assert_eq!(I0F8::from(Fix::<Word<U3, U0>, range!(0, 0)>::MAX), 0);
}
