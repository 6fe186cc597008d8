//! The ways in and out.

use crate::oracle::{Declared, Q, round, value};
use surefix::prelude::*;
use surefix::{Layout, Mode};

type W = Word<U3, U4>;
type Volts = Fix<W, range!(-0.7, 3.3)>;

#[test]
fn raw_values_are_checked_against_the_range() {
    for raw in i8::MIN..=i8::MAX {
        let wanted = (-11..=52).contains(&raw).then_some(raw);
        assert_eq!(Volts::try_from_raw(raw).ok().map(Fix::to_raw), wanted);
        assert_eq!(Volts::try_from_raw_int(i64::from(raw)).ok().map(Fix::to_raw), wanted);
        assert_eq!(Volts::try_from_int(raw).ok().map(Fix::to_f64), (0..=3).contains(&raw).then_some(raw.into()));
        assert_eq!(Volts::saturating_from_raw(raw).to_raw(), raw.clamp(-11, 52));
    }
    // These have low bits that are in range.
    assert!(Volts::try_from_raw_int(256u16).is_err() && Volts::try_from_int(1i128 << 124).is_err());
    assert!(Fix::<Word<U63, U0>>::try_from_raw_int(u64::MAX).is_err());
    // A format that leaves bits of its integer unused.
    assert!(Fix::<Word<U2, U3>>::try_from_raw(32).is_err());
    assert_eq!(Fix::<Word<U2, U3>>::saturating_from_raw(-128).to_f64(), -4.0);
}

fn floats_round<R: Mode>() {
    let layout = Layout::of::<Word<U3, U4, R>>();
    let sixty_fourths = (-520..=520).map(|n| f64::from(n) / 64.0);
    for x in sixty_fourths.flat_map(|x| [x.next_down(), x, x.next_up()]) {
        let wanted = i8::try_from(round(&Q::from_float(x).unwrap(), layout)).ok();
        assert_eq!(Fix::<Word<U3, U4, R>>::try_from_f64(x).ok().map(Fix::to_raw), wanted, "{x}");
    }
    for x in Fix::<Word<U3, U4, R>>::all() {
        assert_eq!(x.to_int::<i128>(), round(&value(x), Layout::of::<Word<U4, U0, R>>()));
        assert_eq!((Q::from_float(x.to_f64()), Q::from_float(x.to_f32())), (Some(value(x)), Some(value(x))));
    }
}

#[test]
fn floats_and_integers_round_as_the_format_says() {
    floats_round::<Nearest>();
    floats_round::<NearestEven>();
    floats_round::<Floor>();
    floats_round::<TowardZero>();
}

#[test]
fn a_declared_end_is_accepted_and_nothing_beyond_it() {
    assert_eq!([-0.7, 3.3].map(|end| Volts::try_from_f64(end).unwrap()), [Volts::MIN, Volts::MAX]);
    assert_eq!([-0.7, 3.3].map(|end| Volts::try_from_f32(end).unwrap()), [Volts::MIN, Volts::MAX]);
    assert_eq!([Volts::new(k!(-0.7)), Volts::new(k!(3.3))], [Volts::MIN, Volts::MAX]);
    for x in [-0.700001, 3.300001, 1e300, f64::INFINITY, f64::NEG_INFINITY, f64::NAN] {
        assert!(Volts::try_from_f64(x).is_err() && Volts::try_from_f32(x as f32).is_err(), "{x}");
    }
}

#[test]
fn floats_at_the_ends_of_the_widest_integers() {
    let (two63, two127) = (2f64.powi(63), 2f64.powi(127));
    assert_eq!(Fix::<Word<U63, U0>>::try_from_f64(-two63).unwrap().to_raw(), i64::MIN);
    assert_eq!(Fix::<Word<U127, U0>>::try_from_f64(-two127).unwrap().to_raw(), i128::MIN);
    assert!(Fix::<Word<U63, U0>>::try_from_f64(two63).is_err() && Fix::<Word<U127, U0>>::try_from_f64(two127).is_err());
    assert_eq!(Fix::<Word<U0, U127, Floor>>::try_from_f64(-5e-324).unwrap().to_raw(), -1);
    assert_eq!((Fix::<Word<U0, U127>>::MIN.to_f32(), Fix::<Word<U0, U127>>::MAX.to_int::<i8>()), (-1.0, 1));
}

#[test]
fn errors_give_the_value_and_the_range() {
    let texts = [
        (Volts::try_from_f64(f64::NAN), "NaN is outside the range [-0.688, 3.25]"),
        (Volts::try_from_f64(4.5), "4.5 is outside the range [-0.688, 3.25]"),
        (Volts::try_from_raw(64), "4 (raw 64) is outside the range [-0.688, 3.25]"),
        (Volts::try_from_int(-1), "-1 is outside the range [-0.688, 3.25]"),
    ];
    for (outcome, text) in texts {
        assert_eq!(outcome.unwrap_err().to_string(), text);
    }
    let error = Volts::try_from_raw(-16).unwrap_err();
    assert_eq!((error.value(), error.range(), error.element()), (-1.0, (-0.6875, 3.25), None));
}

#[test]
fn a_proved_range_fits_a_register() {
    type Duty = Fix<Word<U16, U15>, range!(0, 65535)>;
    assert_eq!([Duty::MIN, Duty::new(k!(40000.5)), Duty::MAX].map(Fix::to_int::<u16>), [0, 40001, u16::MAX]);
    assert_eq!(Duty::MAX.to_raw_int::<u32>(), 65535 << 15);
    let level = Fix::<Word<U3, U12>, range!(-1, 1)>::MAX;
    assert_eq!(((level + k!(1)).wide() * k!(127.5, Word<U7, U1>)).to_int::<u8>(), 255);
}
