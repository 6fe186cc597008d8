//! The code that ships against the bit streams, in each rounding mode.

use crate::model::*;
use proptest::prelude::*;
use surefix::exact::Sfp;
use surefix::prelude::*;
use surefix::{Format, Layout, Mode};

fn bits<F: Format, B>(x: Fix<F, B>) -> Sfp {
    let (raw, format): (i128, _) = (x.to_raw().into(), Layout::of::<F>());
    sfp(&(Q::from_integer(raw.into()) * delta(format)), format)
}

/// Compares values, since the streams have two zeros.
macro_rules! agree {
    ($a:expr, $b:expr, $format:ty) => {{
        let (a, b, mode) = ($a, $b, Layout::of::<$format>().rounding());
        assert_eq!(bits(a + b).to_rational(), bits(a).plus(&bits(b)).to_rational(), "{a} + {b}");
        assert_eq!(bits(a - b).to_rational(), bits(a).plus(&bits(b).negated()).to_rational(), "{a} - {b}");
        assert_eq!(bits(a * b).to_rational(), bits(a).times(&bits(b), mode).to_rational(), "{a} * {b}, {mode:?}");
    }};
}

fn in_mode<R: Mode>() {
    let small = |raw| Fix::<Word<U3, U3, R>, range!(-2.75, 2.75)>::try_from_raw(raw).unwrap();
    for (a, b) in (-22..=22).flat_map(|a| (-22..=22).map(move |b| (a, b))) {
        agree!(small(a), small(b), Word<U3, U3, R>);
    }
    proptest!(seeded(200), |(a in -1i64 << 55..1 << 55, b in -1i64 << 55..1 << 55, zeros in 0..30u32)| {
        // Low zeros make ties likely.
        let (a, b) = (a >> zeros << zeros, b >> zeros << zeros);
        let medium = |raw: i64| Fix::<Word<U15, U16, R>, range!(-128, 128)>::try_from_raw_int(raw >> 32).unwrap();
        agree!(medium(a), medium(b), Word<U15, U16, R>);
        let large = |raw| Fix::<Word<U15, U48, R>, range!(-128, 128)>::try_from_raw(raw).unwrap();
        agree!(large(a), large(b), Word<U15, U48, R>);
    });
}

#[test]
fn sums_and_products() {
    in_mode::<Nearest>();
    in_mode::<NearestEven>();
    in_mode::<Floor>();
    in_mode::<TowardZero>();
}

type X = Fix<Word<U3, U4, TowardZero>, range!(-1.5, 1.5)>;

proved! {
    #[allow(deprecated, reason = "the format is coarse so that every input can be tried")]
    fn law(x: X, y: X) -> Fix<Word<U3, U4, TowardZero>> {
        let exact = (x.wide() * y - k!(0.3) * x).narrow::<Fix<Word<U3, U4, TowardZero>>>();
        exact + vector![x, y].dot(k!([0.7, -1.1])).abs() * k!(0.4) - y.shr::<U2>()
    }
}

#[test]
fn a_proved_function_on_every_input() {
    let algorithm = law::PROOF.algorithm().unwrap();
    for (x, y) in (-24..=24).flat_map(|x| (-24..=24).map(move |y| (x, y))) {
        let shipped = law(X::try_from_raw_int(x).unwrap(), X::try_from_raw_int(y).unwrap());
        let inputs = [ratio(x, 16), ratio(y, 16)];
        assert_eq!(algorithm.run_bits(&inputs).unwrap()[0].to_rational(), bits(shipped).to_rational(), "{x}, {y}");
    }
}
