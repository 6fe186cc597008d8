//! The elementary functions against those of `f64`, and beyond its reach against the exact backend.

use std::f64::consts::TAU;
use surefix::prelude::*;
use surefix::{Certificate, Format, Layout, RangeSpec, Within};

/// Every value of a type of up to 16 bits. Of a wider one, the ends, those near zero, and as many more.
fn values<F: Format, R: RangeSpec>() -> impl Iterator<Item = Fix<F, Within<R>>> {
    let ends = [Fix::<F, Within<R>>::MIN, Fix::MAX].map(|end| end.to_raw().into());
    let [lo, hi]: [i128; 2] = ends;
    let count = hi - lo + 1;
    // A prime stride visits each of up to 65,536 values, and scatters over more.
    let scattered = (0..count.min(1 << 16)).map(move |i| lo + i * 2_654_435_761 % count);
    scattered.chain(-99..100).chain(ends).filter_map(|raw| Fix::try_from_raw_int(raw).ok())
}

/// Holds a result to `most` units in the last place, and to its certificate.
#[track_caller]
fn check<F: Format, B>(proof: &Certificate, result: Fix<F, B>, exact: f64, most: f64) {
    let unit = 0.5f64.powi(Layout::of::<F>().fraction_bits() as i32);
    let (error, (low, high)) = ((result.to_f64() - exact).abs(), proof.range());
    assert!(error <= most * unit && Some(error) <= proof.error(), "{result} for {exact}, where {proof}");
    assert!((low..=high).contains(&result.to_f64()) && proof.error() <= Some(most * unit), "{result}, where {proof}");
}

/// Each format comes with the greatest argument whose exponential it holds.
macro_rules! formats {
    ($($module:ident $q:ident $p:ident $top:literal;)*) => {$(
        mod $module {
            use super::*;

            type X = Fix<Word<$q, $p>>;

            proved! {
                fn sin(x: X) -> X { x.sin() }
                fn cos(x: X) -> X { x.cos() }
                fn exp(x: X) -> X { x.min(k!($top)).exp() }
                fn sqrt(x: X) -> X { x.max(k!(0)).sqrt() }
            }

            #[test]
            fn within_a_unit() {
                let waves = if Layout::of::<Word<$q, $p>>().integer_bits() == 0 { 1.0 } else { 0.75 };
                for x in values() {
                    check(&sin::PROOF, sin(x), x.to_f64().sin(), waves);
                    check(&cos::PROOF, cos(x), x.to_f64().cos(), waves);
                    check(&exp::PROOF, exp(x), x.to_f64().min(f64::from($top)).exp(), 0.75);
                    check(&sqrt::PROOF, sqrt(x), x.to_f64().max(0.0).sqrt(), 0.5);
                }
            }
        }
    )*};
}

formats! {
    q3_4 U3 U4 2;
    q0_15 U0 U15 -0.000091552734375;
    q1_14 U1 U14 0.69287109375;
    q2_13 U2 U13 1.385986328125;
    q3_12 U3 U12 2.0791015625;
    q4_11 U4 U11 2.7724609375;
    q5_10 U5 U10 3.46484375;
    q7_8 U7 U8 4.8515625;
    q11_4 U11 U4 7.5625;
    q15_0 U15 U0 10;
    q6_16 U6 U16 4.15625;
    q0_31 U0 U31 -0.000091552734375;
    q1_30 U1 U30 0.69287109375;
    q7_24 U7 U24 4.8515625;
    q14_17 U14 U17 9.703125;
    q15_16 U15 U16 10.396484375;
    q27_4 U27 U4 18.6875;
}

macro_rules! arctangents {
    ($($module:ident $q:ident $p:ident;)*) => {$(
        mod $module {
            use super::*;

            type X = Fix<Word<$q, $p>>;

            proved! {
                fn atan2(y: X, x: X) -> X { y.atan2(x) }
            }

            #[test]
            fn on_a_grid_with_its_axes() {
                let near_zero = (-20..=20).map(|raw| X::try_from_raw(raw).unwrap());
                let grid: Vec<X> = values().take(360).chain(near_zero).chain([X::MIN, X::MAX]).collect();
                for (&y, &x) in grid.iter().flat_map(|y| grid.iter().map(move |x| (y, x))) {
                    check(&atan2::PROOF, atan2(y, x), y.to_f64().atan2(x.to_f64()), 0.75);
                }
            }
        }
    )*};
}

arctangents! {
    atan2_q2_5 U2 U5;
    atan2_q2_13 U2 U13;
    atan2_q7_8 U7 U8;
    atan2_q15_16 U15 U16;
    atan2_q2_29 U2 U29;
}

#[test]
fn every_angle_of_16_bits() {
    proved! {
        fn short(angle: Angle<i16>) -> (Fix<Word<U1, U14>>, Fix<Word<U1, U14>>) {
            (angle.sin::<Word<U1, U14>>(), angle.cos::<Word<U1, U14>>())
        }

        fn long(angle: Angle<i32>) -> (Fix<Word<U0, U31>>, Fix<Word<U0, U31>>) {
            (angle.sin::<Word<U0, U31>>(), angle.cos::<Word<U0, U31>>())
        }
    }
    for raw in i16::MIN..=i16::MAX {
        let ((sin, cos), radians) = (short(Angle::from_raw(raw)), f64::from(raw) * TAU / 65536.0);
        check(&short::PROOF, sin, radians.sin(), 0.75);
        check(&short::PROOF, cos, radians.cos(), 0.75);
        let raw = i32::from(raw).wrapping_mul(1_640_531_527);
        let ((sin, cos), radians) = (long(Angle::from_raw(raw)), f64::from(raw) * TAU / 4_294_967_296.0);
        check(&long::PROOF, sin, radians.sin(), 1.0);
        check(&long::PROOF, cos, radians.cos(), 1.0);
    }
}

#[test]
fn the_finest_formats() {
    type W = Word<U15, U48>;
    proved! {
        fn finest(x: Fix<W>, y: Fix<W, range!(-40, -0.001)>) -> (Fix<W>, Fix<W>, Fix<W>, Fix<W>, Fix<W>) {
            (x.sin(), x.cos(), y.exp(), y.atan2(x), (-y).sqrt())
        }
    }
    let report = finest::PROOF.try_verify(400, 1).unwrap();
    assert!(report.worst_error().is_some_and(|worst| worst <= 0.75 * 0.5f64.powi(48)), "{report}");
}

/// Each format holds the logarithm of its least positive value.
macro_rules! logarithms {
    ($($name:ident $q:ident $p:ident $least:literal;)*) => {$(
        #[test]
        fn $name() {
            proved! {
                fn ln(x: Fix<Word<$q, $p>>) -> Fix<Word<$q, $p>> { x.max(k!($least)).ln() }
            }
            let least = Fix::<Word<$q, $p>>::new(k!($least));
            if Layout::of::<Word<$q, $p>>().fraction_bits() <= 32 {
                for x in values().filter(|x| *x >= least) {
                    assert!((ln(x).to_f64() - x.to_f64().ln()).abs() <= 0.63 * least.to_f64(), "{x}");
                }
            }
            ln::PROOF.verify();
        }
    )*};
}

logarithms! {
    ln_of_integers U15 U0 1;
    ln_in_16_bits U4 U11 0.00048828125;
    ln_at_the_limit_of_the_short_kernel U7 U24 5.9604644775390625e-8;
    ln_past_it U6 U25 2.98023223876953125e-8;
    ln_in_64_bits U31 U32 2.3283064365386962890625e-10;
    ln_at_the_most_bits U79 U48 3.552713678800500929355621337890625e-15;
}
